#include "components/mesh/faces.h"

#include <inttypes.h>

#include "components/mesh/table.h"

bool mf_mesh_attach_side(mf_mesh *mesh, mf_global face, mf_mesh_side side,
                         const mf_global vertices[3]) {
  mf_mesh_face *item = &mesh->faces[face];
  mf_global corners[3];
  mf_mesh_side_vertices(mesh, (mf_mesh_side){item->elements[0], item->sides[0]}, corners);
  item->elements[1] = side.element;
  item->sides[1] = side.side;
  mesh->elements[side.element].faces[side.side] = face;
  for (int i = 0; i < mesh->dimension; i++)
    for (int j = 0; j < mesh->dimension; j++)
      if (vertices[i] == corners[j])
        item->corners[i] = j;

  // Even and odd sides of a right-handed simplex turn opposite ways; so must a face's two sides.
  const int *at = item->corners;
  const int swaps = (at[0] > at[1]) + (at[0] > at[2]) + (at[1] > at[2]);
  return (swaps + item->sides[0] + item->sides[1]) % 2 == 1;
}

static bool number_faces(mf_mesh *mesh) {
  mf_table table = {.value_size = sizeof(mf_global)};
  bool fits = true;
  for (mf_global e = 0; fits && e < mesh->element_count; e++)
    for (int s = 0; fits && s <= mesh->dimension; s++) {
      mf_global v[3];
      mf_mesh_side_vertices(mesh, (mf_mesh_side){e, s}, v);
      const mf_global next = (mf_global)table.count;
      const mf_global *face = mf_table_insert(&table, mf_key_of(v[0], v[1], v[2]), &next);
      fits = face;
      mesh->elements[e].faces[s] = face ? *face : -1;
    }
  mesh->face_count = (mf_global)table.count;
  mf_table_clear(&table);
  return fits;
}

static mf_status add_second_side(mf_mesh *mesh, mf_global face, mf_mesh_side side,
                                 mf_error *error) {
  const mf_global *neighbours = mesh->faces[face].elements;
  const int64_t first = mesh->elements[neighbours[0]].id, id = mesh->elements[side.element].id;
  mf_global vertices[3];
  mf_mesh_side_vertices(mesh, side, vertices);
  const double *x = mesh->vertices[vertices[0]];
  if (neighbours[1] >= 0)
    return mf_error_set(error, MF_BAD_INPUT,
                        "a face at (%g, %g, %g) is shared by three elements: %" PRId64 ", %" PRId64
                        " and %" PRId64 "; one is a duplicate, or two parts of the mesh overlap",
                        x[0], x[1], x[2], first, mesh->elements[neighbours[1]].id, id);
  if (!mf_mesh_attach_side(mesh, face, side, vertices))
    return mf_error_set(error, MF_BAD_INPUT,
                        "elements %" PRId64 " and %" PRId64 " overlap: both lie on the same side "
                        "of the face that they share at (%g, %g, %g); one is a duplicate or is "
                        "inverted",
                        first, id, x[0], x[1], x[2]);
  return MF_OK;
}

mf_status mf_mesh_connect(mf_mesh *mesh, mf_error *error) {
  if (!number_faces(mesh))
    return mf_error_no_memory(error, "the faces");
  mesh->faces = MF_ALLOCATE(&mesh->pool, mf_mesh_face, mesh->face_count);
  if (!mesh->faces)
    return mf_error_no_memory(error, "the faces");
  mf_global met = 0;
  for (mf_global e = 0; e < mesh->element_count; e++)
    for (int s = 0; s <= mesh->dimension; s++) {
      const mf_global face = mesh->elements[e].faces[s];
      if (face == met)
        mesh->faces[met++] = (mf_mesh_face){{e, -1}, {s, -1}, {0, 1, 2}, NULL};
      else
        MF_TRY(add_second_side(mesh, face, (mf_mesh_side){e, s}, error));
    }
  return MF_OK;
}
