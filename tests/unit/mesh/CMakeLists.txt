add_executable(mesh_probe probe.c invariants.c)
target_link_libraries(mesh_probe PRIVATE mf_io_mesh)
