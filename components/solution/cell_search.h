// Finds the straight simplex, among many, that holds a point or comes nearest to it.
#ifndef MF_SOLUTION_CELL_SEARCH_H
#define MF_SOLUTION_CELL_SEARCH_H

#include "components/base/index.h"
#include "components/base/pool.h"

typedef struct {
  int dimension;
  mf_global count;              // at least 1
  const mf_global *corners;     // [cell][dimension + 1]: nodes
  const double *coordinates[3]; // [node]; the first `dimension`
} mf_cells;

typedef struct mf_cell_search mf_cell_search;

// It lives in the pool, and is null if that fails. The arrays of the cells must outlive it.
const mf_cell_search *mf_cell_search_create(mf_cells cells, mf_pool *pool);

// A point of a cell.
typedef struct {
  mf_global cell;
  double barycentric[4];
  double distance; // about that of the target; 0 if the cell holds it
} mf_cell_place;

// The search is quick if the cell `guess` is the one, or lies near it.
mf_cell_place mf_cell_search_find(const mf_cell_search *search, const double target[3],
                                  mf_global guess);

#endif
