add_executable(macroflow arguments.c main.c mesh_commands.c)
target_link_libraries(macroflow PRIVATE mf_library)
