add_executable(macroflow arguments.c main.c)
target_link_libraries(macroflow PRIVATE macroflow::macroflow)
