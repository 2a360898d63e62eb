mf_add_library(solution
  SOURCES cell_search.c interpolant.c transfer.c
  KERNELS average.c goal.c integrals.c projection.c quantities.c resolution.c shock_signs.c side_flux.c
          smoothing.c surface_integrals.c surface_samples.c update.c
  USES mf_linearization)
