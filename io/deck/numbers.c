#include <limits.h>
#include <math.h>
#include <string.h>

#include "io/deck/freestream.h"
#include "io/deck/values.h"

static const double origin[3] = {0};

static mf_deck_record *add_record(mf_reader *reader) {
  mf_deck_record *record = MF_ALLOCATE(&reader->deck->pool, mf_deck_record, 1);
  if (record) {
    *(reader->last_record ? &reader->last_record->next : &reader->deck->records) = record;
    reader->last_record = record;
  }
  return record;
}

static double constant_value(const mf_expression *expression) {
  return mf_expression_evaluate(expression, origin, 0);
}

// The value as a message shows it: "-3", or "a - 4 = -3".
static mf_phrase show(const mf_deck_node *node, double value) {
  mf_phrase phrase = {0};
  mf_phrase_append(&phrase, "%.60s", node->text);
  if (node->text[strspn(node->text, "+-.0123456789eE")])
    mf_phrase_append(&phrase, " = %.10g", value);
  return phrase;
}

static bool check_value(const mf_item *item, double value) {
  mf_deck_node *node = item->node;
  if (isnan(value) && item->reader->has_faulty_constant) {
    node->faulty = true;
    return mf_item_is_readable(item);
  }
  if (!isfinite(value))
    return mf_reader_reject(item->reader, node, "must be finite, but '%.60s' is %s", node->text,
                            isnan(value) ? "not a number" : "infinite");
  const mf_range *range = item->key->range;
  if (range && !(range->open ? value > range->low && value < range->high
                             : value >= range->low && value <= range->high))
    return mf_reader_reject(item->reader, node, "must be %s, but is %s",
                            mf_range_describe(range).text, show(node, value).text);
  return true;
}

// The deck owns the result. Null after a mistake, which a constant out of the key's range is too.
static mf_expression *read_expression(const mf_item *item) {
  mf_reader *reader = item->reader;
  mf_deck_node *node = item->node;
  if (!mf_item_is_readable(item))
    return NULL;
  if (node->kind != MF_NODE_SCALAR || !*node->text) {
    mf_reader_reject_kind(reader, node, "a number or an expression");
    return NULL;
  }
  mf_deck_record *record = add_record(reader);
  if (!record)
    return NULL;
  record->place = node->place;
  const mf_constants constants = reader->deck->constants;
  mf_error error;
  const mf_status status =
      item->key->sees_state
          ? mf_expression_create_with_state(node->text, constants, &record->expression, &error)
          : mf_expression_create(node->text, constants, &record->expression, &error);
  if (status == MF_BAD_INPUT)
    mf_reader_reject(reader, node, "in '%.60s%s': %s", node->text,
                     strlen(node->text) > 60 ? "..." : "", error.text);
  else if (status != MF_OK)
    reader->deck->pool.failed = true;
  mf_expression *expression = record->expression;
  if (expression && mf_expression_is_constant(expression))
    return check_value(item, constant_value(expression)) ? expression : NULL;
  return expression;
}

static bool read_number(const mf_item *item, double *value) {
  const mf_expression *expression = read_expression(item);
  if (!expression)
    return false;
  if (!mf_expression_is_constant(expression))
    return mf_reader_reject(item->reader, item->node,
                            "must be a constant, but '%.60s' depends on x, y, z or t",
                            item->node->text);
  *value = constant_value(expression);
  return true;
}

// Round-off is forgiven, as in 0.3/0.1.
static void convert_to_integer(const mf_item *item, double real, int *value) {
  if (fabs(real) > INT_MAX)
    mf_reader_reject(item->reader, item->node, "must be at most %d, but is %s", INT_MAX,
                     show(item->node, real).text);
  else if (fabs(real - round(real)) > 1e-12 * fabs(real))
    mf_reader_reject(item->reader, item->node, "must be a whole number, but is %s",
                     show(item->node, real).text);
  else
    *value = (int)round(real);
}

void mf_numbers_read_real(const mf_item *item, double *value) {
  read_number(item, value);
}

void mf_numbers_read_integer(const mf_item *item, int *value) {
  double real = 0;
  if (read_number(item, &real))
    convert_to_integer(item, real, value);
}

void mf_numbers_read_field(const mf_item *item, mf_expression **field) {
  mf_expression *expression = read_expression(item);
  const bool is_steady = item->key->type == MF_KEY_REGION || item->key->type == MF_KEY_SUBDIVISIONS;
  if (is_steady && mf_expression_depends_on_time(expression))
    mf_reader_reject(item->reader, item->node, "may depend on x, y and z, but not on t");
  else
    *field = expression;
}

// Whether some comma stands between digits with no space, while another has a space.
static bool has_decimal_comma(const mf_deck_node *list) {
  bool tight = false, spaced = false;
  for (const mf_deck_node *node = list->first; node && node->next; node = node->next) {
    const char *after = node->next->text;
    const bool is_fraction = strspn(after, "0123456789") && strcmp(after, "0") != 0;
    tight |= node->next->tight && mf_deck_node_is_digits(node) && is_fraction;
    spaced |= !node->next->tight;
  }
  return tight && spaced;
}

static bool has_vector_shape(const mf_item *item) {
  mf_deck_node *list = item->node;
  if (list->kind != MF_NODE_LIST)
    return mf_reader_reject_kind(item->reader, list, "a vector, such as [1, 1, 1]");
  if (list->count == 2 || list->count == 3)
    return true;
  return mf_reader_reject(
      item->reader, list, "a vector has 3 entries, or 2 on a 2-D mesh, but this has %d%s",
      list->count, has_decimal_comma(list) ? "; write a decimal point, not a decimal comma" : "");
}

// Returns the count of the entries, or 0 if any is faulty.
static int record_vector(const mf_item *item, bool leaves_plane) {
  for (const mf_deck_node *node = item->node->first; node; node = node->next)
    if (node->faulty)
      return 0;
  mf_deck_record *record = item->key->type == MF_KEY_COUNTS ? NULL : add_record(item->reader);
  if (record)
    *record = (mf_deck_record){.place = item->node->place,
                               .count = item->node->count,
                               .leaves_plane = leaves_plane,
                               .has_decimal_comma = has_decimal_comma(item->node)};
  return item->node->count;
}

void mf_numbers_read_vector(const mf_item *item, mf_deck_vector *vector) {
  if (!has_vector_shape(item))
    return;
  int index = 0;
  for (mf_deck_node *node = item->node->first; node; node = node->next, index++) {
    const mf_item entry = mf_item_entry(item, node, index);
    if (item->key->type == MF_KEY_COUNTS) {
      int count = 0;
      mf_numbers_read_integer(&entry, &count);
      vector->entries[index] = count;
    } else
      read_number(&entry, &vector->entries[index]);
  }
  vector->count = record_vector(item, vector->entries[2] != 0);
}

void mf_numbers_read_vector_field(const mf_item *item, mf_deck_vector_field *vector) {
  if (!has_vector_shape(item))
    return;
  int index = 0;
  for (mf_deck_node *node = item->node->first; node; node = node->next, index++) {
    const mf_item entry = mf_item_entry(item, node, index);
    vector->entries[index] = read_expression(&entry);
  }
  vector->count = record_vector(item, !mf_expression_is_zero(vector->entries[2]));
}

static bool is_repeated(const mf_item *map, mf_deck_node *entry) {
  const mf_deck_node *first = mf_deck_node_find(map->node, entry->key);
  if (first != entry)
    mf_reader_reject(map->reader, entry, "is given twice, first on line %d", first->place.line);
  return first != entry;
}

static void read_constant(const mf_item *map, mf_deck_node *node) {
  const mf_item entry = mf_item_entry(map, node, 0);
  mf_constants *constants = map->target;
  double value = NAN;
  map->reader->has_faulty_constant |= !read_number(&entry, &value);
  constants->items[constants->count++] = (mf_constant){node->key, value};
}

// Whether it uses a name of the freestream that no earlier constant has, or one that waits.
static bool must_wait(const mf_deck_node *map, const mf_deck_node *node) {
  for (int i = 0; i < mf_freestream_name_count; i++) {
    const mf_deck_node *own = map->first;
    while (own != node && !mf_spelling_same_but_case(own->key, mf_freestream_names[i]))
      own = own->next;
    if (own == node && mf_spelling_has_word(node->text, mf_freestream_names[i]))
      return true;
  }
  for (const mf_deck_node *earlier = map->first; earlier != node; earlier = earlier->next)
    if (earlier->waits && mf_spelling_has_word(node->text, earlier->key))
      return true;
  return false;
}

void mf_numbers_read_constants(const mf_item *item, mf_constants *constants) {
  mf_reader *reader = item->reader;
  if (item->node->kind != MF_NODE_MAP) {
    mf_reader_reject_kind(reader, item->node, "a map of name: value");
    return;
  }
  constants->items = MF_ALLOCATE(&reader->deck->pool, mf_constant,
                                 (size_t)item->node->count + mf_freestream_name_count);
  reader->constants = *item;
  for (mf_deck_node *node = item->node->first; node && constants->items; node = node->next) {
    mf_item_entry(item, node, 0);
    mf_error error;
    if (mf_constant_check_name(node->key, &error) != MF_OK)
      mf_reader_reject(reader, node, "%s", error.text);
    else if (!is_repeated(item, node)) {
      node->waits = must_wait(item->node, node);
      if (!node->waits)
        read_constant(item, node);
    }
  }
}

void mf_numbers_read_waiting_constants(mf_reader *reader) {
  const mf_item *map = &reader->constants;
  for (mf_deck_node *node = map->node ? map->node->first : NULL; node; node = node->next)
    if (node->waits)
      read_constant(map, node);
}

static void read_subdivisions_by_block(const mf_item *item, mf_deck_subdivisions *subdivisions) {
  mf_pool *pool = &item->reader->deck->pool;
  mf_deck_node *map = item->node;
  for (mf_deck_node *node = map->first; node; node = node->next)
    if (mf_spelling_same(node->key, "default"))
      node->key = "default";
  if (!mf_deck_node_find(map, "default")) {
    mf_deck_node *assumed =
        mf_deck_node_create(pool, MF_NODE_SCALAR, item->key->fallback, map->place);
    if (!assumed)
      return;
    assumed->key = "default";
    mf_deck_node_append(map, assumed);
  }
  subdivisions->blocks = MF_ALLOCATE(pool, mf_deck_block_subdivisions, (size_t)map->count);
  for (mf_deck_node *node = map->first; node && subdivisions->blocks; node = node->next) {
    const mf_item entry = mf_item_entry(item, node, 0);
    int value = 0;
    if (!is_repeated(item, node))
      mf_numbers_read_integer(&entry, &value);
    if (strcmp(node->key, "default") == 0)
      subdivisions->value = value;
    else if (value > 0)
      subdivisions->blocks[subdivisions->block_count++] =
          (mf_deck_block_subdivisions){{node->place, node->key}, value};
  }
}

void mf_numbers_read_subdivisions(const mf_item *item, mf_deck_subdivisions *subdivisions) {
  const mf_deck_node *node = item->node;
  if (node->kind == MF_NODE_MAP && !(node->first && strchr(node->first->key, '?'))) {
    read_subdivisions_by_block(item, subdivisions);
    return;
  }
  mf_expression *expression = NULL;
  mf_numbers_read_field(item, &expression);
  if (!mf_expression_is_constant(expression))
    subdivisions->expression = expression;
  else if (expression)
    convert_to_integer(item, constant_value(expression), &subdivisions->value);
}
