include(Kernels)

# Compiles C files of the library mf_NAME once more, into the objects `part`.
function(mf_add_part name part)
  add_library(${part} OBJECT ${ARGN})
  target_include_directories(${part} PRIVATE $<TARGET_PROPERTY:mf_${name},INCLUDE_DIRECTORIES>)
  target_compile_definitions(${part} PRIVATE $<TARGET_PROPERTY:mf_${name},COMPILE_DEFINITIONS>)
endfunction()

# mf_add_library(NAME [SOURCES files...] [KERNELS files...] [USES mf_targets...]
#                [LINKS outside_targets...])
#
# Makes the static library mf_NAME of the current folder. Building it fails if the folder includes
# a header that the layering forbids. The kernels are compiled for each of MF_MODELS, and all C files
# again for each of MF_LEVELS.
function(mf_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;KERNELS;USES;LINKS")
  add_library(mf_${name} STATIC ${arg_SOURCES})
  target_link_libraries(mf_${name} PUBLIC ${arg_USES} ${arg_LINKS} m)
  file(RELATIVE_PATH folder "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
  add_custom_command(TARGET mf_${name} PRE_LINK
    COMMAND "${CMAKE_COMMAND}" -DFOLDER=${folder} -P cmake/CheckLayering.cmake
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" VERBATIM)
  set(models "")
  if(arg_KERNELS)
    set(models ${MF_MODELS})
    mf_rename_kernels(${arg_KERNELS})
  endif()
  foreach(model IN LISTS models)
    mf_add_part(${name} mf_${name}_${model} ${arg_KERNELS})
    target_link_libraries(mf_${name}_${model} PRIVATE mf_model_${model})
    target_sources(mf_${name} PRIVATE $<TARGET_OBJECTS:mf_${name}_${model}>)
    # Linters read a kernel once, as the model that has every term.
    if(NOT model STREQUAL turbulent_3d)
      set_target_properties(mf_${name}_${model} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
    endif()
  endforeach()
  list(FILTER arg_SOURCES INCLUDE REGEX "\\.c$")
  foreach(level IN LISTS MF_LEVELS)
    set(parts "")
    if(arg_SOURCES)
      set(parts mf_${name}_${level})
      mf_add_part(${name} ${parts} ${arg_SOURCES})
    endif()
    foreach(model IN LISTS models)
      list(APPEND parts mf_${name}_${model}_${level})
      mf_add_part(${name} mf_${name}_${model}_${level} ${arg_KERNELS})
      target_link_libraries(mf_${name}_${model}_${level} PRIVATE mf_model_${model})
    endforeach()
    set_property(TARGET ${parts} APPEND PROPERTY COMPILE_OPTIONS -march=${level})
    set_property(GLOBAL APPEND PROPERTY MF_PARTS_${level} ${parts})
  endforeach()
endfunction()
