mf_add_library(element
  SOURCES basis.c lattice.c patch.c quadrature.c reference.c
  KERNELS field.c
  USES mf_physics)
