mf_add_library(stepping
  SOURCES anderson.c budget.c dirk.c newton.c stage.c steady.c tableau.c warm_up.c
  USES mf_condensation)
