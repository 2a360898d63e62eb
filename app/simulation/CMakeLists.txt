mf_add_library(app_simulation
  SOURCES adaptation.c advice.c assessment.c handover.c hydrostatic.c initial_solution.c
          partition.c records.c restart.c simulation.c warm_start.c
  USES mf_app_case mf_adapters mf_io_snapshot)
