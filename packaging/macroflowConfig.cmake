# find_package(macroflow) gives the target macroflow::macroflow. The project must enable C.
include(CMakeFindDependencyMacro)
find_dependency(MPI COMPONENTS C)
include("${CMAKE_CURRENT_LIST_DIR}/macroflowTargets.cmake")
