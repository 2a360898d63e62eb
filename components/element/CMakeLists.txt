mf_add_library(element
  SOURCES basis.c field.c lattice.c patch.c quadrature.c reference.c
  USES mf_physics)
