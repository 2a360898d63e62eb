// The coarse level: the condensed matrix restricted to the functions of coarse_space.h, and
// solved by sparse LU. It carries across the domain what ILU passes on only from
// neighbour to neighbour.
#ifndef MF_LINEAR_COARSE_H
#define MF_LINEAR_COARSE_H

#include "components/condensation/blocks.h"
#include "components/condensation/options.h"
#include "components/condensation/solvers.h"

typedef struct mf_coarse mf_coarse;

// Collective. The precision of the options is that of the blocks. It may keep their products with
// its functions.
mf_status mf_coarse_create(const mf_blocks *matrix, mf_linear_options options, bool keeps_products,
                           const mf_solvers *solvers, mf_coarse **coarse, mf_error *error);
void mf_coarse_destroy(mf_coarse *coarse);

// Collective. The matrix may be overwritten afterwards.
mf_status mf_coarse_factor(mf_coarse *coarse, mf_error *error);

// Collective. Solves for b, a trace vector to be summed over the ranks, and if it keeps the
// products, leaves in b what the solution does not account for.
void mf_coarse_solve(mf_coarse *coarse, double *b);

// Adds that solution to a trace vector's owned faces.
void mf_coarse_add(const mf_coarse *coarse, double *x);

#endif
