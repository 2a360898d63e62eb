// From one subdivision of a macro-element to another, at the same degree.
#ifndef MF_SOLUTION_TRANSFER_H
#define MF_SOLUTION_TRANSFER_H

#include "components/hdg/space.h"

// Takes values[variable][node] on the patch `from`, whose subdivisions divide those of `macro` or
// are a multiple of them. Refining loses nothing, coarsening is the L2 projection, and either keeps
// each variable's integral, whose mean it gives. `work` has MF_MAX_NODES^2 entries.
void mf_transfer_nodes(const mf_space *space, const mf_macro *macro, const mf_patch *from,
                       const double *values, double *work, double *result,
                       double mean[MF_MAX_VARIABLES]);

// The mean of values[variable][node] over a macro-element, as that is kept. Returns the volume.
double mf_transfer_mean(const mf_space *space, const mf_macro *macro, const double *values,
                        double mean[MF_MAX_VARIABLES]);

// Samples values[variable][node] on a patch at points in its macro-element.
mf_values mf_state_sample(const mf_model *model, const mf_patch *patch, const double *values,
                          const mf_points *points);

#endif
