cmake_minimum_required(VERSION 3.20)
project(macroflow VERSION 0.1.0 LANGUAGES C CXX)

option(MF_NATIVE "Use every instruction of the building machine; OFF for a portable binary" ON)
option(MF_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)
option(MF_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(BUILD_TESTING "Build the tests and the benchmarks" ON)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(Compiler)
include(Dependencies)
include(Libraries)

set(folders
    components/base components/physics components/element components/mesh components/hdg
    components/condensation components/stepping adapters io/deck io/mesh io/output app)
if(BUILD_TESTING)
  enable_testing()
  include(Testing)
  list(APPEND folders
       tests/unit/quadrature tests/unit/core tests/unit/adapters tests/unit/mesh tests/unit/deck
       tests/unit/output tests/verification tests/benchmarks)
endif()
foreach(folder IN LISTS folders)
  if(EXISTS "${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt")
    add_subdirectory(${folder})
  endif()
endforeach()
