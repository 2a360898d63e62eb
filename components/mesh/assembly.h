// What the steps of mf_mesh_build hand on to each other.
#ifndef MF_MESH_ASSEMBLY_H
#define MF_MESH_ASSEMBLY_H

#include "components/mesh/build.h"
#include "components/mesh/split.h"

// What became of a cell.
typedef struct {
  mf_cut cut;
  int count;       // of its elements; 0 if its block is not chosen
  mf_global first; // of its elements
} mf_outcome;

typedef struct {
  mf_pool pool;
  const mf_grid *grid;
  int dimension;
  bool *chosen;           // [block]
  double (*positions)[3]; // [node]; scaled
  double *heights;        // [node]
  mf_global *vertices;    // [node]; -1 if it is no corner of a chosen cell
  mf_outcome *outcomes;   // [cell]
  mf_interpolation table; // of the highest order that a chosen cell has
  mf_build_report report;
} mf_assembly;

// Refuses indices out of range and, in the chosen blocks, coordinates that are of no use.
mf_status mf_assembly_check_grid(const mf_assembly *assembly, mf_error *error);

void mf_assembly_load_cell(const mf_assembly *assembly, mf_global cell, mf_splitter *splitter);

// Sets the cut of each chosen cell. It may change heights to get round a spoilt one.
mf_status mf_assembly_choose_cuts(mf_assembly *assembly, mf_error *error);

// Refuses elements that are flat, or inverted anywhere. Curved ones may be left for later.
mf_status mf_assembly_check_elements(const mf_assembly *assembly, const mf_mesh *mesh,
                                     bool only_straight, mf_error *error);

// Fills the side sets and node sets of a mesh that has its faces.
mf_status mf_assembly_add_sets(mf_assembly *assembly, mf_mesh *mesh, mf_error *error);

#endif
