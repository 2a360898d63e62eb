// Finds a block or a set from a user's word, by the rules in sets.h.
#ifndef MF_MESH_NAMES_H
#define MF_MESH_NAMES_H

#include "components/mesh/grid.h"

// The first `main_count` labels are looked at first. Any others are node sets.
typedef struct {
  const char *kind; // of the main ones, such as "side set"
  int main_count, count;
  const mf_label *labels;
} mf_choices;

mf_status mf_choices_find(mf_choices choices, const char *query, int *index, mf_error *error);

// Whether two names are the same but for letter case and outer spaces. Empty ones are not.
bool mf_names_agree(const char *a, const char *b);

#endif
