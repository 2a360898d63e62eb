mf_add_library(hdg
  SOURCES capturing.c coupling.c halo.c indicator.c integrals.c jacobian.c layout.c lifting.c macro.c projection.c
          quantities.c residual.c side_assembly.c side_matrices.c sides.c single_lifting.c
          softening.c space.c
          space_setup.c transfer.c volume.c volume_assembly.c
  USES mf_element mf_mesh)
