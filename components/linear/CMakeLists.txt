mf_add_library(linear
  SOURCES coarse.c coarse_space.c coarse_system.c direct.c footprint.c frontal.c fronts.c
          ilu.c linear.c ordering.c overlap.c preconditioner.c
  USES mf_condensation)
