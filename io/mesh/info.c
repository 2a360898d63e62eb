#include "io/mesh/info.h"
#include "components/mesh/sets.h"

#include <inttypes.h>
#include <math.h>

#include "components/mesh/geometry.h"
#include "io/output/json.h"

// Of a set, a block or the whole mesh.
typedef struct {
  mf_global count, inner; // its sides or elements, and the sides that lie inside the domain
  double measure;
  double lower[3], upper[3]; // of its vertices
} extent;

static const extent nothing = {.lower = {INFINITY, INFINITY, INFINITY},
                               .upper = {-INFINITY, -INFINITY, -INFINITY}};

static void include(extent *part, const mf_mesh *mesh, const mf_global *vertices, int count) {
  part->count++;
  for (int i = 0; i < count; i++)
    for (int k = 0; k < 3; k++) {
      part->lower[k] = fmin(part->lower[k], mesh->vertices[vertices[i]][k]);
      part->upper[k] = fmax(part->upper[k], mesh->vertices[vertices[i]][k]);
    }
}

static extent measure_set(const mf_mesh *mesh, const mf_side_set *set) {
  extent part = nothing;
  for (mf_global i = 0; i < set->count; i++) {
    mf_global vertices[3];
    mf_mesh_side_vertices(mesh, set->sides[i], vertices);
    include(&part, mesh, vertices, mesh->dimension);
    part.inner += !mf_mesh_is_boundary(mesh, set->sides[i]);
    part.measure += mf_mesh_side_area(mesh, set->sides[i]);
  }
  return part;
}

// The elements from `first` on, as long as they are in `block`; all of them if that is -1.
static extent measure_elements(const mf_mesh *mesh, mf_global first, int block) {
  extent part = nothing;
  for (mf_global e = first; e < mesh->element_count; e++) {
    if (block >= 0 && mesh->elements[e].block != block)
      break;
    include(&part, mesh, mesh->elements[e].vertices, mesh->dimension + 1);
    part.measure += mf_mesh_element_volume(mesh, e);
  }
  return part;
}

// -1 if there is no memory to find out.
static mf_global count_unlisted_faces(const mf_mesh *mesh) {
  mf_pool pool = {0};
  bool *listed = MF_ALLOCATE(&pool, bool, mesh->face_count);
  if (!listed)
    return -1;
  mf_mesh_mark_named_faces(mesh, listed);
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++)
    count += mesh->faces[f].elements[1] < 0 && !listed[f];
  mf_pool_clear(&pool);
  return count;
}

// ---- For people

// What is round-off beside the part's own size is shown as 0.
static void print_bounds(const extent *part, int dimension, FILE *stream) {
  double size = 0;
  for (int k = 0; k < dimension; k++)
    size = fmax(size, part->upper[k] - part->lower[k]);
  for (int k = 0; k < dimension && part->count > 0; k++) {
    const double noise = 1e-12 * size;
    const double lower = fabs(part->lower[k]) > noise ? part->lower[k] : 0;
    const double upper = fabs(part->upper[k]) > noise ? part->upper[k] : 0;
    fprintf(stream, "%s%c = %g", k ? ", " : "", 'x' + k, lower);
    if (upper - lower > noise)
      fprintf(stream, " to %g", upper);
  }
}

// A name's control characters would act on the terminal.
static void print_row(mf_block label, const extent *part, int dimension, FILE *stream) {
  fprintf(stream, "%8" PRId64 "  ", label.id);
  int width = 0;
  for (const unsigned char *c = (const unsigned char *)label.name; *c; c++) {
    fputc(*c < ' ' || *c == 0x7f ? '?' : *c, stream);
    width += (*c & 0xc0) != 0x80;
  }
  fprintf(stream, "%*s %9" PRId64 " %13.7g  ", width < 20 ? 20 - width : 0, "", part->count,
          part->measure);
  print_bounds(part, dimension, stream);
  if (part->inner > 0)
    fprintf(stream, "; %" PRId64 " inside the domain", part->inner);
  fputs(part->count > 0 ? "\n" : "empty\n", stream);
}

static void print_heading(const char *title, const char *count, const char *measure, FILE *stream) {
  fprintf(stream, "\n%s\n%8s  %-20s %9s %13s  where\n", title, "id", "name", count, measure);
}

static void print_sets(const mf_mesh *mesh, const char *title, const mf_side_set *sets, int count,
                       FILE *stream) {
  if (count > 0)
    print_heading(title, "faces", mesh->dimension == 3 ? "area" : "length", stream);
  for (int i = 0; i < count; i++) {
    const extent part = measure_set(mesh, &sets[i]);
    print_row((mf_block){sets[i].id, sets[i].name}, &part, mesh->dimension, stream);
  }
}

void mf_mesh_print_info(const mf_mesh *mesh, FILE *stream) {
  const char *measure = mesh->dimension == 3 ? "volume" : "area";
  const extent whole = measure_elements(mesh, 0, -1);
  fprintf(stream, "%d-D mesh of %" PRId64 " %s, %" PRId64 " of them curved", mesh->dimension,
          mesh->element_count, mesh->dimension == 3 ? "tetrahedra" : "triangles",
          mesh->curve_count);
  if (mesh->order > 2)
    fprintf(stream, " at order %d", mesh->order);
  fprintf(stream, "\n%s %.10g; ", measure, whole.measure);
  print_bounds(&whole, mesh->dimension, stream);
  fprintf(stream, "\n%" PRId64 " boundary faces", mf_mesh_count_boundary_faces(mesh));
  const mf_global unlisted = count_unlisted_faces(mesh);
  if (unlisted > 0)
    fprintf(stream, ", %" PRId64 " of them in no side set", unlisted);
  fputc('\n', stream);

  print_heading("Blocks", "elements", measure, stream);
  mf_global first = 0;
  for (int b = 0; b < mesh->block_count; b++) {
    const extent part = measure_elements(mesh, first, b);
    print_row(mesh->blocks[b], &part, mesh->dimension, stream);
    first += part.count;
  }
  print_sets(mesh, "Side sets", mesh->side_sets, mesh->side_set_count, stream);
  print_sets(mesh, "Node sets, as boundaries", mesh->node_sets, mesh->node_set_count, stream);
}

// ---- For programs

static void write_sets(mf_json *json, const mf_mesh *mesh, const char *key, const mf_side_set *sets,
                       int count) {
  mf_json_begin_array(json, key);
  for (int i = 0; i < count; i++) {
    mf_json_begin_object(json, NULL);
    mf_json_integer(json, "id", sets[i].id);
    mf_json_string(json, "name", sets[i].name);
    mf_json_integer(json, "faces", sets[i].count);
    mf_json_number(json, "area", measure_set(mesh, &sets[i]).measure);
    mf_json_end_object(json);
  }
  mf_json_end_array(json);
}

void mf_mesh_print_json(const mf_mesh *mesh, FILE *stream) {
  mf_json json = {.stream = stream};
  mf_json_begin_object(&json, NULL);
  mf_json_integer(&json, "dimension", mesh->dimension);
  mf_json_integer(&json, "macro_elements", mesh->element_count);
  mf_json_boolean(&json, "curved", mesh->curve_count > 0);
  mf_json_integer(&json, "order", mesh->order);
  mf_json_number(&json, "volume", measure_elements(mesh, 0, -1).measure);
  mf_json_integer(&json, "boundary_faces", mf_mesh_count_boundary_faces(mesh));
  write_sets(&json, mesh, "side_sets", mesh->side_sets, mesh->side_set_count);
  if (mesh->node_set_count > 0)
    write_sets(&json, mesh, "node_sets", mesh->node_sets, mesh->node_set_count);
  mf_json_begin_array(&json, "blocks");
  for (int b = 0; b < mesh->block_count; b++) {
    mf_json_begin_object(&json, NULL);
    mf_json_integer(&json, "id", mesh->blocks[b].id);
    mf_json_string(&json, "name", mesh->blocks[b].name);
    mf_json_end_object(&json);
  }
  mf_json_end_array(&json);
  mf_json_end_object(&json);
}
