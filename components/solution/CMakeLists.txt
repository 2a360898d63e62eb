mf_add_library(solution
  SOURCES average.c integrals.c projection.c quantities.c smoothing.c transfer.c
  USES mf_hdg)
