// The fields of a run on some other mesh, at any point, by that run's own polynomials.
#ifndef MF_SOLUTION_INTERPOLANT_H
#define MF_SOLUTION_INTERPOLANT_H

#include "components/base/status.h"
#include "components/physics/gas.h"
#include "components/solution/cell_search.h"

// As a solution file has them: each macro-element in turn with its lattice of nodes, and the cells
// of that lattice.
typedef struct {
  mf_cells cells;
  mf_global node_count;
  const double *subdivisions;                     // [cell]: m
  const double *density, *velocity[3], *pressure; // [node]
  const double *nu_tilde;                         // [node], or null
} mf_nodal_fields;

typedef struct mf_interpolant mf_interpolant;

// It lives in the pool, and the arrays must outlive it. MF_BAD_INPUT if the cells are no such
// lattices, or a value is not finite.
mf_status mf_interpolant_create(const mf_nodal_fields *fields, mf_pool *pool,
                                mf_interpolant **interpolant, mf_error *error);

bool mf_interpolant_has_nu_tilde(const mf_interpolant *interpolant);

// A point just outside the mesh, as beside a curved wall, gets the values at the boundary. For one
// that is farther out the status is MF_BAD_INPUT.
mf_status mf_interpolant_evaluate(mf_interpolant *interpolant, mf_vector points,
                                  mf_primitive *values, mf_error *error);

#endif
