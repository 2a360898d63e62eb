#include "tests/unit/output/sample.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "components/element/lattice.h"
#include "components/mesh/bernstein.h"
#include "components/mesh/box.h"
#include "components/mesh/geometry.h"
#include "tests/unit/parts.h"

static const char *const variables[] = {"density", "velocity_x", "velocity_y", "velocity_z",
                                        "a_variable_whose_name_is_longer_than_32_bytes"};

static void *allocate(mf_mesh *mesh, size_t count, size_t size) {
  void *data = mf_pool_allocate(&mesh->pool, count, size);
  if (!data)
    abort();
  return data;
}

// x gains y^2 / 4.
static void curve_mesh(mf_mesh *mesh) {
  const int points = mf_bernstein_count(mesh->dimension, 2);
  mesh->order = 2;
  mesh->curve_count = mesh->element_count;
  mesh->offsets = allocate(mesh, mesh->curve_count * points, sizeof *mesh->offsets);
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_global *vertices = mesh->elements[e].vertices;
    mesh->elements[e].curve = e;
    for (int edge = 0; edge < 3 * (mesh->dimension - 1); edge++) {
      const int a = mf_mesh_edges[edge][0], b = mf_mesh_edges[edge][1];
      const double rise = mesh->vertices[vertices[a]][1] - mesh->vertices[vertices[b]][1];
      mf_powers middle = {{0}};
      middle.at[a] = middle.at[b] = 1;
      mesh->offsets[e * points + mf_bernstein_index(mesh->dimension, middle)][0] = -rise * rise / 8;
    }
  }
  for (mf_global v = 0; v < mesh->vertex_count; v++)
    mesh->vertices[v][0] += mesh->vertices[v][1] * mesh->vertices[v][1] / 4;
}

static void rename_parts(mf_mesh *mesh) {
  mesh->block_count = 3;
  mesh->blocks = allocate(mesh, 3, sizeof *mesh->blocks);
  mesh->blocks[0] = (mf_block){0, "the_block_whose_name_is_longer_than_32_bytes"};
  mesh->blocks[1] = (mf_block){7, "XMin"};
  mesh->blocks[2] = (mf_block){-1, "wake"};
  for (mf_global e = 0; e < mesh->element_count; e++) {
    mesh->elements[e].block = e < 5 ? 0 : 2;
    mesh->elements[e].id = 1000 + e;
  }
  mf_side_set *sets = allocate(mesh, mesh->side_set_count + 1, sizeof *sets);
  memcpy(sets, mesh->side_sets, mesh->side_set_count * sizeof *sets);
  char *overlong = allocate(mesh, 301, 1);
  for (int i = 0; i < 300; i++)
    overlong[i] = "\xc3\xa9"[i % 2];
  sets[0].id = 0;
  sets[1].id = -5;
  sets[2].name = "a b";
  sets[3].name = "a_b";
  sets[mesh->side_set_count++] = (mf_side_set){.id = 99, .name = overlong};
  mesh->side_sets = sets;
}

sample sample_make(const mf_comm *comm, int dimension, int cells, int degree) {
  const mf_box box = {dimension, {cells, cells, cells}, {0, 0, 0}, {1, 1, 1}};
  sample made = {.variable_count = sizeof variables / sizeof *variables, .calls_left = -1};
  if (mf_mesh_create_box(&box, &made.mesh, &(mf_error){""}) != MF_OK)
    abort();
  curve_mesh(made.mesh);
  rename_parts(made.mesh);
  int *owners = allocate(made.mesh, made.mesh->element_count, sizeof(int));
  for (int e = 0; e < made.mesh->element_count; e++)
    owners[e] = comm->size == 1 ? 0 : comm->size - 1 - e / 2 % 2;
  const mf_part *part = part_of(comm, made.mesh, NULL, owners);
  made.mesh = part->mesh;
  made.subdivisions = allocate(made.mesh, made.mesh->element_count, sizeof(int));
  for (int e = 0; e < made.mesh->element_count; e++)
    made.subdivisions[e] = 1 + (int)(part->elements[e] % 3);
  made.distribution = (mf_distribution){part, made.subdivisions, degree};
  return made;
}

static void note_call(sample *from, mf_global element) {
  if (element >= from->mesh->element_count)
    abort();
  if (--from->calls_left == 0)
    raise(SIGKILL);
}

mf_solution_options sample_solution(const sample *from, const char *path, int64_t steps) {
  return (mf_solution_options){
      .path = path,
      .distribution = from->distribution,
      .variable_count = from->variable_count,
      .variables = variables,
      .version = "1.2.3",
      .info = "first\n\n"
              "012345678901234567890123456789012345678901234567890123456789012345678901234567"
              "\xc3\xa9 goes on\n",
      .steps = steps};
}

static void get_fields(void *context, mf_global element, double *values) {
  sample *from = context;
  note_call(from, element);
  const int order = from->subdivisions[element] * from->distribution.degree;
  const int count = mf_lattice_size(from->mesh->dimension, order);
  mf_node nodes[455]; // order 12
  mf_lattice_nodes(from->mesh->dimension, order, nodes);
  for (int n = 0; n < count; n++) {
    double barycentric[4];
    for (int a = 0; a < 4; a++)
      barycentric[a] = (double)nodes[n].at[a] / order;
    const mf_map map = mf_mesh_map(from->mesh, element, barycentric);
    const double *x = map.position;
    for (int v = 0; v < from->variable_count; v++)
      values[v * count + n] = (v + 1) * (x[0] + 2 * x[1] + 3 * x[2]) + from->time;
  }
}

mf_status sample_write_step(sample *from, mf_solution *solution, double time, mf_error *error) {
  from->time = time;
  return mf_solution_write(solution, time, (mf_element_source){from, get_fields}, error);
}

typedef struct {
  sample *from;
  const mf_checkpoint_element *elements;
} state;

static void get_state(void *context, mf_global element, double *values) {
  const state *source = context;
  note_call(source->from, element);
  for (int i = 0; i < source->elements[element].value_count; i++)
    values[i] =
        (double)source->from->distribution.part->elements[element] + i / 8.0 + source->from->time;
}

mf_status sample_write_checkpoint(sample *from, const char *path, int scale, mf_error *error) {
  mf_mesh *mesh = from->mesh;
  mf_checkpoint_element *elements = allocate(mesh, mesh->element_count, sizeof *elements);
  const mf_part *part = from->distribution.part;
  for (int e = 0; e < mesh->element_count; e++) {
    const int index = (int)part->elements[e];
    elements[e] =
        (mf_checkpoint_element){from->subdivisions[e], {3, 4, 5, index}, scale * (index % 5)};
  }
  const mf_named_value scalars[] = {{"step", 7}, {"time", from->time}};
  const mf_checkpoint_options options = {.path = path,
                                         .holdings = mf_part_holdings(part),
                                         .contents = {.fingerprint = sample_fingerprint,
                                                      .dimension = mesh->dimension,
                                                      .degree = from->distribution.degree,
                                                      .element_count = part->whole.element_count,
                                                      .elements = elements,
                                                      .scalar_count = 2,
                                                      .scalars = scalars},
                                         .version = "1.2.3",
                                         .deck = "gas: {}\n"};
  return mf_checkpoint_write(&options, (mf_element_source){&(state){from, elements}, get_state},
                             error);
}
