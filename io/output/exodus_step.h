// A time step of an Exodus II file on the plot mesh. Both calls are collective. Private to
// io/output.
#ifndef MF_OUTPUT_EXODUS_STEP_H
#define MF_OUTPUT_EXODUS_STEP_H

#include "io/output/exodus_model.h"

// A checksum of all that gives the numbers of a step their places and meanings.
mf_status mf_exodus_find_layout(const mf_solution_options *options, double *layout,
                                mf_error *error);

// Of `fields` it reads the variables, their source and the indicators.
mf_status mf_exodus_put_step(mf_arrays *out, const mf_plot_mesh *plot, double time,
                             mf_plot_fields fields, mf_error *error);

#endif
