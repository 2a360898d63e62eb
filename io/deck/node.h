// The deck as a tree of text, in which each node knows where it was written.
#ifndef MF_DECK_NODE_H
#define MF_DECK_NODE_H

#include <stdbool.h>

#include "components/base/pool.h"
#include "io/deck/mistakes.h"

typedef enum { MF_NODE_SCALAR, MF_NODE_LIST, MF_NODE_MAP } mf_deck_node_kind;

typedef struct mf_deck_node {
  mf_deck_node_kind kind;
  const char *key;     // in a map; null otherwise
  const char *text;    // of a scalar, without outer spaces; empty otherwise
  mf_deck_place place; // in a map, the line is the key's; place.key is set by the reader
  bool quoted;
  bool tight;  // nothing but a comma parts it from the entry before it
  bool added;  // by an override, under a key that the deck lacked
  bool waits;  // a constant that needs the freestream, and is read after it
  bool faulty; // a mistake in it has been reported
  int count;
  struct mf_deck_node *first, *last, *next;
} mf_deck_node;

// Null if the pool fails. The node keeps `text` itself.
mf_deck_node *mf_deck_node_create(mf_pool *pool, mf_deck_node_kind kind, const char *text,
                                  mf_deck_place place);

void mf_deck_node_append(mf_deck_node *parent, mf_deck_node *child);

// Takes all children away and returns the first; the others follow it through `next`.
mf_deck_node *mf_deck_node_detach(mf_deck_node *parent);

// The entry with just this key, or null.
mf_deck_node *mf_deck_node_find(const mf_deck_node *map, const char *key);

// Gives `node` the value of `other`. It keeps its key and its position.
void mf_deck_node_assign(mf_deck_node *node, const mf_deck_node *other);

// Turns it into a list that holds its old value, unless the pool fails.
void mf_deck_node_wrap(mf_pool *pool, mf_deck_node *node);

// Nothing was written.
bool mf_deck_node_is_blank(const mf_deck_node *node);

// `null` or `~` was written.
bool mf_deck_node_is_null(const mf_deck_node *node);

// An unquoted whole number, perhaps with a sign: what stands before a decimal comma.
bool mf_deck_node_is_digits(const mf_deck_node *node);

#endif
