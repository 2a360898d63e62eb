mf_add_library(linearization
  SOURCES assembly.c capturing_assembly.c coupling.c jacobian.c side_assembly.c side_matrices.c
          volume_assembly.c
  USES mf_hdg)
