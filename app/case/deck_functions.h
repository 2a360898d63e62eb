// The deck's expressions as the solver's data. A value that is not finite, or not positive where it
// must be, is MF_BAD_INPUT with its place in the deck and in space.
#ifndef MF_APP_DECK_FUNCTIONS_H
#define MF_APP_DECK_FUNCTIONS_H

#include "app/case/case.h"

// Boundary values and sources.
mf_data mf_case_data(mf_case *flow);

typedef struct {
  const mf_case *flow;
  const mf_deck_state *state;
  mf_deck_place place;
  double time;
} mf_state_function;

// `given` must outlive the sampler.
mf_sampler mf_state_function_sampler(mf_state_function *function);

// A sampler of the initial fields of the case that is its context. Those of a laminar run get the
// nu~ of what comes in.
mf_status mf_case_sample_fields(void *context, const mf_macro *macro, const mf_points *points,
                                mf_values *values, mf_error *error);

// Collective. Tries all of the data at points throughout the mesh, and sets the problem's scales.
mf_status mf_case_find_scales(mf_case *flow, mf_error *error);

// Collective. Takes those of an earlier run in their place.
void mf_case_adopt_scales(mf_case *flow, mf_scales scales);

// That of the scales.
double mf_case_mean_temperature(const mf_case *flow);

// At the pressure of the scales. It has only what an expression can name.
mf_state mf_case_state_at_rest(const mf_case *flow, double temperature);

#endif
