// One rank's part of a mesh: its own elements, and as ghosts those of other ranks that share a face
// with them.
//
// The part is a mesh with a numbering of its own, in the order of the whole. Its element_count is
// that of the rank's own elements, and the ghosts follow them in the array. It has the faces of its
// own elements; a ghost's other faces are -1. Its side sets have the sides of its own elements.
#ifndef MF_MESH_PART_H
#define MF_MESH_PART_H

#include "components/base/spread.h"
#include "components/mesh/surface.h"

enum { MF_READER = 0 }; // the rank that has all elements at first

// What is the same in all parts.
typedef struct {
  mf_global element_count, face_count, vertex_count, curve_count;
  int region_count, rotation_count, surface_count;
  double origin[3]; // a point of the mesh
  uint64_t fingerprint;
} mf_whole;

// Another rank, whose ghosts here lie together.
typedef struct {
  int rank, first_ghost, ghost_count;
  int count, *elements; // those of this rank that are ghosts there
} mf_part_neighbour;

// It lives in the pool of its mesh.
typedef struct {
  mf_mesh *mesh; // only the reader's has the names and ids of the blocks and the side sets
  const mf_comm *comm;
  mf_whole whole;
  int ghost_count;
  mf_global *elements, *faces, *vertices; // of each, its index in the whole
  mf_global *images;      // [vertex]: the least such index of those that periodicity joins it to
  int *owners, *regions;  // [element], with the ghosts: its rank; see regions.h
  int *conditions;        // [face]: the caller's number for it on a boundary, and -1 inside
  mf_rotation *rotations; // those of the periodic faces
  mf_surface *side_sets;  // the mesh's, with their places; the surfaces follow them
  mf_surface *surfaces;
  int neighbour_count;
  mf_part_neighbour *neighbours;
  void *buffer;
} mf_part;

// What the reader has prepared. The arrays must live in the mesh's pool.
typedef struct {
  mf_mesh *mesh;
  int *conditions;
  int surface_count;
  const mf_surface *surfaces;
} mf_whole_mesh;

// Collective. The reader's part has all elements, and takes the mesh over whatever the status. On
// the other ranks `given` is {0}.
mf_status mf_part_create(const mf_comm *comm, mf_whole_mesh given, mf_part **part, mf_error *error);
void mf_part_destroy(mf_part *part);

// Collective. Makes the part that has the elements sent to this rank by destinations[element]. The
// call fills in the ghosts' destinations.
mf_status mf_part_migrate(const mf_part *part, int *destinations, mf_part **moved, mf_error *error);

// Collective. The same, to an equal run of the elements on each rank.
mf_status mf_part_deal_out(const mf_part *part, mf_part **moved, mf_error *error);

// The elements with the ghosts.
static inline int mf_part_size(const mf_part *part) {
  return (int)part->mesh->element_count + part->ghost_count;
}

static inline mf_holdings mf_part_holdings(const mf_part *part) {
  return (mf_holdings){
      part->comm, part->whole.element_count, {(int)part->mesh->element_count, part->elements}};
}

static inline mf_holdings mf_part_side_holdings(const mf_part *part, const mf_surface *surface) {
  return (mf_holdings){part->comm, surface->whole_count, {(int)surface->count, surface->places}};
}

// This rank's own element with that index in the whole, or -1.
static inline int mf_part_find(const mf_part *part, mf_global index) {
  return mf_indices_find(mf_part_holdings(part).given, index);
}

// The rest is collective.

// Gives the ghosts their owners' values[element], each of `size` bytes.
enum { MF_PART_MOST_BYTES = 96 };
void mf_part_update_ghosts(const mf_part *part, void *values, size_t size);

// Adds the ghosts' values[element] to their owners'.
void mf_part_add_to_owners(const mf_part *part, double *values);

// From values[element] of one part to found[element] of any of the same mesh, with its ghosts.
mf_status mf_part_pass(const mf_part *from, const int *values, const mf_part *to, int *found,
                       mf_error *error);

// As mf_mesh_locate in the whole mesh, whose index it gives on every rank.
bool mf_part_locate(const mf_part *part, const double point[3], mf_global *element,
                    double barycentric[4]);

#endif
