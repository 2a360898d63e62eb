mf_add_library(app
  SOURCES boundaries.c case.c given.c plan.c survey.c                              # the case
          adaptation.c average.c handover.c records.c restart.c simulation.c       # its state
          console.c fields.c monitors.c recorder.c summarize.c                     # its output
  USES mf_stepping mf_adapters mf_io_deck mf_io_mesh mf_io_output)
target_compile_definitions(mf_app PUBLIC MF_VERSION="${PROJECT_VERSION}")

add_subdirectory(library)
add_subdirectory(command)
