// The shape of one straight or curved simplex, apart from any mesh.
#ifndef MF_MESH_SIMPLEX_H
#define MF_MESH_SIMPLEX_H

#include "components/mesh/bernstein.h"
#include "components/mesh/mesh.h"

// The position is that in the straight simplex, plus a polynomial that is 0 at the corners. Its
// coefficients in Bernstein's basis are the offsets of the control points.
typedef struct {
  int dimension, order;
  double corners[4][3];
  const double (*offsets)[3]; // [mf_bernstein_index]; not owned, and null if it is straight
} mf_simplex;

// columns[a] is the derivative of the position by reference coordinate a; in 2-D the third is e_z.
typedef struct {
  double columns[3][3];
} mf_tangents;

typedef enum { MF_SOUND, MF_FLAT, MF_INVERTED } mf_soundness;

static inline int mf_simplex_edge_count(int dimension) {
  return dimension == 3 ? 6 : 3;
}

mf_simplex mf_mesh_simplex(const mf_mesh *mesh, mf_global element);

// How far a point lies from where it would lie in the straight simplex.
void mf_simplex_offset(const mf_simplex *simplex, const double barycentric[4], double offset[3]);
void mf_simplex_position(const mf_simplex *simplex, const double barycentric[4], double x[3]);
mf_tangents mf_simplex_tangents(const mf_simplex *simplex, const double barycentric[4]);

// Exact, and negative if the simplex is left-handed.
double mf_simplex_volume(const mf_simplex *simplex);

// The longest chord.
double mf_simplex_size(const mf_simplex *simplex);

// Sound if the Jacobian's determinant is above round-off everywhere.
mf_soundness mf_simplex_check(const mf_simplex *simplex);

// The same, but it must also be above `margin` times its mean.
mf_soundness mf_simplex_check_margin(const mf_simplex *simplex, double margin);

// The least determinant at a corner over that of a cube of its size; negative unless it is sound.
double mf_simplex_quality(const mf_simplex *simplex);

#endif
