mf_add_library(base
  SOURCES comm.c compact.c dense.c index.c inversion.c log.c mail.c pool.c product.c spread.c
          status.c
  LINKS Dense::Dense)
