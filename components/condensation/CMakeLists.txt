mf_add_library(condensation
  SOURCES blocks.c condensed.c cost.c elimination.c one_layer.c schur_cache.c
  USES mf_linearization)
