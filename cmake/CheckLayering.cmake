# cmake -DFOLDER=components/hdg -P cmake/CheckLayering.cmake, from the repository's root.
#
# A component includes only itself and the components before it, and of outside libraries only
# dense linear algebra. Adapters and io include components. A folder of the application includes
# all of these, and the folders before it.
cmake_minimum_required(VERSION 3.20)

set(components base physics element mesh hdg linearization solution models condensation linear
    stepping adaptation)
set(app case simulation output library)

if(FOLDER MATCHES "^(components|app)/(.*)")
  set(group ${CMAKE_MATCH_1})
  list(FIND ${group} ${CMAKE_MATCH_2} position)
  math(EXPR count "${position} + 1")
  list(SUBLIST ${group} 0 ${count} below)
  list(JOIN below "|" below)
  set(allowed "${group}/(${below})")
  set(libraries "mpi|zoltan|umfpack|dmumps_c|cgns_io|cgnslib|hdf5|exodusII|netcdf|yaml|muParserDLL|zlib")
  if(group STREQUAL "app")
    set(allowed "components|adapters|io|${allowed}")
    set(libraries "")
  endif()
elseif(FOLDER MATCHES "^(adapters|io)")
  set(allowed "components|${CMAKE_MATCH_1}")
  set(libraries "")
else()
  return()
endif()

file(GLOB files RELATIVE "${CMAKE_SOURCE_DIR}" ${FOLDER}/*.[ch] ${FOLDER}/*.[ch]pp)
foreach(file IN LISTS files)
  file(STRINGS ${file} lines REGEX "^#include (\"|<(${libraries})\\.h>)")
  list(FILTER lines EXCLUDE REGEX "\"(${allowed})/")
  foreach(line IN LISTS lines)
    message(SEND_ERROR "${file}: ${line} breaks the layering; allowed are ${allowed}")
  endforeach()
endforeach()
