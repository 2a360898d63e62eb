mf_add_library(adaptation
  SOURCES adjoint.c estimate.c goal_marking.c indicator.c marking.c
  USES mf_stepping)
