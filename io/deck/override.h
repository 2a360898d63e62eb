// `--set KEY=VALUE`, applied to the tree before it is read.
#ifndef MF_DECK_OVERRIDE_H
#define MF_DECK_OVERRIDE_H

#include "io/deck/reader.h"

// A key that does not exist is added, for the reader to refuse with its usual message.
void mf_override_apply(mf_reader *reader, mf_deck_node *root, const char *assignment);

// Refuses a constant that an override adds, nothing uses, and that is close to the name of another:
// the run would silently go on with the old value.
void mf_override_check_constants(mf_reader *reader, const mf_deck_node *root);

#endif
