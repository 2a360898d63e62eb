# mf_add_library(NAME SOURCES files... [USES mf_targets...] [LINKS outside_targets...])
#
# Makes the static library mf_NAME of the current folder. Building it fails if the folder includes
# a header that the layering forbids. Its C files are compiled again for each of MF_LEVELS.
function(mf_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES;LINKS")
  add_library(mf_${name} STATIC ${arg_SOURCES})
  target_link_libraries(mf_${name} PUBLIC ${arg_USES} ${arg_LINKS} m)
  file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
  add_custom_command(TARGET mf_${name} PRE_LINK
    COMMAND "${CMAKE_COMMAND}" -DFOLDER=${folder} -P cmake/CheckLayering.cmake
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" VERBATIM)
  list(FILTER arg_SOURCES INCLUDE REGEX "\\.c$")
  foreach(level IN LISTS MF_LEVELS)
    set(part mf_${name}_${level})
    add_library(${part} OBJECT ${arg_SOURCES})
    target_compile_options(${part} PRIVATE -march=${level})
    target_include_directories(${part} PRIVATE $<TARGET_PROPERTY:mf_${name},INCLUDE_DIRECTORIES>)
    target_compile_definitions(${part} PRIVATE $<TARGET_PROPERTY:mf_${name},COMPILE_DEFINITIONS>)
    set_property(GLOBAL APPEND PROPERTY MF_PARTS_${level} ${part})
  endforeach()
endfunction()
