mf_add_library(linearization
  KERNELS assembly.c capturing_assembly.c coupling.c elimination.c jacobian.c side_assembly.c
          side_matrices.c volume_assembly.c volume_coupling.c
          bundle_assembly.c bundle_condensation.c bundle_solver.c
          pullback.c transposed.c volume_transposed.c
  USES mf_hdg)
