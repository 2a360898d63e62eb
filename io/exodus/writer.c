#include "io/exodus/writer.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

// Longest texts in bytes. In the file each has one more, and is padded with nulls.
enum { word_length = 32, line_length = 80, kind_count = 3 };

// What netCDF calls the parts of each kind of entity. The last two are followed by its number.
static const struct {
  const char *count, *ids, *statuses, *names, *size, *entries;
} kinds[kind_count] = {[MF_EXODUS_BLOCKS] = {"num_el_blk", "eb_prop1", "eb_status", "eb_names",
                                             "num_el_in_blk", "connect"},
                       [MF_EXODUS_SIDE_SETS] = {"num_side_sets", "ss_prop1", "ss_status",
                                                "ss_names", "num_side_ss", "elem_ss"},
                       [MF_EXODUS_NODE_SETS] = {"num_node_sets", "ns_prop1", "ns_status",
                                                "ns_names", "num_nod_ns", "node_ns"}};

typedef struct {
  mf_netcdf *file;
  const mf_exodus_outline *outline;
  nc_type integer, real;
  int time, name; // dimensions
} definer;

mf_netcdf_name mf_exodus_coordinate(int axis) {
  return mf_netcdf_name_of("coord%c", 'x' + axis);
}

mf_netcdf_name mf_exodus_nodal_values(int variable) {
  return mf_netcdf_name_of("vals_nod_var%d", variable + 1);
}

mf_netcdf_name mf_exodus_cell_values(int variable, int block) {
  return mf_netcdf_name_of("vals_elem_var%deb%d", variable + 1, block + 1);
}

static mf_netcdf_name numbered(const char *stem, int index) {
  return mf_netcdf_name_of("%s%d", stem, index + 1);
}

mf_netcdf_name mf_exodus_entries(mf_exodus_kind kind, int index) {
  return numbered(kinds[kind].entries, index);
}

mf_netcdf_name mf_exodus_sides(int set) {
  return numbered("side_ss", set);
}

size_t mf_exodus_fit(const char *text, size_t length, size_t limit) {
  if (length <= limit)
    return length;
  size_t kept = limit;
  while (kept > limit - 3 && (text[kept] & 0xc0) == 0x80)
    kept--;
  return kept;
}

// Takes one record's worth from *text. A line that goes on in the next record ends in a backslash.
static bool next_record(const char **text, char record[line_length + 1]) {
  if (!*text || !**text)
    return false;
  const size_t length = strcspn(*text, "\n");
  const size_t taken =
      length <= line_length ? length : mf_exodus_fit(*text, length, line_length - 1);
  memset(record, 0, line_length + 1);
  memcpy(record, *text, taken);
  if (taken < length)
    record[taken] = '\\';
  *text += taken + ((*text)[taken] == '\n');
  return true;
}

// ---- Definitions

// The container that every reader knows has 32-bit integers and less than 4 GiB in a variable.
static bool needs_cdf5(const mf_exodus_outline *outline) {
  const mf_global most_bytes = UINT32_MAX - 3;
  mf_global connectivity = 0;
  bool fits = !outline->has_wide_element_ids;
  for (int kind = 0; kind < kind_count; kind++)
    for (int i = 0; i < outline->entities[kind].count; i++) {
      const mf_exodus_entity *entity = &outline->entities[kind].items[i];
      connectivity += entity->size * entity->node_count;
      fits = fits && entity->id >= INT32_MIN && entity->id <= INT32_MAX;
    }
  return !fits || 8 * outline->node_count > most_bytes || 4 * connectivity > most_bytes;
}

static size_t longer(size_t length, const char *name) {
  const size_t own = strnlen(name, MF_EXODUS_NAME_BYTES);
  return own > length ? own : length;
}

static size_t longest_name(const mf_exodus_outline *outline) {
  size_t length = word_length;
  for (int kind = 0; kind < kind_count; kind++)
    for (int i = 0; i < outline->entities[kind].count; i++)
      length = longer(length, outline->entities[kind].items[i].name);
  for (int v = 0; v < outline->nodal.count; v++)
    length = longer(length, outline->nodal.names[v]);
  for (int v = 0; v < outline->cell.count; v++)
    length = longer(length, outline->cell.names[v]);
  return length;
}

static void define_records(mf_netcdf *file, const char *info) {
  int qa[3];
  qa[0] = mf_netcdf_add_dimension(file, "num_qa_rec", 1);
  qa[1] = mf_netcdf_add_dimension(file, "four", 4);
  qa[2] = mf_netcdf_add_dimension(file, "len_string", word_length + 1);
  mf_netcdf_add_array(file, "qa_records", NC_CHAR, 3, qa);
  const int line = mf_netcdf_add_dimension(file, "len_line", line_length + 1);
  size_t count = 0;
  for (char record[line_length + 1]; next_record(&info, record);)
    count++;
  if (count > 0)
    mf_netcdf_add_variable(file, "info_records", NC_CHAR,
                           mf_netcdf_add_dimension(file, "num_info", count), line);
}

static void define_nodes(const definer *d) {
  mf_netcdf *file = d->file;
  const mf_exodus_outline *outline = d->outline;
  const int space = mf_netcdf_add_dimension(file, "num_dim", outline->dimension);
  const int nodes = mf_netcdf_add_dimension(file, "num_nodes", outline->node_count);
  mf_netcdf_add_variable(file, "coor_names", NC_CHAR, space, d->name);
  for (int k = 0; k < outline->dimension; k++)
    mf_netcdf_add_variable(file, mf_exodus_coordinate(k).text, d->real, nodes, -1);
  if (outline->nodal.count > 0)
    mf_netcdf_add_variable(file, "name_nod_var", NC_CHAR,
                           mf_netcdf_add_dimension(file, "num_nod_var", outline->nodal.count),
                           d->name);
  for (int v = 0; v < outline->nodal.count; v++)
    mf_netcdf_add_variable(file, mf_exodus_nodal_values(v).text, d->real, d->time, nodes);
}

static void define_entity(const definer *d, mf_exodus_kind kind, int index) {
  mf_netcdf *file = d->file;
  const mf_exodus_entity *entity = &d->outline->entities[kind].items[index];
  const bool is_block = kind == MF_EXODUS_BLOCKS;
  const int rows =
      mf_netcdf_add_dimension(file, numbered(kinds[kind].size, index).text, entity->size);
  const int columns = is_block
                          ? mf_netcdf_add_dimension(file, numbered("num_nod_per_el", index).text,
                                                    entity->node_count)
                          : -1;
  const int entries =
      mf_netcdf_add_variable(file, mf_exodus_entries(kind, index).text, d->integer, rows, columns);
  if (is_block)
    mf_netcdf_set_text(file, entries, "elem_type", entity->type);
  for (int v = 0; is_block && v < d->outline->cell.count; v++)
    mf_netcdf_add_variable(file, mf_exodus_cell_values(v, index).text, d->real, d->time, rows);
  if (kind == MF_EXODUS_SIDE_SETS)
    mf_netcdf_add_variable(file, mf_exodus_sides(index).text, d->integer, rows, -1);
}

// Returns the dimension that counts them.
static int define_entities(const definer *d, mf_exodus_kind kind) {
  const mf_exodus_entities *list = &d->outline->entities[kind];
  if (list->count == 0)
    return -1;
  const int all = mf_netcdf_add_dimension(d->file, kinds[kind].count, list->count);
  const int ids = mf_netcdf_add_variable(d->file, kinds[kind].ids, d->integer, all, -1);
  mf_netcdf_set_text(d->file, ids, "name", "ID");
  mf_netcdf_add_variable(d->file, kinds[kind].statuses, NC_INT, all, -1);
  mf_netcdf_add_variable(d->file, kinds[kind].names, NC_CHAR, all, d->name);
  for (int i = 0; i < list->count; i++)
    if (list->items[i].size > 0)
      define_entity(d, kind, i);
  return all;
}

static void define_elements(const definer *d) {
  mf_netcdf *file = d->file;
  const mf_exodus_outline *outline = d->outline;
  mf_global count = 0;
  for (int b = 0; b < outline->entities[MF_EXODUS_BLOCKS].count; b++)
    count += outline->entities[MF_EXODUS_BLOCKS].items[b].size;
  const int elements = mf_netcdf_add_dimension(file, "num_elem", count);
  const int blocks = define_entities(d, MF_EXODUS_BLOCKS);
  if (outline->has_element_ids)
    mf_netcdf_add_variable(file, MF_EXODUS_ELEMENT_IDS, d->integer, elements, -1);
  if (outline->cell.count == 0)
    return;
  const int variables = mf_netcdf_add_dimension(file, "num_elem_var", outline->cell.count);
  mf_netcdf_add_variable(file, "name_elem_var", NC_CHAR, variables, d->name);
  mf_netcdf_add_variable(file, "elem_var_tab", NC_INT, blocks, variables);
}

void mf_exodus_define(mf_netcdf *file, const char *path, const mf_exodus_outline *outline) {
  enum { all_integers_are_wide = 0x1c00 }; // maps, ids and bulk data
  const bool wide = needs_cdf5(outline);
  const size_t longest = longest_name(outline);
  mf_netcdf_create(file, path, wide ? NC_64BIT_DATA : NC_64BIT_OFFSET);
  mf_netcdf_set_text(file, NC_GLOBAL, "title", outline->title);
  mf_netcdf_set_number(file, "api_version", NC_FLOAT, 6.02);
  mf_netcdf_set_number(file, "version", NC_FLOAT, 6.02);
  mf_netcdf_set_number(file, "floating_point_word_size", NC_INT,
                       outline->single ? sizeof(float) : sizeof(double));
  mf_netcdf_set_number(file, "file_size", NC_INT, 1); // each coordinate is a variable of its own
  mf_netcdf_set_number(file, "maximum_name_length", NC_INT, (double)longest);
  mf_netcdf_set_number(file, "int64_status", NC_INT, wide ? all_integers_are_wide : 0);
  definer d = {.file = file,
               .outline = outline,
               .integer = wide ? NC_INT64 : NC_INT,
               .real = outline->single ? NC_FLOAT : NC_DOUBLE};
  d.time = mf_netcdf_add_dimension(file, "time_step", NC_UNLIMITED);
  d.name = mf_netcdf_add_dimension(file, "len_name", longest + 1);
  mf_netcdf_add_variable(file, MF_EXODUS_TIMES, d.real, d.time, -1);
  define_records(file, outline->info);
  define_nodes(&d);
  define_elements(&d);
  define_entities(&d, MF_EXODUS_SIDE_SETS);
  define_entities(&d, MF_EXODUS_NODE_SETS);
}

// ---- Values

// The whole row of `width` bytes: what is left unwritten may hold anything.
static void put_name(mf_netcdf *file, size_t width, const char *variable, int index,
                     const char *name) {
  char row[MF_EXODUS_NAME_BYTES + 1] = "";
  snprintf(row, sizeof row, "%.*s", (int)mf_exodus_fit(name, strlen(name), sizeof row - 1), name);
  mf_netcdf_put_text(file, mf_netcdf_variable(file, variable),
                     (mf_netcdf_slab){{index}, {1, width}}, row);
}

static void put_integer(mf_netcdf *file, const char *variable, int index, long long value) {
  mf_netcdf_put_integers(file, mf_netcdf_variable(file, variable), (mf_netcdf_slab){{index}, {1}},
                         &value);
}

static void put_records(mf_netcdf *file, const mf_exodus_outline *outline) {
  char qa[4][word_length + 1] = {"macroflow"};
  strncpy(qa[1], outline->version, word_length);
  const time_t now = time(NULL);
  struct tm local;
  if (localtime_r(&now, &local)) {
    strftime(qa[2], sizeof qa[2], "%Y-%m-%d", &local);
    strftime(qa[3], sizeof qa[3], "%H:%M:%S", &local);
  }
  mf_netcdf_put_text(file, mf_netcdf_variable(file, "qa_records"),
                     (mf_netcdf_slab){{0}, {1, 4, word_length + 1}}, (const char *)qa);
  const char *info = outline->info;
  char record[line_length + 1];
  for (size_t i = 0; next_record(&info, record); i++)
    mf_netcdf_put_text(file, mf_netcdf_variable(file, "info_records"),
                       (mf_netcdf_slab){{i}, {1, sizeof record}}, record);
}

static void put_entities(mf_netcdf *file, size_t width, const mf_exodus_outline *outline,
                         mf_exodus_kind kind) {
  for (int i = 0; i < outline->entities[kind].count; i++) {
    const mf_exodus_entity *entity = &outline->entities[kind].items[i];
    put_name(file, width, kinds[kind].names, i, entity->name);
    put_integer(file, kinds[kind].ids, i, entity->id);
    put_integer(file, kinds[kind].statuses, i, entity->size > 0);
    for (int v = 0; kind == MF_EXODUS_BLOCKS && v < outline->cell.count; v++)
      mf_netcdf_put_integers(file, mf_netcdf_variable(file, "elem_var_tab"),
                             (mf_netcdf_slab){{i, v}, {1, 1}}, &(long long){entity->size > 0});
  }
}

void mf_exodus_put_outline(mf_netcdf *file, const mf_exodus_outline *outline) {
  const size_t width = longest_name(outline) + 1;
  mf_netcdf_end_definitions(file);
  put_records(file, outline);
  for (int k = 0; k < outline->dimension; k++)
    put_name(file, width, "coor_names", k, mf_netcdf_name_of("%c", 'x' + k).text);
  for (int v = 0; v < outline->nodal.count; v++)
    put_name(file, width, "name_nod_var", v, outline->nodal.names[v]);
  for (int v = 0; v < outline->cell.count; v++)
    put_name(file, width, "name_elem_var", v, outline->cell.names[v]);
  for (int kind = 0; kind < kind_count; kind++)
    put_entities(file, width, outline, kind);
}
