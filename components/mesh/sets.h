// Side sets and blocks by the words that a user has for them.
//
// A query is a name or an id in decimal. Letter case and outer spaces are ignored unless they alone
// tell two names apart. Where one's name is another's id, `id:3` means the id. A refusal lists the
// choices and suggests the nearest.
#ifndef MF_MESH_SETS_H
#define MF_MESH_SETS_H

#include "components/mesh/mesh.h"

// Looks among the side sets, then among the node sets; `nodeset:3` or `nodeset:NAME` looks only
// among the node sets. The set stays valid as long as the mesh.
mf_status mf_mesh_find_side_set(const mf_mesh *mesh, const char *query, const mf_side_set **set,
                                mf_error *error);

// Gives an index into mesh->blocks.
mf_status mf_mesh_find_block(const mf_mesh *mesh, const char *query, int *block, mf_error *error);

// Sets named[face] for the faces that are in a side set.
void mf_mesh_mark_named_faces(const mf_mesh *mesh, bool *named);

// For messages: `"inlet" (id 3)`, or `3` if there is no name.
typedef struct {
  char text[320];
} mf_title;

mf_title mf_title_of(int64_t id, const char *name);

typedef struct {
  double centre[3];     // on the face, also if that is curved
  double corners[3][3]; // in 2-D the first two
} mf_face_points;

mf_face_points mf_mesh_face_points(const mf_mesh *mesh, mf_mesh_side side);

typedef struct {
  bool (*accepts)(void *context, const mf_face_points *face);
  void *context;
} mf_face_filter;

// Adds a side set of the boundary faces that the filter accepts, with an id that no set has. It may
// be empty.
mf_status mf_mesh_add_side_set(mf_mesh *mesh, const char *name, mf_face_filter filter,
                               const mf_side_set **set, mf_error *error);

#endif
