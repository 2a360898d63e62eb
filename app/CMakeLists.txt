mf_add_library(app
  SOURCES average.c boundaries.c case.c console.c fields.c given.c monitors.c plan.c recorder.c
          restart.c simulation.c survey.c
  USES mf_stepping mf_adapters mf_io_deck mf_io_mesh mf_io_output)
target_compile_definitions(mf_app PUBLIC MF_VERSION="${PROJECT_VERSION}")

add_subdirectory(library)
add_subdirectory(command)
