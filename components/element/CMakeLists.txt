mf_add_library(element SOURCES lattice.c quadrature.c USES mf_base LINKS Dense::Dense)
