#include "io/deck/deck.h"

#include <string.h>

#include "io/deck/override.h"
#include "io/deck/reader.h"
#include "io/deck/text.h"
#include "io/deck/tree.h"

// Leaves *root null if there is nothing to read on in.
static mf_status load_tree(mf_reader *reader, const mf_deck_input *input, mf_deck_node **root,
                           mf_error *error) {
  mf_deck *deck = reader->deck;
  mf_deck_place first_line = deck->place;
  first_line.line = 1;
  mf_pool scratch = {0};
  char *text = NULL;
  const mf_status status =
      input->text ? mf_text_adopt(deck->place.source, input->text, &scratch, &text, error)
                  : mf_text_read(deck->place.source, &scratch, &text, error);
  mf_deck_node *tree =
      status == MF_OK ? mf_tree_parse(text, first_line, &deck->pool, reader->mistakes) : NULL;
  mf_pool_clear(&scratch);
  if (!tree)
    return status;

  if (mf_deck_node_is_blank(tree))
    tree->kind = MF_NODE_MAP;
  if (tree->kind == MF_NODE_MAP) {
    tree->place = deck->place;
    for (int i = 0; i < input->override_count; i++)
      mf_override_apply(reader, tree, input->overrides[i]);
  }
  *root = tree;
  return MF_OK;
}

static mf_status fill(mf_deck *deck, const mf_deck_input *input, mf_deck_mistakes *mistakes,
                      mf_error *error) {
  const int earlier_mistakes = mistakes->count;
  mf_reader reader = {.deck = deck, .mistakes = mistakes};
  const char *name = mf_reader_format(&reader, "%s", input->path ? input->path : "deck");
  const char *slash = strrchr(name, '/');
  reader.directory = mf_reader_format(&reader, "%.*s", slash ? (int)(slash + 1 - name) : 0, name);
  deck->place = (mf_deck_place){name, .key = "", .given = true};

  mf_deck_node *root = NULL;
  MF_TRY(load_tree(&reader, input, &root, error));
  if (root) {
    mf_item_read(
        &(mf_item){.reader = &reader, .key = &mf_deck_key_root, .node = root, .target = deck});
    mf_override_check_constants(&reader, root);
  }
  if (root && mistakes->count == earlier_mistakes && !deck->pool.failed) {
    deck->resolved = mf_tree_emit(root, &deck->pool);
    deck->pool.failed |= !deck->resolved;
  }
  if (deck->pool.failed)
    return mf_error_no_memory(error, "the deck");
  const mf_deck_node *mesh = mf_deck_node_find(root, "mesh");
  return mesh && !mesh->faulty ? MF_OK : mf_deck_mistakes_report(mistakes, error);
}

mf_status mf_deck_read_draft(const mf_deck_input *input, mf_deck **deck, mf_deck_mistakes *mistakes,
                             mf_error *error) {
  *deck = mf_pool_create_owner(sizeof **deck);
  if (!*deck)
    return mf_error_no_memory(error, "the deck");
  const mf_status status = fill(*deck, input, mistakes, error);
  if (status != MF_OK) {
    mf_deck_destroy(*deck);
    *deck = NULL;
  }
  return status;
}

mf_status mf_deck_read(const mf_deck_input *input, mf_deck **deck, mf_error *error) {
  mf_deck_mistakes mistakes = {0};
  MF_TRY(mf_deck_read_draft(input, deck, &mistakes, error));
  if (mistakes.count > 0) {
    mf_deck_destroy(*deck);
    *deck = NULL;
  }
  return mf_deck_mistakes_report(&mistakes, error);
}

void mf_deck_destroy(mf_deck *deck) {
  if (!deck)
    return;
  for (const mf_deck_record *record = deck->records; record; record = record->next)
    mf_expression_destroy(record->expression);
  mf_pool_clear(&deck->pool);
}

void mf_deck_check_dimension(const mf_deck *deck, int dimension, mf_deck_mistakes *mistakes) {
  if (dimension == 2 && deck->freestream.sideslip != 0)
    mf_deck_mistakes_add(mistakes, deck->freestream.place,
                         "the mesh is 2-D, so there is no sideslip");
  if (dimension == 2 && deck->freestream.up == MF_DECK_Z_UP)
    mf_deck_mistakes_add(mistakes, deck->freestream.place,
                         "the mesh is 2-D, with the axes x and y, so 'up' must be y");
  if (dimension == 2 && deck->goal.quantity == MF_DECK_FORCE_Z)
    mf_deck_mistakes_add(mistakes, deck->goal.place, "the mesh is 2-D, so there is no force_z");
  for (const mf_deck_record *vector = deck->records; vector; vector = vector->next) {
    if (dimension == 3 && vector->count == 2)
      mf_deck_mistakes_add(mistakes, vector->place, "has 2 entries, but the mesh is 3-D: give 3");
    else if (dimension == 2 && vector->has_decimal_comma)
      mf_deck_mistakes_add(mistakes, vector->place,
                           "seems to have a decimal comma: write a point, or else a space after "
                           "every comma");
    else if (dimension == 2 && vector->leaves_plane)
      mf_deck_mistakes_add(mistakes, vector->place,
                           "the mesh is 2-D: give 2 entries, or 3 with the last 0");
  }
}

static bool starts_with_any(const char *line, const char *const *starts) {
  while (*starts && strncmp(line, *starts, strlen(*starts)) != 0)
    starts++;
  return *starts != NULL;
}

// FNV-1a, over the lines of the resolved text that count. Each has one key of a section at most.
static uint32_t checksum(const mf_deck *deck, bool (*counts)(const char *line, bool last_did)) {
  uint32_t hash = 2166136261U;
  bool included = false;
  for (const char *at = deck->resolved; *at; at++) {
    if (at == deck->resolved || at[-1] == '\n')
      included = counts(at, included);
    if (included)
      hash = (hash ^ (unsigned char)*at) * 16777619U;
  }
  return hash;
}

// Only the key of a section starts a line with a letter.
static bool is_in_equations(const char *line, bool last_was) {
  static const char *const sections[] = {"constants:",  "freestream:", "discretization:", "gas:",
                                         "turbulence:", "boundaries:", "source:",         NULL};
  return *line >= 'a' && *line <= 'z' ? starts_with_any(line, sections) : last_was;
}

static bool bears_on_results(const char *line, bool last_did) {
  (void)last_did;
  static const char *const limits[] = {"  wall_limit:", "  max_iterations:", "  directory:", NULL};
  return !starts_with_any(line, limits);
}

uint32_t mf_deck_equations_checksum(const mf_deck *deck) {
  return checksum(deck, is_in_equations);
}

uint32_t mf_deck_results_checksum(const mf_deck *deck) {
  return checksum(deck, bears_on_results);
}
