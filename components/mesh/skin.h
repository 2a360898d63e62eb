// The faces that bound a mesh, and in 3-D the smooth patches that they form between creases.
#ifndef MF_MESH_SKIN_H
#define MF_MESH_SKIN_H

#include "components/mesh/mesh.h"

// A corner of the skin is 3 * face + 0, 1 or 2. It also names the edge that lies opposite it.
typedef struct {
  mf_global vertices[3];
  double normal[3];    // of unit length; in 3-D only, as are the next two
  mf_global across[3]; // [edge]: the same edge of the next face, or -1 at a crease
  mf_global fans[3];   // [corner]
  int64_t cell;        // the id of its element
  bool chosen;         // for curving
  bool inner;          // it lies inside the domain, and its normal may point either way
} mf_skin_face;

// A fan is the corners at one vertex that no crease parts: a vertex, as one patch sees it.
typedef struct {
  const mf_mesh *mesh;
  mf_global face_count, fan_count;
  mf_skin_face *faces;
  mf_global *fan_starts;  // [fan + 1]: into fan_corners
  mf_global *fan_corners; // [3 * face]
} mf_skin;

// Given the faces' vertices and flags, fills in the rest. Creases are found by the rules for a
// polyline's corners, and also part the chosen faces from the others.
mf_status mf_skin_find_patches(mf_skin *skin, double feature_angle, mf_pool *pool, mf_error *error);

// The corner so many places on in its face.
static inline mf_global mf_skin_turn(mf_global corner, int places) {
  return corner - corner % 3 + (corner + places) % 3;
}

static inline mf_global mf_skin_vertex(const mf_skin *skin, mf_global corner) {
  return skin->faces[corner / 3].vertices[corner % 3];
}

static inline const double *mf_skin_position(const mf_skin *skin, mf_global corner) {
  return skin->mesh->vertices[mf_skin_vertex(skin, corner)];
}

static inline mf_global mf_skin_fan(const mf_skin *skin, mf_global corner) {
  return skin->faces[corner / 3].fans[corner % 3];
}

static inline mf_global mf_skin_across(const mf_skin *skin, mf_global edge) {
  return skin->faces[edge / 3].across[edge % 3];
}

#endif
