// Between YAML text and a tree of nodes.
#ifndef MF_DECK_TREE_H
#define MF_DECK_TREE_H

#include "io/deck/node.h"

enum {
  mf_tree_max_depth = 32,
  mf_tree_max_keys = 1000,     // in a map
  mf_tree_max_entries = 10000, // in a list
  mf_tree_max_nodes = 100000,  // with aliases expanded
};

// Expands aliases and merge keys. Nodes get `place`, with their own line unless place.line is 0.
// The result is the pool's. It is null after a mistake that leaves no tree, or if the pool fails.
mf_deck_node *mf_tree_parse(const char *text, mf_deck_place place, mf_pool *pool,
                            mf_deck_mistakes *mistakes);

// The text is the pool's; null if memory runs out.
const char *mf_tree_emit(const mf_deck_node *root, mf_pool *pool);

#endif
