# One imported target for each outside library. CMAKE_PREFIX_PATH selects other installations.

include(FindPackageHandleStandardArgs)

# mf_find_library(NAME [OPTIONAL] HEADER file LIBRARY names... [USES targets...]) makes NAME::NAME,
# for a library that does not always come with a CMake package.
function(mf_find_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "OPTIONAL" "HEADER" "LIBRARY;USES")
  find_path(${name}_INCLUDE_DIR ${arg_HEADER} PATH_SUFFIXES suitesparse openblas hdf5/serial)
  find_library(${name}_LIBRARY NAMES ${arg_LIBRARY} NAMES_PER_DIR)
  if(arg_OPTIONAL AND NOT (${name}_LIBRARY AND ${name}_INCLUDE_DIR))
    message(WARNING "${name} was not found, and is left out.")
    return()
  endif()
  set(${name}_FIND_REQUIRED TRUE)
  find_package_handle_standard_args(${name} REQUIRED_VARS ${name}_LIBRARY ${name}_INCLUDE_DIR
    REASON_FAILURE_MESSAGE "Run ./quickstart build, or add its prefix to CMAKE_PREFIX_PATH.")
  add_library(${name}::${name} UNKNOWN IMPORTED)
  set_target_properties(${name}::${name} PROPERTIES IMPORTED_LOCATION "${${name}_LIBRARY}")
  target_include_directories(${name}::${name} INTERFACE "${${name}_INCLUDE_DIR}")
  target_link_libraries(${name}::${name} INTERFACE ${arg_USES})
endfunction()

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS C CXX)
find_package(ZLIB REQUIRED)
find_package(Iconv REQUIRED) # part of glibc, but a prefix may bring its own header and library
find_package(LAPACK REQUIRED)

mf_find_library(NetCDF HEADER netcdf.h LIBRARY netcdf)
mf_find_library(Exodus HEADER exodusII.h LIBRARY exodus exoIIv2c USES NetCDF::NetCDF)
mf_find_library(Yaml HEADER yaml.h LIBRARY yaml)
mf_find_library(MuParser HEADER muParserDLL.h LIBRARY muparser)
mf_find_library(Umfpack HEADER umfpack.h LIBRARY umfpack)
mf_find_library(Cblas HEADER cblas.h LIBRARY openblas cblas blas)
mf_find_library(Dense HEADER lapacke.h LIBRARY lapacke openblas USES Cblas::Cblas LAPACK::LAPACK)
if(MF_MUMPS)
  mf_find_library(Mumps OPTIONAL HEADER dmumps_c.h LIBRARY dmumps USES MPI::MPI_C)
endif()
if(MF_CGNS)
  # A parallel HDF5's header includes that of MPI.
  mf_find_library(Hdf5 OPTIONAL HEADER hdf5.h LIBRARY hdf5_serial hdf5 USES MPI::MPI_C)
endif()
if(TARGET Hdf5::Hdf5)
  mf_find_library(Cgns OPTIONAL HEADER cgns_io.h LIBRARY cgns USES Hdf5::Hdf5)
endif()

find_package(Trilinos REQUIRED COMPONENTS Amesos2 Belos Tpetra Zoltan)
add_library(Trilinos::Selected INTERFACE IMPORTED)
if(TARGET Trilinos::all_selected_libs) # from Trilinos 14 on
  target_link_libraries(Trilinos::Selected INTERFACE Trilinos::all_selected_libs)
else()
  target_include_directories(Trilinos::Selected
                             INTERFACE ${Trilinos_INCLUDE_DIRS} ${Trilinos_TPL_INCLUDE_DIRS})
  target_link_libraries(Trilinos::Selected
                        INTERFACE ${Trilinos_LIBRARIES} ${Trilinos_TPL_LIBRARIES})
endif()
target_link_libraries(Trilinos::Selected INTERFACE MPI::MPI_CXX)
