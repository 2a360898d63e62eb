// The mesh of linear cells on which fields are shown: each macro-element with its own lattice of
// order m p. It is numbered, macro-element after macro-element, but never stored. Private to
// io/output.
#ifndef MF_OUTPUT_PLOT_MESH_H
#define MF_OUTPUT_PLOT_MESH_H

#include "components/element/lattice.h"
#include "io/output/types.h"

typedef struct {
  int cell, side;
} mf_plot_facet;

// What all macro-elements of one m share.
typedef struct {
  int order, node_count, cell_count, facet_count;
  mf_node *nodes;
  int *corners;             // [cell][dimension + 1]: into nodes
  mf_plot_facet *facets[4]; // [side of the macro-element][facet_count]: the cells' sides on it
} mf_plot_pattern;

typedef struct {
  mf_distribution distribution;
  mf_plot_pattern *patterns;            // [m]
  mf_global *first_nodes, *first_cells; // [element_count + 1]
  mf_global *first_elements;            // [block_count + 1]
  int most_cells;                       // of any macro-element
} mf_plot_mesh;

// The arrays come from the pool, and are of no use if that has failed.
mf_plot_mesh mf_plot_mesh_make(const mf_distribution *distribution, mf_pool *pool);

const mf_plot_pattern *mf_plot_mesh_pattern(const mf_plot_mesh *plot, mf_global element);

mf_global mf_plot_mesh_node_count(const mf_plot_mesh *plot);
mf_global mf_plot_mesh_cell_count(const mf_plot_mesh *plot);
mf_global mf_plot_mesh_block_size(const mf_plot_mesh *plot, int block);
mf_global mf_plot_mesh_side_set_size(const mf_plot_mesh *plot, int side_set);

// Fills positions[dimension][node].
void mf_plot_mesh_positions(const mf_plot_mesh *plot, mf_global element, double *positions);

#endif
