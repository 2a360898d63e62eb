mf_add_library(adaptation
  SOURCES indicator.c marking.c
  USES mf_stepping)
