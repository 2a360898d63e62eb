mf_add_library(condensation
  SOURCES blocks.c condensed.c cost.c face_blocks.c low_level.c one_layer.c schur_cache.c
          setup.c
  USES mf_models)
