// How the mesh is discretized and shared out. Every rank knows all of it.
#ifndef MF_HDG_LAYOUT_H
#define MF_HDG_LAYOUT_H

#include "components/element/reference.h"
#include "components/mesh/mesh.h"
#include "components/physics/model.h"

typedef struct {
  const mf_mesh *mesh;
  mf_model model;
  int degree;
  const int *subdivisions; // [element]; of two neighbours' values, one divides the other
  const int *owners;       // [element]: its rank
} mf_layout;

// A trace is as fine as the finer of its elements.
int mf_layout_face_subdivisions(const mf_layout *layout, mf_global face);
int mf_layout_face_nodes(const mf_layout *layout, mf_global face);

mf_kind mf_layout_kind(const mf_layout *layout, mf_global element);
bool mf_kind_is_valid(mf_kind kind);
int mf_kind_nodes(mf_kind kind);
int mf_kind_side_nodes(mf_kind kind, int side);
int mf_kind_trace_nodes(mf_kind kind);

// Local unknowns count the state and its gradient.
typedef struct {
  mf_global local, trace;
} mf_unknowns;

mf_unknowns mf_layout_unknowns(const mf_layout *layout);

#endif
