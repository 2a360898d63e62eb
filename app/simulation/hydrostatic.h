// A steady solve's first guess under gravity. In slow flow a uniform pressure misses the weight of
// the gas by thousands of dynamic pressures, and pseudo-time would turn that into a violent fall.
#ifndef MF_APP_HYDROSTATIC_H
#define MF_APP_HYDROSTATIC_H

#include "app/simulation/simulation.h"

// Collective. If the state, projected from `initial`, has one pressure throughout a closed domain,
// gives it the profile of an isothermal atmosphere. Velocity, temperature and the totals stay.
mf_status mf_hydrostatic_settle(mf_simulation *simulation, mf_sampler initial, mf_error *error);

#endif
