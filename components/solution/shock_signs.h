// What a state shows of shocks, for turning their capturing on and off.
#ifndef MF_SOLUTION_SHOCK_SIGNS_H
#define MF_SOLUTION_SHOCK_SIGNS_H

#include "components/hdg/space.h"

typedef enum {
  MF_SUPERSONIC,
  MF_STEEP, // a shock, or a jump of pressure that will become one
  MF_ROUGH, // shock capturing would act
} mf_shock_sign;

// Collective. Whether it does so anywhere.
bool mf_state_shows(const mf_space *space, const double *state, mf_shock_sign sign);

#endif
