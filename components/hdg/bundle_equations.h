// The equations of a bundle: those of volume.h, sides.h, dissipation.h and capturing.h.
#ifndef MF_HDG_BUNDLE_EQUATIONS_H
#define MF_HDG_BUNDLE_EQUATIONS_H

#include "components/hdg/bundle_state.h"

// As mf_sensor, with a lane for each macro-element.
typedef struct {
  mf_state nodes[MF_CORNERS];
  mf_shock_lanes scales;
  mf_shock_signs signs;
  mf_pack diffusivity;
  mf_tensor gradient; // of the state's own linear functions
  mf_mask physical;
} mf_bundle_sensor;

// Returns whether there is diffusion in any lane.
bool mf_bundle_sensor_read(mf_bundle_sensor *sensor, const mf_bundle *bundle,
                           const mf_bundle_state *state);

// Gives the equations of the nodes the weights of a residual and stores them, and adds those of the
// traces. The vector is laid out as a state.
void mf_bundle_store_equations(const mf_space *space, const mf_bundle *bundle,
                               mf_bundle_local *equations, double *vector);

// Does that with the bundle's part of the residual. Returns the first lane in which the state is
// not physical, or -1.
int mf_bundle_residual(const mf_space *space, const mf_bundle *bundle, const double *state,
                       mf_stage stage, double *residual);

#endif
