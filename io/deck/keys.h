// The table of the deck's keys. The reader, the key reference and the JSON Schema all follow it.
#ifndef MF_DECK_KEYS_H
#define MF_DECK_KEYS_H

#include <stdbool.h>
#include <stddef.h>

#include "io/deck/spelling.h"

// Each with the type of its member in mf_deck.
typedef enum {
  MF_KEY_REAL,         // double
  MF_KEY_INTEGER,      // int
  MF_KEY_BOOLEAN,      // bool
  MF_KEY_CHOICE,       // an enum
  MF_KEY_SWITCH,       // an enum, with true and false among its choices
  MF_KEY_TEXT,         // const char *
  MF_KEY_FIELD,        // mf_expression *, of x, y, z and t
  MF_KEY_REGION,       // mf_expression *, of x, y and z
  MF_KEY_CONSTANTS,    // mf_constants
  MF_KEY_OPTIONAL,     // mf_deck_optional; this and all below start with an mf_deck_place
  MF_KEY_PATH,         // mf_deck_path
  MF_KEY_NAMES,        // mf_deck_names
  MF_KEY_PAIRS,        // mf_deck_periodic
  MF_KEY_VECTOR,       // mf_deck_vector
  MF_KEY_COUNTS,       // mf_deck_vector of whole numbers
  MF_KEY_VECTOR_FIELD, // mf_deck_vector_field
  MF_KEY_SUBDIVISIONS, // mf_deck_subdivisions
  MF_KEY_VISCOSITY,    // mf_deck_viscosity
  MF_KEY_CURVE,        // mf_deck_curve
  MF_KEY_SECTION,      // the section's struct
  MF_KEY_LIST,         // {place, count, items} of the section's struct
} mf_deck_key_type;

typedef struct {
  double low, high; // `high` may be infinite
  bool open;        // neither end belongs to it
} mf_range;

typedef struct {
  const char *name; // null ends a list of choices
  int value;
} mf_choice;

struct mf_item;

typedef struct {
  const char *name; // null ends a table
  mf_deck_key_type type;
  size_t offset; // of the member in the section's struct
  const char *help;
  const char *fallback; // the default, as YAML; "{}" gives a section the defaults of its keys
  bool required;
  bool follows_freestream; // and so is required only in a deck that has none
  bool sees_state;         // its expressions may name the state of the gas
  const mf_range *range;
  const mf_choice *choices;
  const struct mf_section *section;
  void (*prepare)(const struct mf_item *section); // runs before it, given or not; may be null
} mf_deck_key;

typedef struct mf_section {
  const mf_deck_key *keys;
  size_t size;                                // of its struct, if it is an entry of a list
  void (*finish)(const struct mf_item *item); // the rules between its keys; may be null
} mf_section;

// The deck as a whole, as a key of type section.
extern const mf_deck_key mf_deck_key_root;

// In any spelling that mf_spelling_same forgives. Null if there is none, or no section.
const mf_deck_key *mf_section_find(const mf_section *section, const char *name);

// Their names, with commas between.
mf_phrase mf_choice_list(const mf_choice *choices);

// As in "from 1 to 6" and "greater than 0".
mf_phrase mf_range_describe(const mf_range *range);

#endif
