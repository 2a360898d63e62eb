#include "io/mesh/exodus_write.h"

#include <errno.h>
#include <exodusII.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "components/mesh/sets.h"
#include "io/mesh/notes.h"

enum { max_name = 255 };

// Blocks and sets get their ids last, and count from 1 until then: the library takes an id of 0 or
// -1 for one that is missing.
typedef struct {
  int count;
  long long *ids;
  char **names;
} catalogue;

typedef struct {
  mf_pool pool;
  const mf_grid *grid;
  int file;
  bool failed;
  int cause;                  // the errno of a write that the system refused, or 0
  const mf_grid_cell **order; // the cells by block and type, as the file has them
  int64_t *places;            // [cell]: in that order, from 1
  mf_mesh_side *matches;      // [facet]
  int64_t *scratch;           // room for the connectivity, or twice for any set
  double *coordinates[3];
  catalogue blocks, side_sets, node_sets;
} writer;

static void check(writer *to, int code) {
  to->failed |= code < 0;
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)
    to->cause = errno;
}

static int compare_kinds(const mf_grid_cell *a, const mf_grid_cell *b) {
  if (a->block != b->block)
    return a->block - b->block;
  return a->shape != b->shape ? (int)a->shape - (int)b->shape : a->node_count - b->node_count;
}

static int compare_cells(const void *left, const void *right) {
  const mf_grid_cell *a = *(const mf_grid_cell *const *)left,
                     *b = *(const mf_grid_cell *const *)right;
  const int kinds = compare_kinds(a, b);
  return kinds ? kinds : (a > b) - (a < b);
}

// How many cells from `first` on are of the same block and type.
static mf_global run_length(const writer *to, mf_global first) {
  mf_global end = first + 1;
  while (end < to->grid->cell_count && compare_kinds(to->order[first], to->order[end]) == 0)
    end++;
  return end - first;
}

static void name_type(const mf_grid_cell *cell, char type[MAX_STR_LENGTH]) {
  static const char *const stems[] = {"TRI", "QUAD", "TETRA", "PYRAMID", "WEDGE", "HEX"};
  snprintf(type, MAX_STR_LENGTH, "%s%d", stems[cell->shape], cell->node_count);
}

static catalogue create_catalogue(mf_pool *pool, mf_global capacity) {
  return (catalogue){0, MF_ALLOCATE(pool, long long, capacity),
                     MF_ALLOCATE(pool, char *, capacity)};
}

static void enter(writer *to, catalogue *list, mf_label label, const char *suffix) {
  char name[max_name + 1];
  snprintf(name, sizeof name, "%s%s%s", label.name, *suffix ? "_" : "", suffix);
  list->ids[list->count] = label.id;
  list->names[list->count++] = mf_pool_copy_string(&to->pool, name);
}

static void list_blocks(writer *to, mf_mesh_notes *notes) {
  const mf_grid *grid = to->grid;
  int64_t largest = 0;
  for (int b = 0; b < grid->blocks.count; b++)
    if (grid->blocks.items[b].id > largest && grid->blocks.items[b].id < INT64_MAX / 2)
      largest = grid->blocks.items[b].id;
  for (mf_global first = 0, count; first < grid->cell_count; first += count) {
    count = run_length(to, first);
    const int block = to->order[first]->block;
    const bool follows = first > 0 && to->order[first - 1]->block == block;
    const bool mixed =
        follows || (first + count < grid->cell_count && to->order[first + count]->block == block);
    const mf_label label = grid->blocks.items[block];
    char type[MAX_STR_LENGTH];
    name_type(to->order[first], type);
    enter(to, &to->blocks, (mf_label){follows ? ++largest : label.id, label.name},
          mixed && *label.name ? type : "");
    if (mixed)
      mf_mesh_note(notes, "block %s becomes one block for each of its element types",
                   mf_title_of(label.id, label.name).text);
  }
}

static mf_status prepare(writer *to, mf_mesh_notes *notes, mf_error *error) {
  const mf_grid *grid = to->grid;
  mf_pool *pool = &to->pool;
  to->order = MF_ALLOCATE(pool, const mf_grid_cell *, grid->cell_count);
  to->places = MF_ALLOCATE(pool, int64_t, grid->cell_count);
  to->matches = MF_ALLOCATE(pool, mf_mesh_side, grid->facet_count);
  to->scratch = MF_ALLOCATE(pool, int64_t,
                            grid->connectivity_count + 2 * grid->facet_count + grid->member_count);
  for (int k = 0; k < 3; k++)
    to->coordinates[k] = MF_ALLOCATE(pool, double, grid->node_count);
  to->blocks = create_catalogue(pool, grid->cell_count);
  to->side_sets = create_catalogue(pool, grid->side_sets.count);
  to->node_sets = create_catalogue(pool, grid->node_sets.count);
  if (pool->failed)
    return mf_error_no_memory(error, "the converted mesh");

  for (mf_global n = 0; n < grid->node_count; n++)
    for (int k = 0; k < 3; k++)
      to->coordinates[k][n] = grid->nodes[n][k];
  for (mf_global c = 0; c < grid->cell_count; c++)
    to->order[c] = &grid->cells[c];
  qsort(to->order, grid->cell_count, sizeof(const mf_grid_cell *), compare_cells);
  for (mf_global c = 0; c < grid->cell_count; c++)
    to->places[to->order[c] - grid->cells] = c + 1;
  list_blocks(to, notes);
  for (int i = 0; i < grid->side_sets.count; i++)
    enter(to, &to->side_sets, grid->side_sets.items[i], "");
  for (int i = 0; i < grid->node_sets.count; i++)
    enter(to, &to->node_sets, grid->node_sets.items[i], "");
  if (pool->failed)
    return mf_error_no_memory(error, "the converted mesh");
  return mf_grid_match_facets(grid, NULL, to->matches, error);
}

static bool needs_wide_ids(const writer *to) {
  const catalogue *lists[] = {&to->blocks, &to->side_sets, &to->node_sets};
  bool wide = false;
  for (mf_global c = 0; c < to->grid->cell_count; c++)
    wide |= to->grid->cells[c].id != (int32_t)to->grid->cells[c].id;
  for (int list = 0; list < 3; list++)
    for (int i = 0; i < lists[list]->count; i++)
      wide |= lists[list]->ids[i] != (int32_t)lists[list]->ids[i];
  return wide;
}

static void write_blocks(writer *to) {
  const mf_grid *grid = to->grid;
  mf_global first = 0;
  for (int b = 1; b <= to->blocks.count && !to->failed; b++) {
    const mf_global count = run_length(to, first);
    const int width = to->order[first]->node_count;
    char type[MAX_STR_LENGTH];
    name_type(to->order[first], type);
    for (mf_global c = 0; c < count; c++)
      for (int i = 0; i < width; i++)
        to->scratch[c * width + i] = grid->connectivity[to->order[first + c]->first + i] + 1;
    check(to, ex_put_block(to->file, EX_ELEM_BLOCK, b, type, count, width, 0, 0, 0));
    check(to, ex_put_conn(to->file, EX_ELEM_BLOCK, b, to->scratch, NULL, NULL));
    first += count;
  }
  for (mf_global c = 0; c < grid->cell_count; c++)
    to->scratch[c] = to->order[c]->id;
  check(to, ex_put_id_map(to->file, EX_ELEM_MAP, to->scratch));
}

// The entries are in the scratch array.
static void write_set(writer *to, ex_entity_type kind, int set, mf_global count,
                      const int64_t *sides) {
  check(to, ex_put_set_param(to->file, kind, set + 1, count, 0));
  if (count > 0)
    check(to, ex_put_set(to->file, kind, set + 1, to->scratch, sides));
}

static void write_sets(writer *to) {
  const mf_grid *grid = to->grid;
  int64_t *sides = to->scratch + grid->facet_count;
  for (int set = 0; set < grid->side_sets.count && !to->failed; set++) {
    mf_global count = 0;
    for (mf_global f = 0; f < grid->facet_count; f++)
      if (grid->facets[f].set == set && to->matches[f].element >= 0) {
        to->scratch[count] = to->places[to->matches[f].element];
        sides[count++] = to->matches[f].side + 1;
      }
    write_set(to, EX_SIDE_SET, set, count, sides);
  }
  for (int set = 0; set < grid->node_sets.count && !to->failed; set++) {
    mf_global count = 0;
    for (mf_global m = 0; m < grid->member_count; m++)
      if (grid->members[m].set == set)
        to->scratch[count++] = grid->members[m].node + 1;
    write_set(to, EX_NODE_SET, set, count, NULL);
  }
}

static void write_catalogue(writer *to, ex_entity_type kind, const catalogue *list) {
  if (list->count == 0 || to->failed)
    return;
  check(to, ex_put_names(to->file, kind, list->names));
  check(to, ex_put_prop_array(to->file, kind, "ID", list->ids));
}

static void write_all(writer *to) {
  const mf_grid *grid = to->grid;
  const int dimension = mf_shape_topology(grid->cells[0].shape)->dimension;
  char *record[1][4] = {{"macroflow", "mesh convert", "", ""}};
  check(to, ex_set_max_name_length(to->file, max_name));
  check(to,
        ex_put_init(to->file, "Converted by macroflow", dimension, grid->node_count,
                    grid->cell_count, to->blocks.count, to->node_sets.count, to->side_sets.count));
  if (to->failed)
    return;
  check(to, ex_put_qa(to->file, 1, record));
  check(to, ex_put_coord_names(to->file, (char *[]){"x", "y", "z"}));
  write_blocks(to);
  write_sets(to);
  check(to, ex_put_coord(to->file, to->coordinates[0], to->coordinates[1], to->coordinates[2]));
  write_catalogue(to, EX_ELEM_BLOCK, &to->blocks);
  write_catalogue(to, EX_SIDE_SET, &to->side_sets);
  write_catalogue(to, EX_NODE_SET, &to->node_sets);
}

static mf_status write_file(writer *to, const char *path, mf_error *error) {
  // Coordinates that were single stay so, or their round-off would later pass for curvature.
  int memory_bytes = sizeof(double),
      file_bytes = to->grid->precision == FLT_EPSILON ? sizeof(float) : sizeof(double);
  const int container =
      needs_wide_ids(to) ? EX_NETCDF4 | EX_NOCLASSIC | EX_ALL_INT64_DB : EX_LARGE_MODEL;
  errno = 0;
  ex_opts(EX_DEFAULT); // neither print nor exit
  to->file = ex_create(path, EX_CLOBBER | EX_ALL_INT64_API | container, &memory_bytes, &file_bytes);
  check(to, to->file);
  if (!to->failed) {
    write_all(to);
    check(to, ex_close(to->file));
  }
  if (!to->failed && !to->cause)
    return MF_OK;
  if (to->cause)
    return mf_error_set(error, MF_SYSTEM_ERROR, "cannot be written: %s", strerror(to->cause));
  const char *message, *function;
  int code;
  ex_get_err(&message, &function, &code);
  return mf_error_set(error, MF_SYSTEM_ERROR, "cannot be written: %s (%s)", nc_strerror(code),
                      message);
}

mf_status mf_exodus_write(const mf_grid *grid, const char *path, mf_mesh_notes *notes,
                          mf_error *error) {
  writer to = {.grid = grid};
  mf_status status = prepare(&to, notes, error);
  if (status == MF_OK)
    status = write_file(&to, path, error);
  mf_pool_clear(&to.pool);
  return status;
}
