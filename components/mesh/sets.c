#include "components/mesh/sets.h"

#include <stdlib.h>
#include <string.h>

#include "components/mesh/names.h"
#include "components/mesh/simplex.h"
#include "components/mesh/vector.h"

// The side sets, then the node sets.
static const mf_side_set *set_at(const mf_mesh *mesh, int index) {
  return index < mesh->side_set_count ? &mesh->side_sets[index]
                                      : &mesh->node_sets[index - mesh->side_set_count];
}

mf_status mf_mesh_find_side_set(const mf_mesh *mesh, const char *query, const mf_side_set **set,
                                mf_error *error) {
  const int count = mesh->side_set_count + mesh->node_set_count;
  mf_label *labels = calloc(count + 1, sizeof *labels);
  if (!labels)
    return mf_error_no_memory(error, "the names of the side sets");
  for (int i = 0; i < count; i++)
    labels[i] = (mf_label){set_at(mesh, i)->id, set_at(mesh, i)->name};
  int index;
  const mf_choices choices = {"side set", mesh->side_set_count, count, labels};
  const mf_status status = mf_choices_find(choices, query, &index, error);
  *set = status == MF_OK ? set_at(mesh, index) : NULL;
  free(labels);
  return status;
}

mf_status mf_mesh_find_block(const mf_mesh *mesh, const char *query, int *block, mf_error *error) {
  const mf_choices choices = {"block", mesh->block_count, mesh->block_count, mesh->blocks};
  return mf_choices_find(choices, query, block, error);
}

void mf_mesh_mark_named_faces(const mf_mesh *mesh, bool *named) {
  for (int s = 0; s < mesh->side_set_count; s++)
    for (mf_global i = 0; i < mesh->side_sets[s].count; i++)
      named[mf_mesh_face_of(mesh, mesh->side_sets[s].sides[i])] = true;
}

mf_face_points mf_mesh_face_points(const mf_mesh *mesh, mf_mesh_side side) {
  const mf_simplex simplex = mf_mesh_simplex(mesh, side.element);
  mf_face_points face = {0};
  double barycentric[4] = {0};
  for (int i = 0; i < mesh->dimension; i++) {
    barycentric[i + (i >= side.side)] = 1.0 / mesh->dimension;
    mf_copy3(face.corners[i], simplex.corners[i + (i >= side.side)]);
  }
  mf_simplex_position(&simplex, barycentric, face.centre);
  // A face in the plane x = 0.1 has its centre at exactly that x, whatever the round-off.
  for (int k = 0; k < 3; k++)
    if (fabs(face.centre[k] - face.corners[0][k]) < 1e-15 * fabs(face.corners[0][k]))
      face.centre[k] = face.corners[0][k];
  return face;
}

static int64_t unused_id(const mf_mesh *mesh) {
  const int count = mesh->side_set_count + mesh->node_set_count;
  for (int64_t id = 1;; id++) {
    int i = 0;
    while (i < count && set_at(mesh, i)->id != id)
      i++;
    if (i == count)
      return id;
  }
}

mf_status mf_mesh_add_side_set(mf_mesh *mesh, const char *name, mf_face_filter filter,
                               const mf_side_set **set, mf_error *error) {
  const mf_global boundary_count = mf_mesh_count_boundary_faces(mesh);
  // The old array stays in the pool, so that sets found earlier stay valid.
  mf_side_set *sets = MF_ALLOCATE(&mesh->pool, mf_side_set, mesh->side_set_count + 1);
  mf_side_set added = {.id = unused_id(mesh),
                       .name = mf_pool_copy_string(&mesh->pool, name),
                       .sides = MF_ALLOCATE(&mesh->pool, mf_mesh_side, boundary_count)};
  if (mesh->pool.failed)
    return mf_error_no_memory(error, "a side set");
  for (mf_global f = 0; f < mesh->face_count; f++) {
    if (mesh->faces[f].elements[1] >= 0)
      continue;
    const mf_mesh_side side = mf_mesh_first_side(mesh, f);
    const mf_face_points face = mf_mesh_face_points(mesh, side);
    if (filter.accepts(filter.context, &face))
      added.sides[added.count++] = side;
  }
  memcpy(sets, mesh->side_sets, mesh->side_set_count * sizeof *sets);
  sets[mesh->side_set_count] = added;
  mesh->side_sets = sets;
  *set = &sets[mesh->side_set_count++];
  return MF_OK;
}
