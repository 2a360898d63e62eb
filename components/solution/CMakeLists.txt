mf_add_library(solution
  SOURCES average.c cell_search.c integrals.c interpolant.c projection.c quantities.c
          smoothing.c transfer.c
  USES mf_hdg)
