add_executable(example_sweep "${PROJECT_SOURCE_DIR}/examples/library/sweep.c")
target_link_libraries(example_sweep PRIVATE macroflow::macroflow)

if(NOT MF_SANITIZE)
  mf_add_python_test(installation SCRIPT test_installation.py
                     ARGUMENTS "${CMAKE_COMMAND}" "${PROJECT_BINARY_DIR}" "${CMAKE_C_COMPILER}")
endif()
