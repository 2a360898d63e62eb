// The functions on the faces that span the coarse level.
//
// A small mesh has a constant on each face. Where that would cost too much to factor, there are
// fewer that are linear on each face and continuous: one for each vertex, or group of vertices.
// Boundary faces have their own, since their equations are no balances of fluxes.
#ifndef MF_LINEAR_COARSE_SPACE_H
#define MF_LINEAR_COARSE_SPACE_H

#include "components/hdg/layout.h"

// The ranks number the functions alike.
typedef struct {
  int count;           // on all ranks
  int per_face;        // 1 for constants, else the corners of a face
  int (*functions)[3]; // [face of the part][per_face]; one may come more than once
} mf_coarse_space;

// Two tetrahedra have five vertices, each of which may have a second function on the boundary.
enum { MF_MOST_COUPLED = 10 };

// A few functions, each once.
typedef struct {
  int count, at[MF_MOST_COUPLED];
} mf_function_set;

// Adds the function if it is new. Returns its place.
static inline int mf_function_set_include(mf_function_set *set, int function) {
  int place = 0;
  while (place < set->count && set->at[place] != function)
    place++;
  if (place == set->count)
    set->at[set->count++] = function;
  return place;
}

// What its size depends on, besides the work of all ranks.
typedef struct {
  int ranks;
  bool is_shared; // they factor it together
} mf_coarse_means;

// Collective. It lives in the pool.
mf_status mf_coarse_space_on_faces(mf_pool *pool, const mf_part *part, mf_coarse_space *space,
                                   mf_error *error);

// Likewise. It is as large as the ranks can afford to factor.
mf_status mf_coarse_space_find(mf_pool *pool, const mf_layout *layout, mf_coarse_means means,
                               mf_coarse_space *space, mf_error *error);

// Collective. About what that would find, without the functions.
mf_coarse_space mf_coarse_space_foresee(const mf_layout *layout, mf_coarse_means means);

#endif
