// What a user may try after a solve has failed. docs/convergence.md says more about each.
#ifndef MF_APP_ADVICE_H
#define MF_APP_ADVICE_H

#include "app/simulation/simulation.h"

// Collective. Sentences to end a message with, each led by ". "; it may be empty.
const char *mf_advice_after_failure(const mf_simulation *simulation);

// Collective. Warns in the log if the walls are too coarse for the turbulence model.
void mf_advice_on_walls(const mf_simulation *simulation);

#endif
