#include "io/deck/node.h"

#include <string.h>

#include "io/deck/spelling.h"

mf_deck_node *mf_deck_node_create(mf_pool *pool, mf_deck_node_kind kind, const char *text,
                                  mf_deck_place place) {
  mf_deck_node *node = text ? MF_ALLOCATE(pool, mf_deck_node, 1) : NULL;
  if (node)
    *node = (mf_deck_node){.kind = kind, .text = text, .place = place};
  return node;
}

void mf_deck_node_append(mf_deck_node *parent, mf_deck_node *child) {
  *(parent->last ? &parent->last->next : &parent->first) = child;
  parent->last = child;
  parent->count++;
  child->next = NULL;
}

mf_deck_node *mf_deck_node_detach(mf_deck_node *parent) {
  mf_deck_node *first = parent->first;
  parent->first = parent->last = NULL;
  parent->count = 0;
  return first;
}

mf_deck_node *mf_deck_node_find(const mf_deck_node *map, const char *key) {
  mf_deck_node *entry = map && map->kind == MF_NODE_MAP ? map->first : NULL;
  while (entry && strcmp(entry->key, key) != 0)
    entry = entry->next;
  return entry;
}

void mf_deck_node_assign(mf_deck_node *node, const mf_deck_node *other) {
  const mf_deck_node old = *node;
  *node = *other;
  node->key = old.key;
  node->added = old.added;
  node->next = old.next;
}

void mf_deck_node_wrap(mf_pool *pool, mf_deck_node *node) {
  mf_deck_node *child = mf_deck_node_create(pool, MF_NODE_SCALAR, "", node->place);
  if (!child)
    return;
  mf_deck_node_assign(child, node);
  mf_deck_node_assign(node, &(mf_deck_node){MF_NODE_LIST, .text = "", .place = node->place});
  mf_deck_node_append(node, child);
}

static bool is_plain(const mf_deck_node *node) {
  return node->kind == MF_NODE_SCALAR && !node->quoted;
}

bool mf_deck_node_is_blank(const mf_deck_node *node) {
  return is_plain(node) && !*node->text;
}

bool mf_deck_node_is_null(const mf_deck_node *node) {
  return is_plain(node) &&
         (strcmp(node->text, "~") == 0 || mf_spelling_same_but_case(node->text, "null"));
}

bool mf_deck_node_is_digits(const mf_deck_node *node) {
  const char *digits = node->text + (*node->text == '-' || *node->text == '+');
  return is_plain(node) && *digits && !digits[strspn(digits, "0123456789")];
}
