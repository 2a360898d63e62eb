mf_add_library(solution
  SOURCES average.c cell_search.c integrals.c interpolant.c projection.c quantities.c
          side_flux.c smoothing.c surface_integrals.c surface_samples.c transfer.c
  USES mf_hdg)
