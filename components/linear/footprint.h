// The bytes that the solve for the traces takes on each rank beyond those of its own
// macro-elements, which condensation/cost.h has. They are foreseen before the mesh is partitioned.
// Collective.
#ifndef MF_LINEAR_FOOTPRINT_H
#define MF_LINEAR_FOOTPRINT_H

#include "components/condensation/options.h"
#include "components/hdg/layout.h"

double mf_footprint_bytes(const mf_layout *layout, int ranks, mf_linear_options options);

#endif
