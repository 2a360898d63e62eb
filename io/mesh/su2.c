#include "io/mesh/su2.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/mesh/notes.h"
#include "io/mesh/scanner.h"

enum { max_markers = 50000, line_code = 3, first_high_order_code = 100 };

// By VTK's codes. `places` says where VTK has each node of the grid's order.
static const struct {
  int node_count;
  mf_shape shape;
  int places[MF_MAX_CORNERS];
} cell_types[] = {
    [5] = {3, MF_TRIANGLE, {0, 1, 2}},        [9] = {4, MF_QUADRILATERAL, {0, 1, 2, 3}},
    [10] = {4, MF_TETRAHEDRON, {0, 1, 2, 3}}, [12] = {8, MF_HEXAHEDRON, {0, 1, 2, 3, 4, 5, 6, 7}},
    [13] = {6, MF_WEDGE, {0, 2, 1, 3, 5, 4}}, [14] = {5, MF_PYRAMID, {0, 1, 2, 3, 4}},
};

typedef struct {
  mf_pool pool;
  mf_scanner scanner;
  mf_grid *grid;
  mf_mesh_notes *notes;
  int dimension;
  // The points may come last, so the range of the indices is checked at the end.
  mf_global largest_index;
  const char *largest_index_at;
  const char *markers_at;
} su2_file;

typedef struct {
  char text[32];
} keyword;

// Passes over empty lines and comments. False at the end of the file, or after a fault.
static bool find_content(mf_scanner *scanner) {
  for (;;) {
    while (isspace((unsigned char)*scanner->at))
      scanner->at++;
    if (*scanner->at != '%')
      return scanner->at < scanner->end && !scanner->failed;
    mf_scanner_line(scanner, (char[1]){0}, 1);
  }
}

// Further columns hold indices that SU2 itself does not read.
static void finish_line(su2_file *file) {
  mf_scanner_line(&file->scanner, (char[1]){0}, 1);
  file->scanner.failed |= file->grid->failed;
}

// Goes past `KEY=`. Empty, with the scanner left in place, if the line starts otherwise.
static keyword take_keyword(mf_scanner *scanner) {
  keyword key = {""};
  const size_t length = strspn(scanner->at, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_");
  const char *sign = scanner->at + length + strspn(scanner->at + length, " \t");
  if (length > 0 && length < sizeof key.text && *sign == '=') {
    memcpy(key.text, scanner->at, length);
    scanner->at = sign + 1;
  }
  return key;
}

static bool is(keyword key, const char *text) {
  return strcmp(key.text, text) == 0;
}

static bool at_keyword(const mf_scanner *scanner) {
  mf_scanner ahead = *scanner;
  return !is(take_keyword(&ahead), "");
}

// Goes to the start of row `row` of the `count` that `key` has announced.
static bool find_row(mf_scanner *scanner, const char *key, int64_t row, int64_t count) {
  const bool found = find_content(scanner);
  if (!found || at_keyword(scanner))
    mf_scanner_fail(scanner, "%s: %s announces %" PRId64 " lines, and there are %" PRId64,
                    found ? "a count is wrong" : "the file is cut short", key, count, row);
  return !scanner->failed;
}

static void expect_no_more_rows(mf_scanner *scanner, const char *key, int64_t count) {
  if (find_content(scanner) && !at_keyword(scanner))
    mf_scanner_fail(scanner, "a count is wrong: %s announces %" PRId64 " lines, and there are more",
                    key, count);
}

static mf_global take_index(su2_file *file) {
  const mf_global index = mf_scanner_int(&file->scanner);
  if (index < 0)
    mf_scanner_fail(&file->scanner, "node %" PRId64 " is out of range: they count from 0", index);
  if (index > file->largest_index) {
    file->largest_index = index;
    file->largest_index_at = file->scanner.at;
  }
  return index;
}

// The code of a cell of the given dimension, and its nodes as the file lists them.
static int take_cell(su2_file *file, int dimension, mf_global nodes[MF_MAX_CORNERS]) {
  mf_scanner *scanner = &file->scanner;
  const int64_t code = mf_scanner_int(scanner);
  const bool listed = code >= 0 && code < (int64_t)(sizeof cell_types / sizeof *cell_types) &&
                      cell_types[code].node_count > 0;
  if (code > first_high_order_code)
    mf_scanner_fail(scanner,
                    "element type %" PRId64 " is unknown, or one of SU2's codes for high order, "
                    "which are not supported; export the mesh at first order, or in Gmsh's format",
                    code);
  else if (!listed && code != line_code)
    mf_scanner_fail(scanner, "element type %" PRId64 " is unknown", code);
  else if ((listed ? mf_shape_topology(cell_types[code].shape)->dimension : 1) != dimension)
    mf_scanner_fail(scanner, "a %s (type %" PRId64 ") cannot be %s where NDIME is %d",
                    listed ? mf_shape_topology(cell_types[code].shape)->name : "line", code,
                    dimension == file->dimension ? "an element" : "a marker's face",
                    file->dimension);
  if (scanner->failed)
    return 0;
  for (int i = 0; i < (listed ? cell_types[code].node_count : 2); i++)
    nodes[i] = take_index(file);
  return (int)code;
}

static void read_elements(su2_file *file) {
  mf_grid *grid = file->grid;
  const int64_t count = mf_scanner_count(&file->scanner);
  const int block = mf_grid_label(grid, &grid->blocks, 1, "fluid");
  finish_line(file);
  for (int64_t row = 0; row < count && find_row(&file->scanner, "NELEM", row, count); row++) {
    mf_global listed[MF_MAX_CORNERS] = {0}, nodes[MF_MAX_CORNERS];
    const int code = take_cell(file, file->dimension, listed);
    for (int i = 0; i < MF_MAX_CORNERS; i++)
      nodes[i] = listed[cell_types[code].places[i]];
    mf_grid_add_cell(grid,
                     (mf_grid_cell){.id = row + 1,
                                    .block = block,
                                    .shape = cell_types[code].shape,
                                    .node_count = cell_types[code].node_count},
                     nodes);
    finish_line(file);
  }
  expect_no_more_rows(&file->scanner, "NELEM", count);
}

static void refuse_halo(mf_scanner *scanner) {
  mf_scanner_fail(scanner, "the mesh has halo cells, as SU2 wrote them for periodic sides before "
                           "version 7 and for a partition; give the mesh from before that step, "
                           "and list its periodic sides in the deck");
}

static void read_points(su2_file *file) {
  mf_scanner *scanner = &file->scanner;
  const int64_t count = mf_scanner_count(scanner);
  // A second count leaves out the points of the halo.
  if (isdigit((unsigned char)scanner->at[strspn(scanner->at, " \t")]) &&
      mf_scanner_int(scanner) != count)
    refuse_halo(scanner);
  finish_line(file);
  scanner->digits = 0;
  for (int64_t row = 0; row < count && find_row(scanner, "NPOIN", row, count); row++) {
    double x[3] = {0};
    for (int k = 0; k < file->dimension; k++) {
      x[k] = mf_scanner_real(scanner);
      if (!isfinite(x[k]))
        mf_scanner_fail(scanner, "a coordinate is %s",
                        isnan(x[k]) ? "not a number (NaN)" : "infinite");
    }
    mf_grid_add_node(file->grid, x);
    finish_line(file);
  }
  file->grid->precision = mf_scanner_precision(scanner);
  expect_no_more_rows(scanner, "NPOIN", count);
}

// Markers of one name are one set.
static int read_marker_tag(su2_file *file) {
  char name[512];
  const char *line = file->scanner.at;
  mf_scanner_line(&file->scanner, name, sizeof name);
  if (strcmp(name, "SEND_RECEIVE") == 0) {
    file->scanner.at = line;
    refuse_halo(&file->scanner);
  }
  mf_labels *sets = &file->grid->side_sets;
  for (int set = 0; set < sets->count; set++)
    if (strcmp(sets->items[set].name, name) == 0)
      return set;
  return mf_grid_label(file->grid, sets, sets->count + 1, name);
}

static void expect_keyword(mf_scanner *scanner, const char *wanted, int64_t marker, int64_t count) {
  const bool found = find_content(scanner);
  if (!is(take_keyword(scanner), wanted))
    mf_scanner_fail(scanner, "%s%s= should follow, for marker %" PRId64 " of NMARK's %" PRId64,
                    found ? "" : "the file is cut short: ", wanted, marker + 1, count);
}

static void read_marker_faces(su2_file *file, int set) {
  const int64_t count = mf_scanner_count(&file->scanner);
  finish_line(file);
  for (int64_t row = 0; row < count && find_row(&file->scanner, "MARKER_ELEMS", row, count);
       row++) {
    mf_global nodes[MF_MAX_CORNERS] = {-1, -1, -1, -1};
    take_cell(file, file->dimension - 1, nodes);
    mf_grid_add_facet(file->grid,
                      (mf_grid_facet){set, -1, {nodes[0], nodes[1], nodes[2], nodes[3]}});
    finish_line(file);
  }
  expect_no_more_rows(&file->scanner, "MARKER_ELEMS", count);
}

static void read_markers(su2_file *file) {
  mf_scanner *scanner = &file->scanner;
  const int64_t count = mf_scanner_count(scanner);
  if (count > max_markers)
    mf_scanner_fail(scanner, "there are more than %d markers", max_markers);
  finish_line(file);
  file->markers_at = scanner->at;
  for (int64_t marker = 0; marker < count && !scanner->failed; marker++) {
    expect_keyword(scanner, "MARKER_TAG", marker, count);
    const int set = read_marker_tag(file);
    expect_keyword(scanner, "MARKER_ELEMS", marker, count);
    read_marker_faces(file, set);
  }
}

static void read_dimension(su2_file *file) {
  const int64_t dimension = mf_scanner_int(&file->scanner);
  if (dimension != 2 && dimension != 3)
    mf_scanner_fail(&file->scanner, "NDIME is %" PRId64 ", and must be 2 or 3", dimension);
  file->dimension = dimension == 2 ? 2 : 3;
  finish_line(file);
}

// What is left is of use only to SU2: boxes for deformation, and transformations without a halo.
static void read_other(su2_file *file, keyword key) {
  mf_scanner *scanner = &file->scanner;
  if (is(key, ""))
    mf_scanner_expect(scanner, "a keyword such as NELEM=");
  if (is(key, "NZONE") && mf_scanner_int(scanner) != 1)
    mf_scanner_fail(scanner, "the mesh has several zones, which are not supported; export them as "
                             "one, or save a zone in a file of its own");
  if (is(key, "MARKER_TAG") || is(key, "MARKER_ELEMS"))
    mf_scanner_fail(scanner, "a count is wrong: there are more markers than NMARK announces");
  if ((is(key, "AOA_OFFSET") || is(key, "AOS_OFFSET")) && mf_scanner_real(scanner) != 0)
    mf_mesh_note(file->notes, "the mesh's %s is not applied: the deck gives the flow's direction",
                 key.text);
  do
    finish_line(file);
  while (find_content(scanner) && !at_keyword(scanner));
}

static void read_sections(su2_file *file) {
  static const struct {
    const char *key;
    void (*read)(su2_file *);
  } sections[] = {{"NDIME", read_dimension},
                  {"NELEM", read_elements},
                  {"NPOIN", read_points},
                  {"NMARK", read_markers}};
  enum { section_count = sizeof sections / sizeof *sections };
  bool seen[section_count] = {false};
  mf_scanner *scanner = &file->scanner;
  while (find_content(scanner)) {
    const keyword key = take_keyword(scanner);
    int s = 0;
    while (s < section_count && !is(key, sections[s].key))
      s++;
    if (s == section_count) {
      read_other(file, key);
    } else if (seen[s]) {
      mf_scanner_fail(scanner, "%s is given twice; several zones are not supported", key.text);
    } else if (s > 0 && !seen[0]) {
      mf_scanner_fail(scanner, "NDIME= must come before %s", key.text);
    } else {
      sections[s].read(file);
      seen[s] = true;
    }
  }
  for (int s = 0; s < section_count; s++)
    if (!seen[s])
      mf_scanner_fail(scanner, "the file is cut short: it has no %s", sections[s].key);
}

static void go_to_facet(su2_file *file, mf_global facet) {
  mf_scanner *scanner = &file->scanner;
  scanner->at = file->markers_at;
  while (find_content(scanner) && (at_keyword(scanner) || facet-- > 0))
    finish_line(file);
}

static bool has_corners_of(mf_grid_facet a, mf_grid_facet b) {
  bool all = true;
  for (const mf_global *c = b.corners; c < b.corners + 4; c++)
    all &= *c < 0 || *c == a.corners[0] || *c == a.corners[1] || *c == a.corners[2] ||
           *c == a.corners[3];
  return all;
}

static mf_status check_markers(su2_file *file, mf_error *error) {
  const mf_grid *grid = file->grid;
  mf_mesh_side *sides = MF_ALLOCATE(&file->pool, mf_mesh_side, grid->facet_count);
  if (!sides)
    return mf_error_no_memory(error, "the markers");
  MF_TRY(mf_grid_match_facets(grid, NULL, sides, error));
  for (mf_global f = 0; f < grid->facet_count; f++) {
    if (sides[f].element >= 0 &&
        has_corners_of(mf_grid_side(grid, sides[f].element, sides[f].side), grid->facets[f]))
      continue;
    go_to_facet(file, f);
    mf_scanner_fail(&file->scanner, "this entry of marker \"%s\" is not a face of any element",
                    grid->side_sets.items[grid->facets[f].set].name);
    return MF_BAD_INPUT;
  }
  return MF_OK;
}

static mf_status read_file(su2_file *file, mf_error *error) {
  mf_scanner *scanner = &file->scanner;
  scanner->by_line = true;
  read_sections(file);
  if (file->grid->failed)
    return mf_error_no_memory(error, "the mesh");
  if (file->largest_index >= file->grid->node_count) {
    scanner->at = file->largest_index_at;
    mf_scanner_fail(scanner,
                    "node %" PRId64 " is out of range: there are %" PRId64 ", which count from 0",
                    file->largest_index, file->grid->node_count);
  }
  return scanner->failed ? MF_BAD_INPUT : check_markers(file, error);
}

mf_status mf_su2_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error) {
  su2_file file = {.grid = grid, .notes = notes, .largest_index = -1};
  mf_status status = mf_scanner_load(&file.scanner, path, &file.pool, error);
  if (status == MF_OK)
    status = read_file(&file, error);
  mf_pool_clear(&file.pool);
  return status;
}
