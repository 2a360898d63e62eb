mf_add_library(condensation
  SOURCES blocks.c condensed.c cost.c one_layer.c schur_cache.c
  USES mf_models)
