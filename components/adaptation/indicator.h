// How well each macro-element resolves a state.
#ifndef MF_ADAPTATION_INDICATOR_H
#define MF_ADAPTATION_INDICATOR_H

#include "components/solution/resolution.h"

// Collective. Fills indicators[element], with the ghosts.
mf_status mf_indicator_measure(const mf_space *space, const double *state, mf_indicator *indicators,
                               mf_error *error);

#endif
