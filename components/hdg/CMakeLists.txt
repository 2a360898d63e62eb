mf_add_library(hdg
  SOURCES bundle.c halo.c layout.c lifting.c macro.c metric_projection.c residual_weights.c scaling.c
          single_lifting_table.c space.c space_setup.c
  KERNELS capturing.c dissipation.c gradient.c macro_state.c pseudo_time.c residual.c sides.c
          single_lifting.c sources.c volume.c bundle_equations.c bundle_state.c
  USES mf_element mf_mesh)
