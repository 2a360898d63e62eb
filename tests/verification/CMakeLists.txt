# Each test_NAME.py here runs the program as a user does, and is the test NAME.
file(GLOB scripts CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
foreach(script IN LISTS scripts)
  string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" name "${script}")
  mf_add_python_test(${name} SCRIPT ${script} LABELS verification)
endforeach()

add_executable(exodus_reader exodus_reader.c)
target_link_libraries(exodus_reader PRIVATE mf_base Exodus::Exodus)

# It sees the header beside it, and not today's.
add_executable(released_sweep fixtures/released/sweep.c)
target_include_directories(released_sweep BEFORE PRIVATE fixtures/released)
target_link_libraries(released_sweep PRIVATE macroflow::macroflow)
