// Chooses the subdivisions of each macro-element from the error indicator. All calls are
// collective, and arrays by element have the ghosts too.
#ifndef MF_ADAPTATION_MARKING_H
#define MF_ADAPTATION_MARKING_H

#include "components/adaptation/indicator.h"

// Whether a layout can be afforded.
typedef struct {
  const void *context;
  bool (*allows)(const void *context, const mf_layout *layout);
} mf_allowance;

typedef struct {
  int least, most;  // subdivisions, both powers of two
  double tolerance; // of the indicator; 0 for a fraction of its largest value
  double horizon;   // the time for which the flow will be carried before the next marking
  mf_allowance allowance;
} mf_marking;

// Doubles m where the error is above the tolerance, halves it where far less would be lost, and
// raises it downstream to what the flow will bring. A tolerance that cannot be afforded is raised.
// Fills subdivisions[element]. False if any rank has no memory.
bool mf_marking_choose(const mf_marking *marking, const mf_layout *layout,
                       const mf_indicator *indicators, int *subdivisions);

#endif
