mf_add_unit_test(quadrature SOURCES test_quadrature.c USES mf_element)
