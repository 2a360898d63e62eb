#include "tests/unit/mesh/invariants.h"

#include "components/mesh/geometry.h"
#include "components/mesh/simplex.h"
#include "components/mesh/vector.h"

static double middle_line(const mf_simplex *simplex, int a, int b, int c) {
  double line[3];
  for (int k = 0; k < 3; k++)
    line[k] = (simplex->corners[a][k] - simplex->corners[0][k]) +
              (simplex->corners[c][k] - simplex->corners[b][k]);
  return mf_norm3(line);
}

static const char *check_element(const mf_mesh *mesh, mf_global e) {
  const mf_mesh_element *element = &mesh->elements[e];
  const mf_simplex simplex = mf_mesh_simplex(mesh, e);
  if (!(mf_mesh_element_volume(mesh, e) > 0))
    return "an element is not right-handed";
  if (e > 0 && element->block < mesh->elements[e - 1].block)
    return "the elements are not in the order of their blocks";
  // Periodic joining may move vertices by a hundredth of an edge after they were ordered.
  const double others = fmin(middle_line(&simplex, 2, 1, 3), middle_line(&simplex, 1, 3, 2));
  if (mesh->dimension == 3 && !(middle_line(&simplex, 1, 2, 3) < 1.05 * others))
    return "the line from edge 0-2 to edge 1-3 is not the shortest";
  for (int s = 0; s <= mesh->dimension; s++) {
    const mf_mesh_face *face = &mesh->faces[element->faces[s]];
    if (!(face->elements[0] == e && face->sides[0] == s) &&
        !(face->elements[1] == e && face->sides[1] == s))
      return "an element's face does not lead back to it";
  }
  return NULL;
}

// At a point that is given by its weights of the face's corners.
static mf_map map_on_face(const mf_mesh *mesh, const mf_mesh_face *face, int which,
                          const double weights[3]) {
  double barycentric[4] = {0};
  for (int i = 0; i < 3; i++) // in 2-D the third weight is 0
    barycentric[i + (i >= face->sides[which])] = weights[which ? face->corners[i] : i];
  return mf_mesh_map(mesh, face->elements[which], barycentric);
}

static const char *check_face(const mf_mesh *mesh, const mf_mesh_face *face) {
  static const double points[2][2][3] = {{{0.2, 0.8}, {0.9, 0.1}},
                                         {{0.1, 0.3, 0.6}, {0.7, 0.2, 0.1}}};
  const mf_simplex simplex = mf_mesh_simplex(mesh, face->elements[0]);
  const double size = mf_simplex_size(&simplex);
  double shifts[2][3], slack = 0;
  for (int p = 0; p < 2; p++) {
    mf_map first = map_on_face(mesh, face, 0, points[mesh->dimension == 3][p]);
    const mf_map second = map_on_face(mesh, face, 1, points[mesh->dimension == 3][p]);
    double sum[3], normal[3];
    mf_map_normal(&first, mesh->dimension, face->sides[0], sum);
    mf_map_normal(&second, mesh->dimension, face->sides[1], normal);
    if (face->rotation) {
      mf_rotation_turn(face->rotation, 1, sum, 1);
      mf_rotation_move(face->rotation, 1, first.position);
    }
    mf_add3(sum, 1, normal);
    slack = 1e-13 * (size + mf_norm3(first.position) + mf_norm3(second.position));
    if (!(mf_norm3(sum) <= slack * pow(size, mesh->dimension - 2)))
      return "the two elements of a face do not have opposite normals";
    mf_copy3(shifts[p], second.position);
    mf_add3(shifts[p], -1, first.position);
  }
  return mf_distance3(shifts[0], shifts[1]) <= slack ? NULL : "a face's two sides do not coincide";
}

const char *broken_invariant(const mf_mesh *mesh) {
  const char *broken = NULL;
  for (mf_global e = 0; !broken && e < mesh->element_count; e++)
    broken = check_element(mesh, e);
  for (mf_global f = 0; !broken && f < mesh->face_count; f++)
    if (mesh->faces[f].elements[1] >= 0)
      broken = check_face(mesh, &mesh->faces[f]);
  return broken;
}
