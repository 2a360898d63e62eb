mf_add_library(condensation
  SOURCES blocks.c coarse.c coarse_space.c condensed.c cost.c direct.c elimination.c ilu.c linear.c
          memo.c one_layer.c ordering.c
  USES mf_hdg)
