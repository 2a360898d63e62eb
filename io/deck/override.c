#include "io/deck/override.h"

#include <stdlib.h>
#include <string.h>

#include "io/deck/text.h"
#include "io/deck/tree.h"

// A step fails by returning false, with a mistake added or the pool failed.
typedef struct {
  mf_reader *reader;
  mf_deck_place place;
  mf_deck_node *node;
  const mf_deck_key *key; // of the node, or of the list that it is in; null if there is none
} cursor;

static bool is_empty(const mf_deck_node *node) {
  return mf_deck_node_is_blank(node) || mf_deck_node_is_null(node);
}

static void reset(const cursor *at, mf_deck_node_kind kind) {
  mf_deck_node_assign(at->node, &(mf_deck_node){kind, .text = "", .place = at->place});
}

static bool move_to(cursor *at, mf_deck_node *child, const char *key) {
  if (!child) {
    child = mf_deck_node_create(&at->reader->deck->pool, MF_NODE_SCALAR, "", at->place);
    if (!child)
      return false;
    child->key = key;
    child->added = true;
    mf_deck_node_append(at->node, child);
  }
  at->node = child;
  return true;
}

// One past the last entry adds an entry.
static bool enter_list(cursor *at, const char *digits) {
  const mf_deck_node *first = at->node->first;
  const bool is_lone_pair = at->key && at->key->type == MF_KEY_PAIRS && at->node->key && first &&
                            first->kind == MF_NODE_SCALAR;
  if (is_empty(at->node))
    reset(at, MF_NODE_LIST);
  else if (at->node->kind != MF_NODE_LIST || is_lone_pair)
    mf_deck_node_wrap(&at->reader->deck->pool, at->node);
  const long index = strtol(digits, NULL, 10);
  if (index > at->node->count) {
    mf_deck_mistakes_add(at->reader->mistakes, at->place,
                         "there is no entry %.20s: the list has %d, counted from 0", digits,
                         at->node->count);
    return false;
  }
  mf_deck_node *child = at->node->first;
  for (long i = 0; child && i < index; i++)
    child = child->next;
  return move_to(at, child, NULL);
}

static bool enter_map(cursor *at, const char *name) {
  if (at->node->kind == MF_NODE_LIST) {
    mf_deck_mistakes_add(at->reader->mistakes, at->place,
                         "'%.60s' follows a list: put an index before it, as in boundaries.0.type",
                         name);
    return false;
  }
  if (at->node->kind != MF_NODE_MAP) {
    // The one value of all blocks stays that of the others.
    const bool is_default = at->key && at->key->type == MF_KEY_SUBDIVISIONS && !is_empty(at->node);
    if (is_default) {
      mf_deck_node_wrap(&at->reader->deck->pool, at->node);
      if (!at->node->first)
        return false;
      at->node->kind = MF_NODE_MAP;
      at->node->first->key = "default";
    } else
      reset(at, MF_NODE_MAP);
  }
  // Users' own names are matched as in expressions: a single letter keeps its case.
  const bool is_own_name = at->key && !at->key->section;
  mf_deck_node *child = mf_deck_node_find(at->node, name);
  for (mf_deck_node *other = at->node->first; other && !child; other = other->next)
    if (is_own_name ? name[1] && mf_spelling_same_but_case(other->key, name)
                    : mf_spelling_same(other->key, name))
      child = other;
  at->key = at->key ? mf_section_find(at->key->section, name) : NULL;
  return move_to(at, child, name);
}

static bool follow(cursor *at, char *path) {
  char *rest = NULL;
  int depth = 0;
  for (char *step = strtok_r(path, ".[]", &rest); step; step = strtok_r(NULL, ".[]", &rest)) {
    step = mf_text_trim(step);
    if (!*step || ++depth > mf_tree_max_depth) {
      depth = 0;
      break;
    }
    const bool is_block_id = at->key && at->key->type == MF_KEY_SUBDIVISIONS;
    const bool is_index = depth > 1 && !step[strspn(step, "0123456789")] && !is_block_id;
    if (!(is_index ? enter_list(at, step) : enter_map(at, step)))
      return false;
  }
  if (depth == 0)
    mf_deck_mistakes_add(at->reader->mistakes, at->place,
                         "expected KEY=VALUE, as in discretization.degree=3 or "
                         "boundaries.0.type=wall");
  return depth > 0;
}

void mf_override_apply(mf_reader *reader, mf_deck_node *root, const char *assignment) {
  mf_pool *pool = &reader->deck->pool;
  const char *source = mf_reader_format(reader, "--set %.100s", assignment);
  cursor at = {reader, {source, .key = "", .given = true}, root, &mf_deck_key_root};
  char *text = NULL;
  mf_error error;
  if (mf_text_adopt(source, assignment, pool, &text, &error) != MF_OK) {
    mf_deck_mistakes_add(reader->mistakes, at.place, "it is too long");
    return;
  }
  char *equals = strchr(text, '=');
  const mf_deck_node *value =
      mf_tree_parse(equals ? equals + 1 : "", at.place, pool, reader->mistakes);
  *(equals ? equals : text) = '\0';
  if (value && follow(&at, text))
    mf_deck_node_assign(at.node, value);
}

static bool mentions(const mf_deck_node *node, const char *name) {
  for (const mf_deck_node *child = node->first; child; child = child->next)
    if (mentions(child, name))
      return true;
  return mf_spelling_has_word(node->text, name);
}

void mf_override_check_constants(mf_reader *reader, const mf_deck_node *root) {
  const mf_deck_node *constants = mf_deck_node_find(root, "constants");
  if (!constants || constants->kind != MF_NODE_MAP)
    return;
  for (mf_deck_node *added = constants->first; added; added = added->next) {
    if (added->faulty || !added->added || mentions(root, added->key))
      continue;
    mf_suggestion suggestion = {.word = added->key};
    for (const mf_deck_node *other = constants->first; other; other = other->next)
      if (!other->added)
        mf_suggestion_consider(&suggestion, other->key);
    if (suggestion.best)
      mf_reader_reject(reader, added, "the deck neither has nor uses this constant%s",
                       mf_suggestion_phrase(&suggestion).text);
  }
}
