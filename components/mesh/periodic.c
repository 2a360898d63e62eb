#include "components/mesh/periodic.h"

#include <inttypes.h>

#include "components/mesh/faces.h"
#include "components/mesh/offsets.h"
#include "components/mesh/pairing.h"
#include "components/mesh/vector.h"

// The vertices of a face of the second side, and those of the first that they are joined to.
static void find_images(const mf_pairing *pair, mf_global entry, mf_global vertices[3],
                        mf_global images[3]) {
  mf_mesh_side_vertices(pair->mesh, pair->sides[1].set->sides[entry], vertices);
  for (int i = 0; i < 3; i++)
    images[i] = vertices[i] < 0 ? -1 : pair->partners[vertices[i]];
}

// Fills faces[entry of the second side] with the face of the first that it is joined to.
// `table` is empty, and takes the faces of the first side by their vertices.
static mf_status match_faces(const mf_pairing *pair, mf_table *table, mf_global *faces,
                             mf_error *error) {
  const mf_side_set *first = pair->sides[0].set, *second = pair->sides[1].set;
  const char *unmatched = "has no like face on the other side, though the points match";
  mf_global v[3], images[3];
  for (mf_global i = 0; i < first->count; i++) {
    const mf_global face =
        pair->mesh->elements[first->sides[i].element].faces[first->sides[i].side];
    mf_mesh_side_vertices(pair->mesh, first->sides[i], v);
    if (!mf_table_insert(table, mf_key_of(v[0], v[1], v[2]), &face))
      return mf_error_no_memory(error, "the periodic sides");
  }
  for (mf_global i = 0; i < second->count; i++) {
    find_images(pair, i, v, images);
    if (mf_table_find(table, mf_key_of(v[0], v[1], v[2])))
      return mf_pairing_refuse_face(pair, 1, i, "is in both sets", error);
    mf_global *face = mf_table_find(table, mf_key_of(images[0], images[1], images[2]));
    if (!face || *face < 0)
      return mf_pairing_refuse_face(pair, 1, i, unmatched, error);
    faces[i] = *face;
    *face = -1;
  }
  for (mf_global i = 0; i < first->count; i++) {
    mf_mesh_side_vertices(pair->mesh, first->sides[i], v);
    const mf_global *face = mf_table_find(table, mf_key_of(v[0], v[1], v[2]));
    if (*face >= 0)
      return mf_pairing_refuse_face(pair, 0, i, unmatched, error);
  }
  return MF_OK;
}

// Gives the second side's control points the offsets of the first's.
static mf_status copy_offsets(const mf_pairing *pair, mf_offsets *offsets, mf_error *error) {
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  const int count = mf_bernstein_list(2, pair->mesh->order, powers);
  for (mf_global i = 0; i < pair->sides[1].set->count; i++) {
    mf_global v[3], images[3];
    find_images(pair, i, v, images);
    for (int n = 0; n < count; n++) {
      if (powers[n].at[pair->mesh->dimension] > 0)
        continue;
      double own[3], image[3], tolerance = 0;
      mf_offsets_get(offsets, mf_control_point(v, powers[n]), own);
      mf_offsets_get(offsets, mf_control_point(images, powers[n]), image);
      if (pair->rotated)
        mf_rotation_turn(&pair->rotation, 1, image, 1);
      for (int b = 0; b < 3; b++) // a control point moves about twice as far as the nodes do
        tolerance += powers[n].at[b] > 0 ? 2 * mf_pairing_tolerance(pair, 1, v[b]) : 0;
      if (mf_distance3(own, image) > tolerance)
        return mf_pairing_refuse_face(pair, 1, i, "is not curved like its partner", error);
      mf_offsets_set(offsets, mf_control_point(v, powers[n]), image);
    }
  }
  return MF_OK;
}

static mf_status check_moved_elements(const mf_pairing *pair, mf_error *error) {
  const mf_mesh *mesh = pair->mesh;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    bool touches = false;
    for (int i = 0; i <= mesh->dimension; i++)
      touches |= pair->sides[1].shortest[mesh->elements[e].vertices[i]] > 0;
    if (!touches)
      continue;
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    if (mf_simplex_check(&simplex) != MF_SOUND) {
      mf_error_set(error, MF_BAD_INPUT,
                   "moving the second onto the first's image inverts element %" PRId64,
                   mesh->elements[e].id);
      return mf_pairing_refuse(pair, error);
    }
  }
  return MF_OK;
}

static mf_status move_second_side(const mf_pairing *pair, mf_error *error) {
  mf_offsets offsets = mf_offsets_of(pair->mesh);
  const mf_status status = copy_offsets(pair, &offsets, error);
  if (status != MF_OK) {
    mf_offsets_clear(&offsets);
    return status;
  }
  mf_pairing_move_vertices(pair);
  MF_TRY(mf_offsets_finish(&offsets, pair->mesh, error));
  return check_moved_elements(pair, error);
}

// Drops the faces that no element has any more.
static void renumber_faces(mf_mesh *mesh) {
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    const mf_mesh_face face = mesh->faces[f];
    if (face.elements[0] < 0)
      continue;
    for (int i = 0; i < 2 && face.elements[i] >= 0; i++)
      mesh->elements[face.elements[i]].faces[face.sides[i]] = count;
    mesh->faces[count++] = face;
  }
  mesh->face_count = count;
}

static mf_status join(mf_pairing *pair, mf_table *table, mf_error *error) {
  mf_mesh *mesh = pair->mesh;
  const mf_side_set *second = pair->sides[1].set;
  mf_global *faces = MF_ALLOCATE(&pair->pool, mf_global, second->count);
  MF_TRY(mf_pairing_match(pair, error));
  MF_TRY(match_faces(pair, table, faces, error));
  MF_TRY(move_second_side(pair, error));
  mf_rotation *rotation = pair->rotated ? MF_ALLOCATE(&mesh->pool, mf_rotation, 1) : NULL;
  if (mesh->pool.failed)
    return mf_error_no_memory(error, "the periodic sides");
  if (rotation)
    *rotation = pair->rotation;
  mf_status status = MF_OK;
  for (mf_global i = 0; status == MF_OK && i < second->count; i++) {
    const mf_mesh_side side = second->sides[i];
    mf_global vertices[3], images[3];
    find_images(pair, i, vertices, images);
    mesh->faces[mesh->elements[side.element].faces[side.side]].elements[0] = -1;
    mesh->faces[faces[i]].rotation = rotation;
    if (!mf_mesh_attach_side(mesh, faces[i], side, images))
      status = mf_pairing_refuse_face(pair, 1, i, "faces the same way as its partner", error);
  }
  renumber_faces(mesh);
  return status;
}

mf_status mf_mesh_join_periodic(mf_mesh *mesh, const mf_side_set *first, const mf_side_set *second,
                                mf_error *error) {
  mf_pairing pair = {.mesh = mesh, .sides = {{.set = first}, {.set = second}}};
  mf_table table = {.value_size = sizeof(mf_global)};
  const mf_status status = join(&pair, &table, error);
  mf_table_clear(&table);
  mf_pool_clear(&pair.pool);
  return status;
}

mf_status mf_mesh_align_periodic(mf_mesh *mesh, const mf_side_set *first, const mf_side_set *second,
                                 mf_global *originals, mf_error *error) {
  mf_pairing pair = {.mesh = mesh, .sides = {{.set = first}, {.set = second}}};
  const mf_status status = mf_pairing_match(&pair, error);
  if (status == MF_OK)
    mf_pairing_move_vertices(&pair);
  for (mf_global i = 0; status == MF_OK && pair.rotated && i < pair.sides[1].count; i++) {
    const mf_global vertex = pair.sides[1].points[i].index;
    originals[vertex] = originals[pair.partners[vertex]];
  }
  mf_pool_clear(&pair.pool);
  return status;
}
