# What the folders under tests/ use to declare their tests.

mf_find_library(Cmocka HEADER cmocka.h LIBRARY cmocka)

# The system's Python comes first: it is the one that sees the distribution's packages.
find_program(MF_PYTHON python3 HINTS /usr/bin DOC "A Python with numpy, netCDF4, vtk and yaml")
set(MF_SAMPLE_MESHES "" CACHE PATH "Optional folder of meshes from real mesh generators")
set(MF_SAMPLE_FORMATS "" CACHE PATH "Optional folder of real meshes in CGNS, Plot3D and the like")
set(MF_REFERENCE_DATA "" CACHE PATH "Optional folder of published reference results")

# Followed by a rank count and a program.
set(MF_MPIEXEC "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_PREFLAGS} ${MPIEXEC_NUMPROC_FLAG})

# Open MPI must be told to run as root, and with more ranks than cores (versions 4 and 5 differ).
# Unbound and yielding ranks share the cores well when tests run side by side.
set(MF_TEST_ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
    PYTHONDONTWRITEBYTECODE=1)

# Open MPI has no frame pointers, so only the slow unwinder can tell its leaks from ours.
set(MF_MPI_TEST_ENVIRONMENT ${MF_TEST_ENVIRONMENT})
if(MF_SANITIZE)
  # A short program can end while OpenBLAS's threads are still starting, and the sanitizer then
  # reports its own allocations for them as leaks.
  list(APPEND MF_TEST_ENVIRONMENT OPENBLAS_NUM_THREADS=1)
  list(APPEND MF_MPI_TEST_ENVIRONMENT OPENBLAS_NUM_THREADS=1 ASAN_OPTIONS=fast_unwind_on_malloc=0
       "LSAN_OPTIONS=print_suppressions=0:suppressions='${CMAKE_CURRENT_LIST_DIR}/mpi-leaks.supp'")
endif()

# mf_add_unit_test(NAME SOURCES files... USES mf_targets... [LINKS targets...] [RANKS counts...])
#
# Makes the cmocka program test_NAME and the test NAME, or with RANKS a test NAME.nN under mpiexec
# for each count. They carry the label `unit`.
function(mf_add_unit_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES;LINKS;RANKS")
  add_executable(test_${name} ${arg_SOURCES})
  target_link_libraries(test_${name} PRIVATE ${arg_USES} ${arg_LINKS} Cmocka::Cmocka m)
  set(properties LABELS unit TIMEOUT 300)
  foreach(ranks IN LISTS arg_RANKS)
    add_test(NAME ${name}.n${ranks} COMMAND ${MF_MPIEXEC} ${ranks} $<TARGET_FILE:test_${name}>)
    set_tests_properties(${name}.n${ranks} PROPERTIES ${properties} PROCESSORS ${ranks}
                         ENVIRONMENT "${MF_MPI_TEST_ENVIRONMENT}")
  endforeach()
  if(NOT arg_RANKS)
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES ${properties} ENVIRONMENT "${MF_TEST_ENVIRONMENT}")
  endif()
endfunction()

# mf_add_python_test(NAME SCRIPT file [ARGUMENTS words...] [LABELS labels...])
#
# Runs the script with MF_PYTHON. It is skipped if it exits with 77. Its environment has
#   MF_PROGRAM     the macroflow program
#   MF_MPIEXEC     words, separated by spaces, to be followed by a rank count and a program
#   MF_SOURCE_DIR, MF_SAMPLE_MESHES, MF_SAMPLE_FORMATS, MF_REFERENCE_DATA
#                  folders; all but the first may be empty
#   MF_CGNS_LIBRARY   the shared library, if there is one, with which a test can write files
function(mf_add_python_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "SCRIPT" "ARGUMENTS;LABELS")
  cmake_path(ABSOLUTE_PATH arg_SCRIPT)
  list(JOIN MF_MPIEXEC " " mpiexec)
  set(environment ${MF_MPI_TEST_ENVIRONMENT}
      "MF_PROGRAM=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/macroflow" "MF_MPIEXEC=${mpiexec}"
      "MF_SOURCE_DIR=${PROJECT_SOURCE_DIR}" "MF_SAMPLE_MESHES=${MF_SAMPLE_MESHES}"
      "MF_SAMPLE_FORMATS=${MF_SAMPLE_FORMATS}" "MF_REFERENCE_DATA=${MF_REFERENCE_DATA}")
  if(TARGET Cgns::Cgns AND Cgns_LIBRARY MATCHES "\\.so")
    list(APPEND environment "MF_CGNS_LIBRARY=${Cgns_LIBRARY}")
  endif()
  add_test(NAME ${name} COMMAND "${MF_PYTHON}" "${arg_SCRIPT}" ${arg_ARGUMENTS})
  set_tests_properties(${name} PROPERTIES
                       LABELS "${arg_LABELS}" SKIP_RETURN_CODE 77 ENVIRONMENT "${environment}")
endfunction()
