// Fills an mf_deck from a tree of nodes, by the table of keys. On the way the tree becomes the
// resolved deck: its keys and choices are respelt, its paths made absolute, and defaults added.
#ifndef MF_DECK_READER_H
#define MF_DECK_READER_H

#include "io/deck/deck.h"
#include "io/deck/keys.h"
#include "io/deck/node.h"

// An expression to destroy with the deck, or a vector to check once the dimension is known.
typedef struct mf_deck_record {
  struct mf_deck_record *next;
  mf_expression *expression;
  mf_deck_place place;
  int count;              // of the vector's entries; 0 in the record of an expression
  bool leaves_plane;      // its third entry is not 0
  bool has_decimal_comma; // if it has two dimensions, as in [0,5, 0]
} mf_deck_record;

typedef struct mf_reader mf_reader;

// A value on its way from the tree into the struct.
typedef struct mf_item {
  mf_reader *reader;
  const mf_deck_key *key;
  mf_deck_node *node;
  void *target; // of the type that key->type names
  int index;    // in a list
} mf_item;

// When memory runs out, deck->pool.failed is set and reading comes to an early end.
struct mf_reader {
  mf_deck *deck;
  mf_deck_mistakes *mistakes;
  const char *directory; // the deck's, with a closing slash; or empty
  mf_deck_record *last_record;
  int faults;               // also counts values that are faulty through an earlier mistake
  bool has_faulty_constant; // its value is NaN
  mf_item constants;        // its node is null if the deck has none
};

// A faulty value leaves its target as it was, and the node and all around it marked faulty.
void mf_item_read(const mf_item *item);

// Reads `value` as the default of a key that the section lacks. It may be null if the pool failed.
void mf_item_assume(const mf_item *section, const char *name, mf_deck_node *value);

// Adds a mistake at `node` and marks it faulty. Returns false, for the caller to return.
bool mf_reader_reject(mf_reader *reader, mf_deck_node *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Rejects the node as "expected <what>, but found ...".
bool mf_reader_reject_kind(mf_reader *reader, mf_deck_node *node, const char *what);

// Text in the deck's pool; empty if the pool fails.
char *mf_reader_format(mf_reader *reader, const char *format, ...)
    __attribute__((format(printf, 2, 3), nonnull));

// The item for an entry of a list or a map, with the same key and no target. Completes its place.
mf_item mf_item_entry(const mf_item *parent, mf_deck_node *node, int index);

// Whether the item is worth reading: not after a mistake in it, or a great many in the deck.
bool mf_item_is_readable(const mf_item *item);

#endif
