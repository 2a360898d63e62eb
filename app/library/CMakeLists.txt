mf_add_library(library
  SOURCES callbacks.c change.c march.c process.c readings.c result.c run.c sensitivities.c sweep.c
          tools.c
  USES mf_app_output mf_io_report
  LINKS Exodus::Exodus)

# mf_add_shared_library(TARGET LEVEL) links the code that was compiled for a level of x86-64, or with
# an empty one the ordinary code. glibc looks for such a library in a folder named after the level.
function(mf_add_shared_library target level)
  get_property(parts GLOBAL PROPERTY MF_PARTS_${level})
  if(NOT level)
    set(parts mf_library)
  endif()
  list(TRANSFORM parts REPLACE ".+" "$<TARGET_OBJECTS:\\0>")
  add_library(${target} SHARED ${parts})
  set(exports "${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  set(folder "")
  if(level)
    set(folder "/glibc-hwcaps/${level}")
  endif()
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME macroflow VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
    LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib${folder}" LINK_DEPENDS "${exports}"
    LINKER_LANGUAGE CXX)
  target_link_libraries(${target} PRIVATE mf_library PUBLIC MPI::MPI_C)
  target_link_options(${target} PRIVATE "LINKER:--version-script=${exports}" LINKER:--as-needed)
  if(level)
    install(TARGETS ${target} LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}${folder}" NAMELINK_SKIP)
  endif()
endfunction()

mf_add_shared_library(libmacroflow "")
foreach(level IN LISTS MF_LEVELS)
  mf_add_shared_library(libmacroflow_${level} ${level})
endforeach()

add_library(macroflow::macroflow ALIAS libmacroflow)
configure_file(macroflow.h "${PROJECT_BINARY_DIR}/include/macroflow.h" COPYONLY)
target_include_directories(libmacroflow INTERFACE "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>")
set_target_properties(libmacroflow PROPERTIES EXPORT_NAME macroflow)
