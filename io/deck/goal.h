// What holds between the section `goal` and the rest of the deck.
#ifndef MF_DECK_GOAL_H
#define MF_DECK_GOAL_H

#include "io/deck/reader.h"

extern const mf_choice mf_goal_quantities[];

// Runs once the whole deck has been read. It finds the goal's force.
void mf_goal_check(const mf_item *deck);

#endif
