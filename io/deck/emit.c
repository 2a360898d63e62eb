#include <stdio.h>
#include <stdlib.h>
#include <yaml.h>

#include "io/deck/tree.h"

static bool emit_scalar(yaml_emitter_t *emitter, const char *text, bool quoted) {
  yaml_event_t event;
  const yaml_scalar_style_t style =
      quoted ? YAML_SINGLE_QUOTED_SCALAR_STYLE : YAML_PLAIN_SCALAR_STYLE;
  return yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)text, -1, true, true,
                                      style) &&
         yaml_emitter_emit(emitter, &event);
}

// Vectors and lists of names go on one line.
static bool begin_collection(yaml_event_t *event, const mf_deck_node *node) {
  if (node->kind == MF_NODE_MAP)
    return yaml_mapping_start_event_initialize(event, NULL, NULL, true, YAML_BLOCK_MAPPING_STYLE);
  const bool flat = node->first && node->first->kind == MF_NODE_SCALAR;
  return yaml_sequence_start_event_initialize(
      event, NULL, NULL, true, flat ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE);
}

static bool emit_node(yaml_emitter_t *emitter, const mf_deck_node *node) {
  if (node->kind == MF_NODE_SCALAR)
    return emit_scalar(emitter, node->text, node->quoted);
  const bool is_map = node->kind == MF_NODE_MAP;
  yaml_event_t event;
  if (!begin_collection(&event, node) || !yaml_emitter_emit(emitter, &event))
    return false;
  for (const mf_deck_node *child = node->first; child; child = child->next)
    if ((is_map && !emit_scalar(emitter, child->key, false)) || !emit_node(emitter, child))
      return false;
  return (is_map ? yaml_mapping_end_event_initialize(&event)
                 : yaml_sequence_end_event_initialize(&event)) &&
         yaml_emitter_emit(emitter, &event);
}

static bool emit_stream(const mf_deck_node *root, FILE *file) {
  yaml_emitter_t emitter;
  if (!yaml_emitter_initialize(&emitter))
    return false;
  yaml_emitter_set_output_file(&emitter, file);
  yaml_emitter_set_unicode(&emitter, true);
  yaml_emitter_set_width(&emitter, -1);
  yaml_event_t event;
  const bool emitted =
      yaml_stream_start_event_initialize(&event, YAML_UTF8_ENCODING) &&
      yaml_emitter_emit(&emitter, &event) &&
      yaml_document_start_event_initialize(&event, NULL, NULL, NULL, true) &&
      yaml_emitter_emit(&emitter, &event) && emit_node(&emitter, root) &&
      yaml_document_end_event_initialize(&event, true) && yaml_emitter_emit(&emitter, &event) &&
      yaml_stream_end_event_initialize(&event) && yaml_emitter_emit(&emitter, &event);
  yaml_emitter_delete(&emitter);
  return emitted;
}

const char *mf_tree_emit(const mf_deck_node *root, mf_pool *pool) {
  char *text = NULL;
  size_t size = 0;
  FILE *file = open_memstream(&text, &size);
  if (!file)
    return NULL;
  const bool emitted = emit_stream(root, file);
  const char *copy = fclose(file) == 0 && emitted ? mf_pool_copy_string(pool, text) : NULL;
  free(text);
  return copy;
}
