# Language standards and compiler options, the same for every target.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17) # a newer Trilinos raises it through its own targets
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON) # an installation finds the Trilinos that it was built with
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

include_directories("${PROJECT_SOURCE_DIR}")
add_compile_definitions(_DEFAULT_SOURCE)

# Wide vector types are passed only between functions of this project, so their ABI is no concern.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-psabi)
# Fused multiply-adds and vectorised square roots, with NaN and the order of sums left intact.
add_compile_options(-ffp-contract=fast -fno-math-errno)

if(MF_NATIVE)
  include(CheckCCompilerFlag)
  check_c_compiler_flag(-march=native MF_HAVE_MARCH_NATIVE)
  if(MF_HAVE_MARCH_NATIVE)
    add_compile_options(-march=native)
  endif()
endif()

if(MF_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()

if(MF_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
