mf_add_library(physics SOURCES boundary.c face.c outside.c shock.c USES mf_base)
