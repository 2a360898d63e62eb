#include "adapters/runtime.h"

#include <Trilinos_version.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>
#include <umfpack.h>

// Null with another BLAS.
__attribute__((weak)) char *openblas_get_config(void);

void mf_runtime_versions(char *text, size_t size) {
  char mpi[MPI_MAX_LIBRARY_VERSION_STRING] = "";
  int length;
  MPI_Get_library_version(mpi, &length);
  mpi[strcspn(mpi, ",\n")] = '\0'; // the details of its build follow
  snprintf(text, size, "Trilinos %s\nUMFPACK %d.%d.%d\n%s\n%s", TRILINOS_VERSION_STRING,
           UMFPACK_MAIN_VERSION, UMFPACK_SUB_VERSION, UMFPACK_SUBSUB_VERSION, mpi,
           openblas_get_config ? openblas_get_config() : "BLAS of unknown make");
}
