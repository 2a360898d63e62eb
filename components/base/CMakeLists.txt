mf_add_library(base SOURCES comm.c dense.c log.c pool.c status.c LINKS Dense::Dense)
