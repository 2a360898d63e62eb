// Chooses the subdivisions and the degree that lower the error of a goal at the least cost.
#ifndef MF_ADAPTATION_GOAL_MARKING_H
#define MF_ADAPTATION_GOAL_MARKING_H

#include "components/adaptation/marking.h"

typedef struct {
  int least, most;  // subdivisions, both powers of two
  double reduction; // the factor on the error that would be enough; 0 if none is
  bool has_shocks;
  mf_allowance allowance;
} mf_goal_marking;

typedef enum {
  MF_MARKED,
  MF_MARKING_AT_FINEST,    // the error lies where m and p can rise no further
  MF_MARKING_UNAFFORDABLE, // the allowance has no room for a finer layout that is of use
} mf_marking_outcome;

// Collective. From the shares[element] of the estimate. Fills subdivisions[element], with the
// ghosts, and the degree, which are the layout's own unless something is marked.
mf_marking_outcome mf_goal_marking_choose(const mf_goal_marking *marking, const mf_layout *layout,
                                          const double *shares, int *subdivisions, int *degree);

#endif
