#include "io/output/exodus_model.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

// Longest texts in bytes. In the file each has one more, and is padded with nulls.
enum { word_length = 32, line_length = 80, name_length = 255 };

static const char *const cell_variables[] = {[MF_EXODUS_MACRO_ELEMENT] = "macro_element",
                                             [MF_EXODUS_SUBDIVISIONS] = "subdivisions",
                                             [MF_EXODUS_RANK] = "rank",
                                             [MF_EXODUS_INDICATOR] = "error_indicator"};

// The netCDF variables that describe all blocks, or all side sets.
typedef struct {
  const char *count, *ids, *statuses, *names;
} entity_kind;

static const entity_kind blocks = {"num_el_blk", "eb_prop1", "eb_status", "eb_names"};
static const entity_kind side_sets = {"num_side_sets", "ss_prop1", "ss_status", "ss_names"};

typedef struct {
  mf_netcdf *file;
  nc_type integer;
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

// At most `limit` of the `length` bytes, and no part of a UTF-8 character without the rest.
static size_t fit(const char *text, size_t length, size_t limit) {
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
  const size_t taken = length <= line_length ? length : fit(*text, length, line_length - 1);
  memset(record, 0, line_length + 1);
  memcpy(record, *text, taken);
  if (taken < length)
    record[taken] = '\\';
  *text += taken + ((*text)[taken] == '\n');
  return true;
}

// The side sets and then the blocks, as one list.
static mf_block entity(const mf_mesh *mesh, int index) {
  if (index >= mesh->side_set_count)
    return mesh->blocks[index - mesh->side_set_count];
  return (mf_block){.id = mesh->side_sets[index].id, .name = mesh->side_sets[index].name};
}

// The container that every reader knows has 32-bit integers and less than 4 GiB in a variable.
static bool needs_cdf5(const mf_plot_mesh *plot) {
  const mf_mesh *mesh = plot->distribution.mesh;
  const mf_global most_bytes = UINT32_MAX - 3;
  bool fits = 8 * mf_plot_mesh_node_count(plot) <= most_bytes &&
              16 * mf_plot_mesh_cell_count(plot) <= most_bytes;
  for (int i = 0; i < mesh->side_set_count + mesh->block_count; i++)
    fits = fits && entity(mesh, i).id >= INT32_MIN && entity(mesh, i).id <= INT32_MAX;
  return !fits;
}

static int folded(char c) {
  return c == ' ' ? '_' : tolower((unsigned char)c);
}

static bool names_clash(const char *a, const char *b) {
  int i = 0;
  while (i < name_length && a[i] && folded(a[i]) == folded(b[i]))
    i++;
  return i > 0 && (i == name_length || a[i] == b[i]);
}

// ParaView refuses a file in which two entities have names that fold to the same, so the later
// one's gains its kind and id.
static const char *unique_name(const mf_mesh *mesh, int index, char buffer[name_length + 1]) {
  enum { suffix_length = 32 };
  const mf_block own = entity(mesh, index);
  for (int earlier = 0; earlier < index; earlier++)
    if (names_clash(own.name, entity(mesh, earlier).name)) {
      snprintf(buffer, name_length + 1, "%.*s (%s %" PRId64 ")",
               (int)fit(own.name, strlen(own.name), name_length - suffix_length), own.name,
               index < mesh->side_set_count ? "side set" : "block", own.id);
      return buffer;
    }
  return own.name;
}

static size_t longer(size_t length, const char *name) {
  const size_t own = strnlen(name, name_length);
  return own > length ? own : length;
}

static size_t longest_name(const mf_solution_options *options) {
  const mf_mesh *mesh = options->distribution.mesh;
  size_t length = word_length;
  char buffer[name_length + 1];
  for (int i = 0; i < mesh->side_set_count + mesh->block_count; i++)
    length = longer(length, unique_name(mesh, i, buffer));
  for (int v = 0; v < options->variable_count; v++)
    length = longer(length, options->variables[v]);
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

static void define_nodes(const definer *d, const mf_plot_mesh *plot, int variable_count) {
  mf_netcdf *file = d->file;
  const int dimension = plot->distribution.mesh->dimension;
  const int space = mf_netcdf_add_dimension(file, "num_dim", dimension);
  const int nodes = mf_netcdf_add_dimension(file, "num_nodes", mf_plot_mesh_node_count(plot));
  mf_netcdf_add_variable(file, "coor_names", NC_CHAR, space, d->name);
  for (int k = 0; k < dimension; k++)
    mf_netcdf_add_variable(file, mf_exodus_coordinate(k).text, NC_DOUBLE, nodes, -1);
  if (variable_count > 0)
    mf_netcdf_add_variable(file, "name_nod_var", NC_CHAR,
                           mf_netcdf_add_dimension(file, "num_nod_var", variable_count), d->name);
  for (int v = 0; v < variable_count; v++)
    mf_netcdf_add_variable(file, mf_exodus_nodal_values(v).text, NC_DOUBLE, d->time, nodes);
}

static int define_entities(const definer *d, const entity_kind *kind, int count) {
  const int all = mf_netcdf_add_dimension(d->file, kind->count, count);
  const int ids = mf_netcdf_add_variable(d->file, kind->ids, d->integer, all, -1);
  mf_netcdf_set_text(d->file, ids, "name", "ID");
  mf_netcdf_add_variable(d->file, kind->statuses, NC_INT, all, -1);
  mf_netcdf_add_variable(d->file, kind->names, NC_CHAR, all, d->name);
  return all;
}

static void define_blocks(const definer *d, const mf_plot_mesh *plot, int variable_count) {
  mf_netcdf *file = d->file;
  const mf_mesh *mesh = plot->distribution.mesh;
  mf_netcdf_add_dimension(file, "num_elem", mf_plot_mesh_cell_count(plot));
  const int all = define_entities(d, &blocks, mesh->block_count);
  const int variables = mf_netcdf_add_dimension(file, "num_elem_var", variable_count);
  mf_netcdf_add_variable(file, "name_elem_var", NC_CHAR, variables, d->name);
  mf_netcdf_add_variable(file, "elem_var_tab", NC_INT, all, variables);
  for (int b = 0; b < mesh->block_count; b++) {
    const mf_global size = mf_plot_mesh_block_size(plot, b);
    if (size == 0)
      continue;
    const int cells = mf_netcdf_add_dimension(file, numbered("num_el_in_blk", b).text, size);
    const int corners =
        mf_netcdf_add_dimension(file, numbered("num_nod_per_el", b).text, mesh->dimension + 1);
    const int connect =
        mf_netcdf_add_variable(file, numbered("connect", b).text, d->integer, cells, corners);
    mf_netcdf_set_text(file, connect, "elem_type", mesh->dimension == 3 ? "TETRA4" : "TRI3");
    for (int v = 0; v < variable_count; v++)
      mf_netcdf_add_variable(file, mf_exodus_cell_values(v, b).text, NC_DOUBLE, d->time, cells);
  }
}

static void define_side_sets(const definer *d, const mf_plot_mesh *plot) {
  const int count = plot->distribution.mesh->side_set_count;
  if (count > 0)
    define_entities(d, &side_sets, count);
  for (int s = 0; s < count; s++) {
    const mf_global size = mf_plot_mesh_side_set_size(plot, s);
    if (size == 0)
      continue;
    const int sides = mf_netcdf_add_dimension(d->file, numbered("num_side_ss", s).text, size);
    mf_netcdf_add_variable(d->file, numbered("elem_ss", s).text, d->integer, sides, -1);
    mf_netcdf_add_variable(d->file, numbered("side_ss", s).text, d->integer, sides, -1);
  }
}

void mf_exodus_define(mf_netcdf *file, const char *path, const mf_plot_mesh *plot,
                      const mf_solution_options *options) {
  enum { all_integers_are_wide = 0x1c00 }; // maps, ids and bulk data
  const bool wide = needs_cdf5(plot);
  const size_t longest = longest_name(options);
  mf_netcdf_create(file, path, wide ? NC_64BIT_DATA : NC_64BIT_OFFSET);
  mf_netcdf_set_text(file, NC_GLOBAL, "title", "macroflow solution");
  mf_netcdf_set_number(file, "api_version", NC_FLOAT, 6.02);
  mf_netcdf_set_number(file, "version", NC_FLOAT, 6.02);
  mf_netcdf_set_number(file, "floating_point_word_size", NC_INT, sizeof(double));
  mf_netcdf_set_number(file, "file_size", NC_INT, 1); // each coordinate is a variable of its own
  mf_netcdf_set_number(file, "maximum_name_length", NC_INT, (double)longest);
  mf_netcdf_set_number(file, "int64_status", NC_INT, wide ? all_integers_are_wide : 0);
  definer d = {.file = file, .integer = wide ? NC_INT64 : NC_INT};
  d.time = mf_netcdf_add_dimension(file, "time_step", NC_UNLIMITED);
  d.name = mf_netcdf_add_dimension(file, "len_name", longest + 1);
  mf_netcdf_add_variable(file, MF_EXODUS_TIMES, NC_DOUBLE, d.time, -1);
  define_records(file, options->info);
  define_nodes(&d, plot, options->variable_count);
  define_blocks(&d, plot, mf_exodus_cell_variable_count(options->indicators));
  define_side_sets(&d, plot);
}

// What is never written in a new file reads as nulls, which pad the name.
static void put_name(mf_netcdf *file, const char *variable, int index, const char *name) {
  const mf_netcdf_slab slab = {{index}, {1, fit(name, strlen(name), name_length)}};
  mf_netcdf_put_text(file, mf_netcdf_variable(file, variable), slab, name);
}

static void put_integer(mf_netcdf *file, const char *variable, int index, long long value) {
  mf_netcdf_put_integers(file, mf_netcdf_variable(file, variable), (mf_netcdf_slab){{index}, {1}},
                         &value);
}

static void put_records(mf_netcdf *file, const mf_solution_options *options) {
  char qa[4][word_length + 1] = {"macroflow"};
  strncpy(qa[1], options->version, word_length);
  const time_t now = time(NULL);
  struct tm local;
  if (localtime_r(&now, &local)) {
    strftime(qa[2], sizeof qa[2], "%Y-%m-%d", &local);
    strftime(qa[3], sizeof qa[3], "%H:%M:%S", &local);
  }
  mf_netcdf_put_text(file, mf_netcdf_variable(file, "qa_records"),
                     (mf_netcdf_slab){{0}, {1, 4, word_length + 1}}, (const char *)qa);
  const char *info = options->info;
  char record[line_length + 1];
  for (size_t i = 0; next_record(&info, record); i++)
    mf_netcdf_put_text(file, mf_netcdf_variable(file, "info_records"),
                       (mf_netcdf_slab){{i}, {1, sizeof record}}, record);
}

static void put_names(mf_netcdf *file, const mf_solution_options *options) {
  const mf_mesh *mesh = options->distribution.mesh;
  char buffer[name_length + 1];
  for (int s = 0; s < mesh->side_set_count; s++)
    put_name(file, side_sets.names, s, unique_name(mesh, s, buffer));
  for (int b = 0; b < mesh->block_count; b++)
    put_name(file, blocks.names, b, unique_name(mesh, mesh->side_set_count + b, buffer));
  for (int k = 0; k < mesh->dimension; k++)
    put_name(file, "coor_names", k, mf_netcdf_name_of("%c", 'x' + k).text);
  for (int v = 0; v < options->variable_count; v++)
    put_name(file, "name_nod_var", v, options->variables[v]);
  for (int v = 0; v < mf_exodus_cell_variable_count(options->indicators); v++)
    put_name(file, "name_elem_var", v, cell_variables[v]);
}

static void put_block(mf_netcdf *file, const mf_plot_mesh *plot, int block, int variable_count,
                      long long *scratch) {
  const mf_mesh *mesh = plot->distribution.mesh;
  const bool has_cells = mf_plot_mesh_block_size(plot, block) > 0;
  put_integer(file, blocks.ids, block, mesh->blocks[block].id);
  put_integer(file, blocks.statuses, block, has_cells);
  for (int v = 0; v < variable_count; v++)
    mf_netcdf_put_integers(file, mf_netcdf_variable(file, "elem_var_tab"),
                           (mf_netcdf_slab){{block, v}, {1, 1}}, &(long long){has_cells});
  if (!has_cells)
    return;
  const int connect = mf_netcdf_variable(file, numbered("connect", block).text);
  mf_netcdf_slab slab = {.count = {0, mesh->dimension + 1}};
  for (mf_global e = plot->first_elements[block]; e < plot->first_elements[block + 1]; e++) {
    const mf_plot_pattern *pattern = mf_plot_mesh_pattern(plot, e);
    slab.count[0] = pattern->cell_count;
    for (size_t i = 0; i < slab.count[0] * slab.count[1]; i++)
      scratch[i] = plot->first_nodes[e] + pattern->corners[i] + 1;
    mf_netcdf_put_integers(file, connect, slab, scratch);
    slab.start[0] += slab.count[0];
  }
}

static void put_side_set(mf_netcdf *file, const mf_plot_mesh *plot, int index, long long *scratch) {
  static const int exodus_sides[4] = {2, 3, 1, 4}; // [the opposite corner], in 2-D and 3-D
  const mf_side_set *set = &plot->distribution.mesh->side_sets[index];
  put_integer(file, side_sets.ids, index, set->id);
  put_integer(file, side_sets.statuses, index, set->count > 0);
  // One list after the other, because netCDF buffers only one place in the file.
  for (int list = 0; list < 2 && set->count > 0; list++) {
    const int variable =
        mf_netcdf_variable(file, numbered(list ? "side_ss" : "elem_ss", index).text);
    mf_netcdf_slab slab = {0};
    for (const mf_mesh_side *side = set->sides; side < set->sides + set->count; side++) {
      const mf_plot_pattern *pattern = mf_plot_mesh_pattern(plot, side->element);
      const mf_plot_facet *facets = pattern->facets[side->side];
      for (int i = 0; i < pattern->facet_count; i++)
        scratch[i] = list ? exodus_sides[facets[i].side]
                          : plot->first_cells[side->element] + facets[i].cell + 1;
      slab.count[0] = pattern->facet_count;
      mf_netcdf_put_integers(file, variable, slab, scratch);
      slab.start[0] += slab.count[0];
    }
  }
}

void mf_exodus_put_model(mf_netcdf *file, const mf_plot_mesh *plot,
                         const mf_solution_options *options) {
  mf_netcdf_end_definitions(file);
  put_records(file, options);
  put_names(file, options);
  long long *scratch = calloc(plot->most_cells, 4 * sizeof *scratch);
  if (!scratch) {
    file->status = NC_ENOMEM;
    return;
  }
  for (int b = 0; b < plot->distribution.mesh->block_count; b++)
    put_block(file, plot, b, mf_exodus_cell_variable_count(options->indicators), scratch);
  for (int s = 0; s < plot->distribution.mesh->side_set_count; s++)
    put_side_set(file, plot, s, scratch);
  free(scratch);
}
