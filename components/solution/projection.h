// From a function of space to a state.
#ifndef MF_SOLUTION_PROJECTION_H
#define MF_SOLUTION_PROJECTION_H

#include "components/hdg/space.h"

// A state at any points of a macro-element.
typedef struct {
  void *context;
  mf_status (*sample)(void *context, const mf_macro *macro, const mf_points *points,
                      mf_values *values, mf_error *error);
} mf_sampler;

// Collective. The L2 projection, drawn towards its mean in any macro-element where it would not be
// physical; either way the integrals are kept. Each trace is the mean of its two sides.
mf_status mf_state_project(const mf_space *space, mf_sampler sampler, double *state,
                           mf_error *error);

// Draws a macro-element's values[variable][node] towards their mean, if they are not physical.
void mf_state_limit(const mf_macro *macro, const double *mean, double *values);

// Collective. These make each trace the mean of its two sides; the second only if any is not
// physical.
void mf_state_average_traces(const mf_space *space, double *state);
void mf_state_mend_traces(const mf_space *space, double *state);

// Collective. From a state of another space with the same part of the mesh and subdivisions. A rise
// in degree keeps the traces too.
mf_status mf_state_transfer(const mf_space *from, const double *old, const mf_space *to,
                            double *state, mf_error *error);

#endif
