mf_add_library(physics
  SOURCES model.c spalart_allmaras.c
  KERNELS boundary.c face.c outside.c quadratic_stress.c shock.c
  USES mf_base)
