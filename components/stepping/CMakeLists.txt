mf_add_library(stepping
  SOURCES anderson.c conservation.c dirk.c lookahead.c newton.c pseudo_time_control.c shock_switch.c stage.c steady.c tableau.c
          warm_up.c
  USES mf_linear mf_solution)
