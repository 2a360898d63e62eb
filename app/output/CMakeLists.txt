mf_add_library(app_output
  SOURCES console.c fields.c monitors.c recorder.c summary.c surfaces.c
  USES mf_app_simulation)
