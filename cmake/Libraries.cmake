# mf_add_library(NAME SOURCES files... [USES mf_targets...] [LINKS outside_targets...])
#
# Makes the static library mf_NAME of the current folder. Building it fails if the folder includes
# a header that the layering forbids.
function(mf_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES;LINKS")
  add_library(mf_${name} STATIC ${arg_SOURCES})
  target_link_libraries(mf_${name} PUBLIC ${arg_USES} ${arg_LINKS} m)
  file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
  add_custom_command(TARGET mf_${name} PRE_LINK
    COMMAND "${CMAKE_COMMAND}" -DFOLDER=${folder} -P cmake/CheckLayering.cmake
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" VERBATIM)
endfunction()
