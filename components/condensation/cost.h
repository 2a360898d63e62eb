// What a discretization will cost, known before anything is allocated.
#ifndef MF_CONDENSATION_COST_H
#define MF_CONDENSATION_COST_H

#include "components/condensation/options.h"
#include "components/hdg/layout.h"

typedef struct {
  mf_kind kind;
  bool curved, bundled, steady;
} mf_cost_element;

// The bytes that the solver keeps for one macro-element and its share of the faces.
double mf_cost_bytes(mf_cost_element element, mf_linear_options options);

// The bytes of work space on a rank whose largest macro-element is of this kind.
double mf_cost_work_bytes(mf_kind kind, mf_linear_options options);

// Proportional to the time of an iteration, for balancing the load.
double mf_cost_work(mf_kind kind);

// A set-up takes about as long as this many iterations.
double mf_cost_setup(mf_kind kind);

#endif
