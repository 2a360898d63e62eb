# A project of its own: cmake -B build -DCMAKE_PREFIX_PATH=<where macroflow is installed>
cmake_minimum_required(VERSION 3.20)
project(sweep C)

find_package(macroflow REQUIRED)
add_executable(sweep sweep.c)
target_link_libraries(sweep PRIVATE macroflow::macroflow)
