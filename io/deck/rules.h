// What holds between the keys of a section, and the defaults that depend on other keys. Each runs
// once its section has been read, and says nothing that follows from a mistake already reported.
#ifndef MF_DECK_RULES_H
#define MF_DECK_RULES_H

#include "io/deck/reader.h"

void mf_rules_box(const mf_item *item);
void mf_rules_curve(const mf_item *item);
void mf_rules_mesh(const mf_item *item);
void mf_rules_discretization(const mf_item *item);
void mf_rules_state(const mf_item *item);
void mf_rules_turbulence(const mf_item *item);
void mf_rules_initial(const mf_item *item);
void mf_rules_boundary(const mf_item *item);
void mf_rules_time(const mf_item *item);
void mf_rules_solver(const mf_item *item);
void mf_rules_adaptation(const mf_item *item);
void mf_rules_reference(const mf_item *item);
void mf_rules_force(const mf_item *item);
void mf_rules_surface(const mf_item *item);
void mf_rules_probe(const mf_item *item);
void mf_rules_output(const mf_item *item);
void mf_rules_deck(const mf_item *item);

#endif
