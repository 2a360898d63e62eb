foreach(topic expression reading mistakes saving)
  mf_add_unit_test(deck_${topic} SOURCES test_${topic}.c support.c USES mf_io_deck)
endforeach()

add_executable(print_deck_keys print_keys.c)
target_link_libraries(print_deck_keys PRIVATE mf_io_deck)
set(arguments $<TARGET_FILE:print_deck_keys> "${PROJECT_SOURCE_DIR}/docs")
mf_add_python_test(deck_docs SCRIPT check_docs.py ARGUMENTS ${arguments} LABELS unit)
add_custom_target(update_deck_docs
  COMMAND "${MF_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/check_docs.py" ${arguments} --write VERBATIM)
