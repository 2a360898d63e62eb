mf_add_library(library SOURCES run.c USES mf_app)
