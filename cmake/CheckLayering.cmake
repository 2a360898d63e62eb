# cmake -DFOLDER=components/hdg -P cmake/CheckLayering.cmake, from the repository's root.
#
# A component includes only itself and the components before it, and of outside libraries only
# dense linear algebra. Adapters and io include components. The application includes anything.
cmake_minimum_required(VERSION 3.20)

set(components base physics element mesh hdg condensation stepping)

if(FOLDER MATCHES "^components/(.*)")
  list(FIND components ${CMAKE_MATCH_1} position)
  math(EXPR count "${position} + 1")
  list(SUBLIST components 0 ${count} below)
  list(JOIN below "|" below)
  set(allowed "components/(${below})")
  set(libraries "mpi|zoltan|umfpack|exodusII|netcdf|yaml|muParserDLL|zlib")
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
