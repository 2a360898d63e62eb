mf_add_library(app_case
  SOURCES boundaries.c case.c deck_functions.c goal.c memory_plan.c notes.c reference_scales.c
          starter.c wind_axes.c
  USES mf_models mf_adaptation mf_adapters mf_io_deck mf_io_mesh)
target_compile_definitions(mf_app_case PUBLIC MF_VERSION="${PROJECT_VERSION}")
