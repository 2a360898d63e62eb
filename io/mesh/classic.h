// netCDF reads the missing part of a classic file (CDF-1, 2 or 5) as zeros, and does not tell where
// the variables lie. So the header is read here to learn how long the file should be.
#ifndef MF_IO_MESH_CLASSIC_H
#define MF_IO_MESH_CLASSIC_H

#include <stdio.h>

#include "components/base/status.h"

// Refuses a file that is shorter than its header says. Files of other formats pass.
mf_status mf_classic_check_length(FILE *file, mf_error *error);

#endif
