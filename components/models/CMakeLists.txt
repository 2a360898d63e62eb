mf_add_library(models
  SOURCES choice.c
  KERNELS kernels.c
  USES mf_linearization mf_solution)
