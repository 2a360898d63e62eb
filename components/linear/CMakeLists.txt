mf_add_library(linear
  SOURCES coarse.c coarse_space.c direct.c frontal.c fronts.c ilu.c linear.c ordering.c
  USES mf_condensation)
