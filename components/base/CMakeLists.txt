mf_add_library(base
  SOURCES comm.c compact.c dense.c inversion.c log.c pool.c product.c status.c
  LINKS Dense::Dense)
