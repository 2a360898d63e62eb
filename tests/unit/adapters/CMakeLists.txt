mf_add_unit_test(adapters
  SOURCES ../world.c main.c test_comm.c test_krylov.c test_lu.c test_partition.c test_runtime.c
  USES mf_adapters
  RANKS 1 2 3)
