// Shares the macro-elements out by the work that they take.
#ifndef MF_APP_PARTITION_H
#define MF_APP_PARTITION_H

#include "components/hdg/layout.h"

// Both are collective. The caller destroys the new part.
mf_status mf_partition_balance(const mf_layout *layout, mf_part **balanced, mf_error *error);

// The most work of any rank, over the mean.
double mf_partition_imbalance(const mf_layout *layout);

#endif
