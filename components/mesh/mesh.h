// The macro mesh as the solver uses it: conforming simplices. A rank has a part: see part.h.
#ifndef MF_MESH_MESH_H
#define MF_MESH_MESH_H

#include <stdbool.h>
#include <stdint.h>

#include "components/base/index.h"
#include "components/base/pool.h"
#include "components/base/status.h"
#include "components/mesh/rotation.h"

// Side s lies opposite vertex s, and its corners are the other vertices in ascending order.
// The vertices are right-handed, and of the three lines between the middles of opposite edges,
// the one from edge 0-2 to edge 1-3 is the shortest: that gives the best sub-elements.
typedef struct {
  mf_global vertices[4];
  mf_global faces[4];
  mf_global curve; // its place among the curved elements, or -1 if it is straight
  int64_t id;      // the user's own, of the element that this is or is a part of
  int block;       // into mesh->blocks
} mf_mesh_element;

// A face has the corners of its first element's side. Two periodic sides are one inner face, and
// its two elements may then be the same one.
typedef struct {
  mf_global elements[2]; // the second is -1 on a boundary
  int sides[2];
  int corners[3]; // corner i of the second element's side is the face's corner corners[i]
  const mf_rotation
      *rotation; // from the first side to the second, if that is how they are periodic
} mf_mesh_face;

typedef struct {
  mf_global element;
  int side;
} mf_mesh_side;

typedef struct {
  int64_t id;
  const char *name; // empty if it has none
  mf_global count;
  mf_mesh_side *sides; // each at most once; they may lie inside the domain
} mf_side_set;

typedef struct {
  int64_t id;
  const char *name; // empty if it has none
} mf_block;

typedef struct {
  mf_pool pool;
  int dimension; // 2 or 3; in 2-D every z is 0
  int order;     // of the curved elements, from 2 to 4; 1 if there are none
  mf_global vertex_count, element_count, face_count, curve_count;
  int side_set_count, node_set_count, block_count;
  double precision; // relative, of the coordinates as they were stored
  double (*vertices)[3];
  mf_mesh_element *elements; // in the order of their blocks
  mf_mesh_face *faces;
  double (*offsets)[3];   // [curved element][control point]; see simplex.h
  mf_side_set *side_sets; // their ids differ
  mf_side_set *node_sets; // as boundaries; those that add one are also among the side sets
  mf_block *blocks;
} mf_mesh;

// The two ends of each edge. A triangle has the first three.
extern const int mf_mesh_edges[6][2];

void mf_mesh_destroy(mf_mesh *mesh);

// The vertices at the corners of a side. In 2-D the third is -1.
void mf_mesh_side_vertices(const mf_mesh *mesh, mf_mesh_side side, mf_global vertices[3]);

static inline mf_mesh_side mf_mesh_first_side(const mf_mesh *mesh, mf_global face) {
  return (mf_mesh_side){mesh->faces[face].elements[0], mesh->faces[face].sides[0]};
}

static inline mf_global mf_mesh_face_of(const mf_mesh *mesh, mf_mesh_side side) {
  return mesh->elements[side.element].faces[side.side];
}

// On a boundary its element is -1.
mf_mesh_side mf_mesh_other_side(const mf_mesh *mesh, mf_mesh_side side);

// How the vectors of a face are turned to become those of this side of it; null if they are not.
const mf_rotation *mf_mesh_side_rotation(const mf_mesh *mesh, mf_mesh_side side);

mf_global mf_mesh_count_boundary_faces(const mf_mesh *mesh);

// False for a side that periodicity has joined to another.
bool mf_mesh_is_boundary(const mf_mesh *mesh, mf_mesh_side side);

// A hash of the elements' shapes, their order and how they are joined: of all that gives a stored
// solution its meaning. Names, ids and side sets are no part of it.
uint64_t mf_mesh_fingerprint(const mf_mesh *mesh);

#endif
