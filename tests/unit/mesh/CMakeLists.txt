add_library(mesh_test_support STATIC invariants.c lattices.c)
target_link_libraries(mesh_test_support PUBLIC mf_mesh)

mf_add_unit_test(mesh_build SOURCES test_build.c USES mesh_test_support)
mf_add_unit_test(mesh_sets SOURCES test_sets.c USES mesh_test_support)

add_executable(mesh_probe probe.c)
target_link_libraries(mesh_probe PRIVATE mf_io_mesh mesh_test_support)
foreach(name cgns coarsen curve exodus files flatten gmsh plot3d rotation samples su2)
  mf_add_python_test(mesh_${name} SCRIPT test_${name}.py ARGUMENTS $<TARGET_FILE:mesh_probe>
                     LABELS unit)
endforeach()
