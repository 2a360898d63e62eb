// From a grid of any cells to a checked mesh of simplices.
#ifndef MF_MESH_BUILD_H
#define MF_MESH_BUILD_H

#include "components/mesh/curve.h"
#include "components/mesh/grid.h"

// {0} takes the whole grid as it is. Blocks and sides are given by name or id, as in sets.h.
typedef struct {
  double scale; // multiplies the coordinates; 0 stands for 1
  int block_count;
  const char *const *blocks; // none stands for all
  // The sides that will be given to mf_mesh_join_periodic, two entries to a pair. Naming them here
  // joins nothing: it makes sure that their quadrilaterals are cut alike however loosely they
  // match. Pairs that are unknown or do not match are passed over.
  int periodic_pair_count;
  const char *const *periodic;
  const mf_curve_options *curve; // null leaves the shapes as they are
  // mf_mesh_read applies these to the grid first, unless they are 0.
  int dimension; // see flatten.h
  int coarsen;   // see coarsen.h
} mf_mesh_options;

// What the user may want to know.
typedef struct {
  mf_global turned_cells; // were left-handed
  mf_global split_cells;  // were no simplices
  mf_global
      stray_facets; // entries of side sets that are a side of no cell; 0 if blocks are left out
  mf_curve_report curve;
} mf_build_report;

// `options` and `report` may be null. A refusal names the user's element id, but no file.
mf_status mf_mesh_build(const mf_grid *grid, const mf_mesh_options *options, mf_mesh **mesh,
                        mf_build_report *report, mf_error *error);

#endif
