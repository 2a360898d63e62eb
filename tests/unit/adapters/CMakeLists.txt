mf_add_unit_test(adapters
  SOURCES ../world.c main.c test_comm.c test_krylov.c test_lu.c test_partition.c test_runtime.c
  USES mf_adapters
  RANKS 1 2 3)

mf_add_unit_test(kokkos SOURCES test_kokkos.cpp USES mf_adapters LINKS Trilinos::Selected RANKS 1)
