mf_add_library(base SOURCES comm.c pool.c status.c)
