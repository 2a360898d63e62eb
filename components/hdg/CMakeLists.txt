mf_add_library(hdg
  SOURCES capturing.c dissipation.c halo.c layout.c lifting.c macro.c metric_projection.c
          pseudo_time.c residual.c scaling.c sides.c single_lifting.c space.c space_setup.c volume.c
  USES mf_element mf_mesh)
