# Programs that print timings. They are built with the tests, and CTest does not run them.
add_executable(benchmark_kernels kernels.c)
target_link_libraries(benchmark_kernels PRIVATE mf_app)

add_subdirectory(mesh)
