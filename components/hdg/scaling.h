// The speeds and lengths of a problem as a whole, on which the stabilization and the solvers rest.
#ifndef MF_HDG_SCALING_H
#define MF_HDG_SCALING_H

#include "components/hdg/problem.h"
#include "components/mesh/part.h"

typedef struct {
  bool is_periodic;
  bool bears_weight;         // no opening, and no periodic side across gravity, lets the gas fall
  double hydraulic_diameter; // 4 V / A
  double domain_size;        // 2 d V / A, which is the side of a cube; but at most V^(1/d)
  double extent;             // the diagonal of the box around the mesh
  double coarseness;     // domain_size over the size of the largest macro-element, and at least 1
  double viscosity;      // kinematic, at the typical density and temperature
  double eddy_viscosity; // kinematic: a typical one in a turbulent layer
  // That the data would drive the flow at. It is an estimate, good to a factor of ten or so. In a
  // steady problem it owes nothing to the initial velocity, so that the answer does not.
  double speed;
  double cutoff; // that speed, but at most that of sound; with fluxes other than Roe's, always
} mf_scaling;

// Collective.
mf_scaling mf_scaling_of(const mf_problem *problem, const mf_part *part);

// The sizes against which a change of the data is round-off: those of the state at the speed of
// sound, and of a source that gives as much in `time`.
mf_boundary_values mf_scaling_boundary_units(const mf_scaling *scaling, const mf_problem *problem);
mf_source_values mf_scaling_source_units(const mf_scaling *scaling, const mf_problem *problem,
                                         double time);

#endif
