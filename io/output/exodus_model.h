// All of an Exodus II file that does not change with time, but for the coordinates' values.
// Private to io.
//
// It is written with netCDF itself. Exodus 6 cannot make a CDF5 file, and keeps its options and its
// errors in globals.
#ifndef MF_OUTPUT_EXODUS_MODEL_H
#define MF_OUTPUT_EXODUS_MODEL_H

#include "io/output/netcdf_file.h"
#include "io/output/plot_mesh.h"
#include "io/output/solution.h"

enum { MF_EXODUS_MACRO_ELEMENT, MF_EXODUS_SUBDIVISIONS, MF_EXODUS_RANK, MF_EXODUS_INDICATOR };

static inline int mf_exodus_cell_variable_count(const double *indicators) {
  return MF_EXODUS_INDICATOR + (indicators != NULL);
}

// Creates the file and defines everything. More attributes may be set before the next call.
void mf_exodus_define(mf_netcdf *file, const char *path, const mf_plot_mesh *plot,
                      const mf_solution_options *options);

// Ends the definitions, and writes the names, records, blocks and side sets.
void mf_exodus_put_model(mf_netcdf *file, const mf_plot_mesh *plot,
                         const mf_solution_options *options);

// The names of netCDF variables. The arguments count from 0.
#define MF_EXODUS_TIMES "time_whole"
mf_netcdf_name mf_exodus_coordinate(int axis);
mf_netcdf_name mf_exodus_nodal_values(int variable);
mf_netcdf_name mf_exodus_cell_values(int variable, int block);

#endif
