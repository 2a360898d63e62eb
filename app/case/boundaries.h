// Which faces each boundary condition of the deck, and each of its forces, flows and surfaces,
// stands for.
#ifndef MF_APP_BOUNDARIES_H
#define MF_APP_BOUNDARIES_H

#include "app/case/case.h"

// Null, with a mistake added, if the mesh has no such side set.
const mf_side_set *mf_find_sides(const mf_mesh *mesh, mf_deck_name name,
                                 mf_deck_mistakes *mistakes);

// The entry of the deck's boundaries that has this name, or -1.
int mf_find_boundary(const mf_deck *deck, mf_deck_name name);

bool mf_is_rest(mf_deck_name name);

typedef struct {
  double position[3], normal[3]; // outward, of unit length
} mf_face_centre;

mf_face_centre mf_face_centre_of(const mf_mesh *mesh, const mf_mesh_face *face);

// One for each of the deck's boundaries. Null if the pool fails.
const mf_boundary_kind *mf_boundaries_list_kinds(mf_pool *pool, const mf_deck *deck);

// On the reader. Finds the faces' conditions, the surfaces and the case's boundary areas. Unless
// the boundary is `complete`, faces without a condition follow from a mistake already listed, and
// are not reported again.
mf_status mf_boundaries_assign(mf_case *flow, bool complete, mf_whole_mesh *whole,
                               mf_deck_mistakes *mistakes, mf_error *error);

// Whether it is of a type that may lie inside the domain.
bool mf_may_be_thin(const mf_deck_boundary *boundary);

// Cuts the mesh open along those. This comes before periodic sides are joined.
mf_status mf_boundaries_cut_thin_walls(mf_case *flow, mf_error *error);

#endif
