# Programs that print timings. They are built with the tests, and CTest does not run them.
add_executable(benchmark_kernels kernels.c bandwidth.c)
target_link_libraries(benchmark_kernels PRIVATE mf_app_simulation)

add_executable(benchmark_bandwidth shared_bandwidth.c bandwidth.c)
target_link_libraries(benchmark_bandwidth PRIVATE mf_app_simulation)

add_library(message_counter MODULE message_counter.c)
target_link_libraries(message_counter PRIVATE MPI::MPI_C m ${CMAKE_DL_LIBS})
target_include_directories(message_counter SYSTEM PRIVATE "${Cblas_INCLUDE_DIR}")
target_compile_definitions(message_counter PRIVATE _GNU_SOURCE)
set_target_properties(message_counter PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")

add_subdirectory(mesh)
