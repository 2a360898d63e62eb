// How this rank's part of the mesh is discretized.
#ifndef MF_HDG_LAYOUT_H
#define MF_HDG_LAYOUT_H

#include "components/element/reference.h"
#include "components/mesh/part.h"
#include "components/physics/model.h"

typedef struct {
  const mf_mesh *mesh; // that of the part
  const mf_part *part;
  mf_model model;
  int degree;
  const int *subdivisions; // [element], with the ghosts; of two neighbours', one divides the other
} mf_layout;

// The same model and degree on any part of the mesh.
static inline mf_layout mf_layout_on(mf_layout layout, const mf_part *part,
                                     const int *subdivisions) {
  return (mf_layout){part->mesh, part, layout.model, layout.degree, subdivisions};
}

// A trace is as fine as the finer of its elements.
int mf_layout_face_subdivisions(const mf_layout *layout, mf_global face);
int mf_layout_face_nodes(const mf_layout *layout, mf_global face);

// Of an element that is no ghost.
mf_kind mf_layout_kind(const mf_layout *layout, mf_global element);
bool mf_kind_is_valid(mf_kind kind);
int mf_kind_nodes(mf_kind kind);
int mf_kind_side_nodes(mf_kind kind, int side);
int mf_kind_trace_nodes(mf_kind kind);

// Local unknowns count the state and its gradient.
typedef struct {
  mf_global local, trace;
} mf_unknowns;

// Collective. Of the whole mesh.
mf_unknowns mf_layout_unknowns(const mf_layout *layout);

#endif
