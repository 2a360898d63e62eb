mf_add_unit_test(library SOURCES test_library.c USES macroflow::macroflow RANKS 1 2)
