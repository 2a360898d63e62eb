// Adapting is making a new simulation of the same case, with other subdivisions and owners, that
// takes over from the old one.
#ifndef MF_APP_ADAPTATION_H
#define MF_APP_ADAPTATION_H

#include "app/simulation/simulation.h"

// A steady run adapts when a cycle has converged, an unsteady one every so many steps.
bool mf_adaptation_is_due(const mf_simulation *simulation);

// Whether the budgets allow so many bytes on each rank; and, as an mf_allowance of a simulation, a
// layout. The second is collective.
bool mf_adaptation_has_room(const mf_simulation *simulation, double bytes);
bool mf_adaptation_can_afford(const void *context, const mf_layout *layout);

// Collective. `*adapted` is null if the subdivisions would stay the same; either way the cycle is
// counted. The old simulation keeps its state.
mf_status mf_adaptation_apply(mf_simulation *simulation, mf_simulation **adapted, mf_error *error);

// Collective. Replaces a simulation, before its first step, by one that resolves the deck's initial
// state.
mf_status mf_adaptation_fit_initial(mf_simulation **simulation, mf_error *error);

#endif
