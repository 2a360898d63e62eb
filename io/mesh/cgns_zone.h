// One zone of a CGNS file while it is being read. Faults go to the tree.
#ifndef MF_IO_MESH_CGNS_ZONE_H
#define MF_IO_MESH_CGNS_ZONE_H

#include "io/mesh/cgns_tree.h"
#include "io/mesh/notes.h"

typedef struct {
  int type;             // the standard's code
  const int64_t *nodes; // of the zone, from 1
} mf_cgns_element;

typedef struct {
  const mf_cgns_node *node;
  int64_t first, count; // of its elements' numbers
  mf_cgns_element *elements;
} mf_cgns_section;

typedef struct {
  mf_cgns_tree *tree;
  mf_cgns_node *node;
  mf_grid *grid;
  mf_mesh_notes *notes;
  bool alone;      // no other zone is read
  int64_t last_id; // of the cells of the zones before
  mf_global first_node, node_count, first_cell;
  int index_count;                  // of a point: 1 if the zone is unstructured
  const mf_structured_block *block; // or null
  int section_count;
  mf_cgns_section *sections; // in the order of their numbers
} mf_cgns_zone;

typedef struct {
  char text[72];
} mf_cgns_name;

// The name of a part of the zone, after that of the zone unless it is alone.
mf_cgns_name mf_cgns_name_within(const mf_cgns_zone *zone, const mf_cgns_node *part);

// Adds the cells of an unstructured zone, and its faces in fallback sets named after their
// sections.
void mf_cgns_read_elements(mf_cgns_zone *zone);

// Adds the element of this number to a side set. False if it is no face: a cell, say.
bool mf_cgns_add_face(const mf_cgns_zone *zone, const mf_cgns_node *source, int64_t number,
                      int set);

// Adds the boundary conditions and the connections, once the cells are there.
void mf_cgns_read_conditions(mf_cgns_zone *zone);

#endif
