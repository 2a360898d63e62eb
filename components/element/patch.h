// A simplex cut into m^d sub-elements of degree p, continuous across them: a reference
// macro-element or, one dimension down, a reference face.
#ifndef MF_ELEMENT_PATCH_H
#define MF_ELEMENT_PATCH_H

#include "components/element/basis.h"
#include "components/element/lattice.h"

enum {
  MF_MAX_SUBDIVISIONS = 8,
  MF_MAX_ORDER = 12,      // m p
  MF_MAX_NODES = 455,     // of that order in a tetrahedron
  MF_MAX_FACE_NODES = 91, // and in a triangle
  // Those arrays have room for triangles of a higher order, which refinement may make.
  MF_MAX_PLANE_ORDER = 24,
};

static inline int mf_patch_most_order(int dimension) {
  return dimension == 2 ? MF_MAX_PLANE_ORDER : MF_MAX_ORDER;
}

typedef struct {
  mf_stencil stencil;
  mf_cell cell;         // on the lattice of order m
  double inverse[3][3]; // [a][b]: its reference coordinate a by the patch's b
} mf_sub_element;

typedef struct {
  int dimension, subdivisions, degree;
  int node_count, sub_count;
  mf_node *nodes; // the lattice of order m p
  const mf_basis *basis;
  mf_sub_element *subs;
} mf_patch;

// Its quadrature is exact to degree 2p + 1. Null if the pool fails.
const mf_patch *mf_patch_create(mf_pool *pool, int dimension, int subdivisions, int degree,
                                int variables);

// Barycentric coordinates: of a node; in the patch from those in a sub-element; and the reverse.
void mf_patch_node(const mf_patch *patch, int node, double point[4]);
void mf_patch_from_sub(const mf_patch *patch, int sub, const double local[4], double point[4]);
void mf_patch_to_sub(const mf_patch *patch, int sub, const double point[4], double local[4]);

// The sub-element that holds a point, or comes nearest to it.
int mf_patch_locate(const mf_patch *patch, const double point[4]);

// The values at any point of fields with the patch's nodes, as nodes and weights.
typedef struct {
  int count;
  const int *nodes;
  double weights[MF_MAX_FUNCTIONS];
} mf_sample;

mf_sample mf_patch_sample(const mf_patch *patch, const double point[4]);
double mf_sample_value(const mf_sample *sample, const double *nodal);

// From values[field][node] on one patch to the same at the nodes of another.
void mf_patch_interpolate(const mf_patch *from, const double *values, int fields,
                          const mf_patch *to, double *result);

#endif
