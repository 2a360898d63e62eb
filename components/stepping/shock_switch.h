// Turns shock capturing on when a flow shows a shock, so that other flows neither pay for it nor
// feel it. All calls are collective.
#ifndef MF_STEPPING_SHOCK_SWITCH_H
#define MF_STEPPING_SHOCK_SWITCH_H

#include "components/base/log.h"
#include "components/hdg/space.h"

typedef struct {
  bool *is_on; // the problem's shock_capturing; null if the user has fixed that
  mf_log log;
  bool was_released;
} mf_shock_switch;

// Whether a state of the space has a shock, or a jump of pressure that will become one.
bool mf_shock_is_present(const mf_space *space, const double *state);

// Each returns whether it has changed the equations.

// Turns it on if there is a shock.
bool mf_shock_switch_engage(mf_shock_switch *shocks, const mf_space *space, const double *state);

// After a failure: turns it on if it would act anywhere, shock or not.
bool mf_shock_switch_rescue(mf_shock_switch *shocks, const mf_space *space, const double *state);

// Turns it off if there is none any more, so that a steady answer does not depend on the way to it.
// That happens at most once, or a flow on the verge of a shock would never settle.
bool mf_shock_switch_release(mf_shock_switch *shocks, const mf_space *space, const double *state);

#endif
