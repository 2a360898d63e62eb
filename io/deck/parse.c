#include <string.h>
#include <yaml.h>

#include "io/deck/spelling.h"
#include "io/deck/syntax.h"
#include "io/deck/text.h"
#include "io/deck/tree.h"

typedef struct anchor {
  const char *name;
  mf_deck_node node;
  struct anchor *previous;
} anchor;

// A function that returns null or false has added a mistake, or the pool has failed.
typedef struct {
  yaml_parser_t yaml;
  yaml_event_t event; // the first of the node at hand
  size_t previous_end;
  const char *text;
  mf_deck_place origin;
  mf_pool *pool;
  mf_deck_mistakes *mistakes;
  anchor *anchors;
  int anchor_count, node_count;
  size_t text_bytes;
} parser;

static mf_deck_place here(const parser *p) {
  mf_deck_place place = p->origin;
  if (place.line > 0)
    place.line = (int)p->event.start_mark.line + 1;
  return place;
}

static bool advance(parser *p) {
  p->previous_end = p->event.end_mark.index;
  yaml_event_delete(&p->event);
  if (yaml_parser_parse(&p->yaml, &p->event))
    return true;
  if (p->yaml.error == YAML_MEMORY_ERROR)
    p->pool->failed = true;
  else
    mf_syntax_explain(&p->yaml, p->text, p->origin, p->mistakes);
  return false;
}

static bool within(parser *p, size_t amount, int limit, const char *what) {
  if (amount > (size_t)limit)
    mf_deck_mistakes_add(p->mistakes, here(p), "the deck exceeds the limit of %d %s", limit, what);
  return amount <= (size_t)limit;
}

static mf_deck_node *create_node(parser *p, mf_deck_node_kind kind, const char *text, int depth) {
  if (!text)
    return NULL;
  p->node_count++;
  p->text_bytes += strlen(text);
  const bool allowed =
      within(p, (size_t)depth, mf_tree_max_depth, "levels of nesting") &&
      within(p, (size_t)p->node_count, mf_tree_max_nodes, "keys and values, aliases expanded") &&
      within(p, p->text_bytes, mf_text_max_bytes, "bytes of values, aliases expanded");
  return allowed ? mf_deck_node_create(p->pool, kind, text, here(p)) : NULL;
}

// An alias is a copy, so that an override changes only the place that it names.
static mf_deck_node *copy_node(parser *p, const mf_deck_node *original, int depth) {
  mf_deck_node *copy = create_node(p, original->kind, original->text, depth);
  if (!copy)
    return NULL;
  *copy = *original;
  for (const mf_deck_node *child = mf_deck_node_detach(copy); child; child = child->next) {
    mf_deck_node *child_copy = copy_node(p, child, depth + 1);
    if (!child_copy)
      return NULL;
    mf_deck_node_append(copy, child_copy);
  }
  return copy;
}

static mf_deck_node *parse_alias(parser *p, int depth) {
  const char *name = (const char *)p->event.data.alias.anchor;
  for (const anchor *a = p->anchors; a; a = a->previous)
    if (strcmp(a->name, name) == 0)
      return copy_node(p, &a->node, depth);
  mf_deck_mistakes_add(p->mistakes, here(p),
                       "the alias *%.60s has no complete anchor &%.60s before it", name, name);
  return NULL;
}

static mf_deck_node *parse_scalar(parser *p, int depth) {
  const char *value = (const char *)p->event.data.scalar.value;
  char *text = mf_pool_copy_string(p->pool, value);
  mf_deck_node *node = text ? create_node(p, MF_NODE_SCALAR, mf_text_trim(text), depth) : NULL;
  if (!node)
    return NULL;
  node->quoted = p->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
  const char *fault = NULL;
  if (strstr(value, MF_TEXT_UNREADABLE) || strlen(value) != p->event.data.scalar.length)
    fault = "has a control character or is in an unknown encoding: save the deck as UTF-8";
  else if (!node->quoted && (strncmp(value, "\u201C", 3) == 0 || strncmp(value, "\u2018", 3) == 0))
    fault = "is in typographic quotes: use straight ones, \" \"";
  if (fault)
    mf_deck_mistakes_add(p->mistakes, node->place, "'%.60s' %s", node->text, fault);
  node->faulty = fault != NULL;
  return node;
}

static mf_deck_node *parse_node(parser *p, int depth);

static mf_deck_node *parse_map_entry(parser *p, int depth) {
  const mf_deck_node *key = parse_node(p, depth);
  if (!key)
    return NULL;
  if (key->kind != MF_NODE_SCALAR) {
    mf_deck_mistakes_add(p->mistakes, key->place, "a key must be a word, not a list or a map");
    return NULL;
  }
  mf_deck_node *value = advance(p) ? parse_node(p, depth) : NULL;
  if (value) {
    value->key = key->text;
    value->place = key->place;
    value->tight = key->tight;
  }
  return value;
}

// Adds the entries of `source` whose keys are new to `map`.
static bool merge(parser *p, mf_deck_node *map, const mf_deck_node *source) {
  if (source->kind != MF_NODE_MAP) {
    mf_deck_mistakes_add(p->mistakes, source->place, "<< takes a map or a list of maps");
    return false;
  }
  for (const mf_deck_node *entry = source->first; entry; entry = entry->next) {
    const mf_deck_node *old = map->first;
    while (old && !mf_spelling_same(old->key, entry->key))
      old = old->next;
    if (old)
      continue;
    mf_deck_node *copy = copy_node(p, entry, 0);
    if (!copy || !within(p, (size_t)map->count + 1, mf_tree_max_keys, "keys in a map"))
      return false;
    mf_deck_node_append(map, copy);
  }
  return true;
}

static bool apply_merge_keys(parser *p, mf_deck_node *map) {
  mf_deck_node sources = {0};
  for (mf_deck_node *entry = mf_deck_node_detach(map), *next = NULL; entry; entry = next) {
    next = entry->next;
    mf_deck_node_append(strcmp(entry->key, "<<") == 0 ? &sources : map, entry);
  }
  for (const mf_deck_node *source = sources.first; source; source = source->next) {
    if (source->kind != MF_NODE_LIST && !merge(p, map, source))
      return false;
    for (const mf_deck_node *item = source->first; item && source->kind == MF_NODE_LIST;
         item = item->next)
      if (!merge(p, map, item))
        return false;
  }
  return true;
}

static mf_deck_node *parse_collection(parser *p, int depth) {
  const bool is_map = p->event.type == YAML_MAPPING_START_EVENT;
  const bool in_brackets = is_map ? p->event.data.mapping_start.style == YAML_FLOW_MAPPING_STYLE
                                  : p->event.data.sequence_start.style == YAML_FLOW_SEQUENCE_STYLE;
  mf_deck_node *node = create_node(p, is_map ? MF_NODE_MAP : MF_NODE_LIST, "", depth);
  if (!node || !advance(p))
    return NULL;
  while (p->event.type != YAML_MAPPING_END_EVENT && p->event.type != YAML_SEQUENCE_END_EVENT) {
    mf_deck_node *child = is_map ? parse_map_entry(p, depth + 1) : parse_node(p, depth + 1);
    const size_t count = (size_t)node->count + 1;
    if (!child || !(is_map ? within(p, count, mf_tree_max_keys, "keys in a map")
                           : within(p, count, mf_tree_max_entries, "entries in a list")))
      return NULL;
    mf_deck_node_append(node, child);
    if (!advance(p))
      return NULL;
  }
  if (in_brackets)
    mf_syntax_check_commas(node, p->mistakes);
  return !is_map || apply_merge_keys(p, node) ? node : NULL;
}

static const char *anchor_name(const yaml_event_t *event) {
  switch (event->type) {
  case YAML_SCALAR_EVENT:
    return (const char *)event->data.scalar.anchor;
  case YAML_SEQUENCE_START_EVENT:
    return (const char *)event->data.sequence_start.anchor;
  case YAML_MAPPING_START_EVENT:
    return (const char *)event->data.mapping_start.anchor;
  default:
    return NULL;
  }
}

static bool add_anchor(parser *p, const char *name, const mf_deck_node *node) {
  anchor *added = MF_ALLOCATE(p->pool, anchor, 1);
  if (!added || !within(p, (size_t)++p->anchor_count, mf_tree_max_keys, "anchors"))
    return false;
  *added = (anchor){name, *node, p->anchors};
  p->anchors = added;
  return true;
}

static mf_deck_node *parse_node(parser *p, int depth) {
  const mf_deck_place place = here(p);
  const bool tight = p->event.start_mark.index == p->previous_end + 1;
  const char *name = anchor_name(&p->event);
  name = name ? mf_pool_copy_string(p->pool, name) : NULL;
  mf_deck_node *node = NULL;
  if (p->event.type == YAML_ALIAS_EVENT)
    node = parse_alias(p, depth);
  else if (p->event.type == YAML_SCALAR_EVENT)
    node = parse_scalar(p, depth);
  else
    node = parse_collection(p, depth);
  if (!node || (name && !add_anchor(p, name, node)))
    return NULL;
  node->place = place;
  node->tight = tight;
  return node;
}

// Empty documents, as after a closing `---`, do not count.
static mf_deck_node *parse_stream(parser *p) {
  mf_deck_node *root = mf_deck_node_create(p->pool, MF_NODE_SCALAR, "", p->origin);
  while (root && advance(p)) {
    if (p->event.type == YAML_STREAM_END_EVENT)
      return root;
    if (p->event.type != YAML_DOCUMENT_START_EVENT)
      continue;
    const mf_deck_place start = here(p);
    mf_deck_node *document = advance(p) ? parse_node(p, 0) : NULL;
    if (document && mf_deck_node_is_blank(document))
      continue;
    if (document && !mf_deck_node_is_blank(root)) {
      mf_deck_mistakes_add(p->mistakes, start, "'---' starts a second document; a deck has one");
      return NULL;
    }
    root = document;
  }
  return NULL;
}

mf_deck_node *mf_tree_parse(const char *text, mf_deck_place place, mf_pool *pool,
                            mf_deck_mistakes *mistakes) {
  parser p = {.text = text, .origin = place, .pool = pool, .mistakes = mistakes};
  if (!yaml_parser_initialize(&p.yaml)) {
    pool->failed = true;
    return NULL;
  }
  yaml_parser_set_input_string(&p.yaml, (const unsigned char *)text, strlen(text));
  mf_deck_node *root = parse_stream(&p);
  yaml_event_delete(&p.event);
  yaml_parser_delete(&p.yaml);
  return root;
}
