#include "adapters/mumps.h"

const mf_distributed_lu *mf_mumps_lu(void) {
  return NULL;
}
