# These hold for every model.
mf_add_unit_test(core
  SOURCES main.c test_coarse_space.c test_dense.c test_element.c test_frontal.c
          test_pseudo_time_control.c test_tableau.c
  USES mf_adaptation mf_model_laminar_3d)

foreach(model IN LISTS MF_MODELS)
  mf_add_unit_test(kernels_${model}
    SOURCES kernels_main.c sample.c scene.c test_derivatives.c test_fluxes.c test_space.c
    USES mf_stepping mf_model_${model})
  set(ranks 1 2 3)
  if(model MATCHES turbulent)
    set(ranks 1)
  endif()
  mf_add_unit_test(linearization_${model}
    SOURCES ../world.c sample.c test_linearization.c
    USES mf_linear mf_adapters mf_model_${model}
    RANKS ${ranks})
  mf_add_unit_test(bundles_${model}
    SOURCES ../world.c sample.c test_bundles.c
    USES mf_linear mf_adapters mf_model_${model}
    RANKS 2)
  mf_add_unit_test(adjoint_${model}
    SOURCES ../world.c sample.c test_adjoint.c
    USES mf_adaptation mf_adapters mf_model_${model}
    RANKS 3)
  if(NOT model STREQUAL turbulent_3d)
    set_target_properties(test_kernels_${model} test_linearization_${model} test_adjoint_${model}
                          test_bundles_${model} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  endif()
endforeach()

mf_add_unit_test(newton
  SOURCES ../world.c sample.c test_newton.c
  USES mf_stepping mf_adapters mf_model_laminar_2d
  RANKS 1 2)
