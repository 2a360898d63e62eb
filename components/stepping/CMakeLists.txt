mf_add_library(stepping
  SOURCES budget.c dirk.c lookahead.c marking.c newton.c secants.c stage.c steady.c
          tableau.c warm_up.c
  USES mf_condensation)
