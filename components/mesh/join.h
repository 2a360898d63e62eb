// Joins the blocks or zones of a grid where their faces coincide, and names the faces that are
// left.
//
// A reader adds each zone with nodes of its own, and lists faces in sets that have a role. Faces
// are joined whole, and not point by point: blocks that share only an edge, and the two sides of a
// wall of no thickness, stay apart.
#ifndef MF_MESH_JOIN_H
#define MF_MESH_JOIN_H

#include "components/mesh/grid.h"

// A face that is left stays in all its boundaries. If it is in none, it stays in one other set: of
// those with the earliest role, the first.
typedef enum {
  MF_JOIN_BOUNDARY,   // the file gives it a condition: only a connection joins it
  MF_JOIN_CONNECTION, // the file says that it meets another face, which may then miss it by more
  MF_JOIN_FALLBACK,   // a name for a face that meets no other
  MF_JOIN_NAMELESS,   // as a fallback, but the set is dropped
} mf_join_role;

// Returns the index of a new side set. Until the join, its id holds its role.
int mf_join_add_set(mf_grid *grid, mf_join_role role, const char *name);

// Lists the faces of each structured block in fallbacks: `imin` and so on if there is one block,
// and otherwise with the block's name before, as `block2_imin`.
void mf_join_add_block_faces(mf_grid *grid);

typedef struct {
  mf_global joined_pairs;
  mf_global open_faces;   // of connections, that met no other face
  const char *open_set;   // the name of the first one's set
  mf_global lost_faces;   // of boundaries, that a connection joined
  mf_global stray_facets; // that are no side of a cell, and are left out
} mf_join_report;

// Only faces in a set are looked at. Without `undeclared`, only those of connections are joined.
// Edges of no length, as on an axis, become one node. Afterwards sets of one name are one set,
// empty ones are gone, and the ids count from 1.
mf_status mf_grid_join(mf_grid *grid, bool undeclared, mf_join_report *report, mf_error *error);

#endif
