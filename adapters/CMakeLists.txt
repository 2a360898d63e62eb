if(TARGET Mumps::Mumps)
  set(mumps_source mumps.c)
  set(mumps_library Mumps::Mumps)
else()
  set(mumps_source mumps_absent.c)
endif()

mf_add_library(adapters
  SOURCES amesos2.cpp belos.cpp gram_schmidt.c memory.c mpi_comm.c mpi_io.c runtime.cpp umfpack.c
          versions.c zoltan.c ${mumps_source}
  USES mf_base mf_mesh
  LINKS MPI::MPI_C)
target_link_libraries(mf_adapters
  PRIVATE Dense::Dense Trilinos::Selected Umfpack::Umfpack ${mumps_library})

# The C++ only passes calls on: more optimisation would cost compile time and gain nothing.
target_compile_options(mf_adapters PRIVATE $<$<COMPILE_LANGUAGE:CXX>:-O1>)
