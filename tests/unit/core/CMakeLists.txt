mf_add_unit_test(core
  SOURCES main.c sample.c scene.c test_coarse_space.c test_dense.c test_derivatives.c
          test_element.c test_fluxes.c test_pseudo_time_control.c test_space.c test_tableau.c
  USES mf_adaptation mf_stepping)

mf_add_unit_test(linearization
  SOURCES ../world.c sample.c test_linearization.c
  USES mf_linear mf_solution mf_adapters
  RANKS 1 2 3)

mf_add_unit_test(newton
  SOURCES ../world.c sample.c test_newton.c
  USES mf_stepping mf_adapters
  RANKS 1 2)
