// The plot mesh as the model of an Exodus II file: what does not change with time. Private to io.
#ifndef MF_OUTPUT_EXODUS_MODEL_H
#define MF_OUTPUT_EXODUS_MODEL_H

#include "io/exodus/writer.h"
#include "io/output/arrays.h"
#include "io/output/plot_mesh.h"
#include "io/output/solution.h"

enum { MF_EXODUS_MACRO_ELEMENT, MF_EXODUS_SUBDIVISIONS, MF_EXODUS_RANK, MF_EXODUS_INDICATOR };

static inline int mf_exodus_cell_variable_count(const double *indicators) {
  return MF_EXODUS_INDICATOR + (indicators != NULL);
}

// It points into the pool, and is of no use if that has failed.
mf_exodus_outline mf_exodus_outline_solution(const mf_plot_mesh *plot,
                                             const mf_solution_options *options, mf_pool *pool);

// Collective. Puts the coordinates, and the entries of the blocks and side sets.
mf_status mf_exodus_put_model(mf_arrays *out, const mf_plot_mesh *plot, mf_error *error);

// Puts a chunk's values of one variable at the nodes, under a name.
void mf_exodus_put_nodal(mf_arrays *out, const mf_plot_mesh *plot, const mf_chunk *chunk,
                         int variable, const char *name);

#endif
