// How a case will be solved in the memory at hand, decided before any of it is allocated.
#ifndef MF_APP_MEMORY_PLAN_H
#define MF_APP_MEMORY_PLAN_H

#include "app/case/case.h"
#include "components/condensation/options.h"

typedef struct {
  mf_linear_options options; // `auto` stays automatic if there is room for what it would store
  bool short_of_memory;      // there is not, so it has become `lean` or `face`
  bool may_cache;            // there is room for options.selective, should a shock need it
  double bytes;              // expected, on all ranks together
  double available;          // to each rank
} mf_memory_plan;

// Collective. `available` is for each rank, unless the deck says otherwise. If the case cannot fit,
// that is MF_BAD_INPUT, with what it needs and what would fit.
mf_status mf_memory_plan_make(const mf_case *flow, int ranks, double available,
                              mf_memory_plan *plan, mf_error *error);

// Collective. What each rank is expected to need for a layout.
double mf_memory_plan_rank_bytes(const mf_problem *problem, const mf_layout *layout, int ranks,
                                 mf_linear_options options);

// Collective. The same, once `auto` has been made the strongest preconditioner that fits in what is
// available to each rank. It sets `may_double` too.
double mf_memory_plan_fit(const mf_problem *problem, const mf_layout *layout, int ranks,
                          double available, mf_linear_options *options);

// What it needs on a whole mesh, of which it reads only the counts, with one m and p everywhere and
// the default solver.
double mf_memory_plan_uniform_bytes(const mf_mesh *mesh, int variables, int ranks, int m, int p);

// As the deck names it.
const char *mf_preconditioner_name(mf_preconditioner_kind kind);

#endif
