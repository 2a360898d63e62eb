// The tables that output.surfaces asks for.
#ifndef MF_APP_SURFACES_H
#define MF_APP_SURFACES_H

#include "app/simulation/simulation.h"

// Collective. Writes them all, of the present state.
mf_status mf_surfaces_write(const mf_simulation *simulation, const char *directory,
                            mf_error *error);

#endif
