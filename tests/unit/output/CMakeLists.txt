mf_add_unit_test(output
  SOURCES harness.c sample.c test_checkpoint.c test_directory.c test_history.c test_json.c
          test_solution.c
  USES mf_adapters mf_io_output
  LINKS Exodus::Exodus
  RANKS 1 2 3)

add_executable(write_sample sample.c write_sample.c)
target_link_libraries(write_sample PRIVATE mf_adapters mf_io_output)
mf_add_python_test(output_readers
  SCRIPT test_readers.py ARGUMENTS $<TARGET_FILE:write_sample> LABELS unit)
set_property(TEST output_readers APPEND PROPERTY ENVIRONMENT ${MF_MPI_TEST_ENVIRONMENT})
