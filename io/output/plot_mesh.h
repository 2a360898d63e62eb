// The mesh of linear cells on which fields are shown: each macro-element with its own lattice of
// order m p. It is numbered, macro-element after macro-element, but never stored. Private to
// io/output.
#ifndef MF_OUTPUT_PLOT_MESH_H
#define MF_OUTPUT_PLOT_MESH_H

#include "components/element/lattice.h"
#include "io/output/gather.h"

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
  mf_global *first_nodes, *first_cells; // [element]
  // The rest is of the whole mesh.
  mf_global node_count, cell_count;
  mf_global *block_starts, *set_sizes; // [block + 1]: its first cell; [side set]: its facets
} mf_plot_mesh;

// Collective. The arrays come from the pool.
mf_status mf_plot_mesh_make(const mf_distribution *distribution, mf_pool *pool, mf_plot_mesh *plot,
                            mf_error *error);

static inline const mf_plot_pattern *mf_plot_mesh_pattern(const mf_plot_mesh *plot,
                                                          mf_global element) {
  return &plot->patterns[plot->distribution.subdivisions[element]];
}

// A macro-element as it reaches its writer. Nothing but doubles.
typedef struct {
  double first_node, first_cell, block;
  double id, subdivisions, rank, indicator;
  double values[]; // [variable][node]
} mf_plot_element;

typedef struct {
  int variable_count;
  mf_element_source source; // of the values
  const double *indicators; // [element], or null
  bool is_shared;           // as for mf_gather
  void *context;
  void (*write)(void *context, const mf_chunk *chunk);
} mf_plot_fields;

// Collective. Each of a chunk's `values` is an mf_plot_element.
mf_status mf_plot_mesh_gather(const mf_plot_mesh *plot, const mf_plot_fields *fields,
                              mf_error *error);

static inline const mf_plot_element *mf_plot_element_of(const mf_chunk *chunk, int i) {
  return (const mf_plot_element *)chunk->values[i];
}

static inline const mf_plot_pattern *mf_plot_element_pattern(const mf_plot_mesh *plot,
                                                             const mf_plot_element *element) {
  return &plot->patterns[(int)element->subdivisions];
}

// Fills positions[dimension][node].
void mf_plot_mesh_positions(const mf_plot_mesh *plot, mf_global element, double *positions);

#endif
