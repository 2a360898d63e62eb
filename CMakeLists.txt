cmake_minimum_required(VERSION 3.20)
project(macroflow VERSION 0.1.0 DESCRIPTION "Compressible flow by the macro-element HDG method"
        LANGUAGES C CXX)

option(MF_NATIVE "Use every instruction of the building machine; OFF for a portable binary" ON)
set(MF_LEVELS "" CACHE STRING
    "Levels such as x86-64-v3, for each of which a portable build has a library of its own")
option(MF_MUMPS "Distribute the coarse level on many ranks, if MUMPS is found" ON)
option(MF_CGNS "Read CGNS meshes, if CGNS and HDF5 are found" ON)
option(MF_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)
option(MF_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(BUILD_TESTING "Build the tests and the benchmarks" ON)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)
include(Compiler)
include(Dependencies)
include(Libraries)

foreach(folder IN ITEMS base physics element mesh hdg linearization solution models condensation
                        linear stepping adaptation)
  add_subdirectory(components/${folder})
endforeach()
foreach(folder IN ITEMS adapters io/deck io/exodus io/mesh io/output io/report app/case
                        app/simulation app/output app/library app/command)
  add_subdirectory(${folder})
endforeach()
include(Install)

if(BUILD_TESTING)
  enable_testing()
  include(Testing)
  foreach(folder IN ITEMS unit/quadrature unit/core unit/adapters unit/mesh unit/deck unit/output
                          unit/library verification suite installation benchmarks)
    add_subdirectory(tests/${folder})
  endforeach()
endif()
