# Programs that print timings. They are built with the tests, and CTest does not run them.
add_executable(benchmark_kernels kernels.c bandwidth.c)
target_link_libraries(benchmark_kernels PRIVATE mf_app_simulation)

add_executable(benchmark_bandwidth shared_bandwidth.c bandwidth.c)
target_link_libraries(benchmark_bandwidth PRIVATE mf_app_simulation)

add_library(message_counter MODULE message_counter.c)
target_link_libraries(message_counter PRIVATE MPI::MPI_C)
set_target_properties(message_counter PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

add_subdirectory(mesh)
