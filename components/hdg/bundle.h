// A bundle is MF_LANES macro-elements that are worked on together, each in one lane of every pack.
//
// A straight simplex with m = p = 1 has too few points to fill a pack, and too little arithmetic to
// outweigh the tables and loops of the general kernels. So such macro-elements have kernels of
// their own, named bundle_*.c, which state the same equations in closed form. The tests `bundles_*`
// hold the two together. SUPG, a user's source and the quadratic stress have only the general ones.
#ifndef MF_HDG_BUNDLE_H
#define MF_HDG_BUNDLE_H

#include "components/hdg/macro.h"

// Node i of a macro-element is its corner i, and side s lies opposite corner s.
typedef struct {
  mf_pack volume, surface, size, viscous_length, cutoff, fix_floor; // as in mf_macro
  mf_pack areas[4];
  mf_vector slopes[4];        // the gradient of each corner's function
  mf_pack conductances[6];    // for each of mf_mesh_edges: dissipation.h, at a speed of 1
  int nodes[MF_LANES];        // where the first variable of the first node is in a state
  int traces[4][3][MF_LANES]; // and that of each node of a side in a trace vector
  int faces[4][MF_LANES];
  const mf_macro *macros[MF_LANES];
  int count;                      // the lanes from here on repeat the last
  mf_boundary_kind boundaries[4]; // all lanes have the same
  const mf_problem *problem;
  const mf_quadrature *rule, *side_rule;
} mf_bundle;

// An mf_pseudo_step for each lane.
typedef struct {
  mf_pack rate, trace_speed, mass_by_energy, energy_by_energy;
} mf_bundle_step;

static inline void mf_bundle_step_set(mf_bundle_step *steps, int lane, mf_pseudo_step step) {
  steps->rate[lane] = step.rate;
  steps->trace_speed[lane] = step.trace_speed;
  steps->mass_by_energy[lane] = step.mass_by_energy;
  steps->energy_by_energy[lane] = step.energy_by_energy;
}

// A sweep takes the macro-elements in this many runs, and no bundle reaches across two.
enum { MF_SWEEP_RUNS = 3 };

typedef struct {
  mf_bundle *all;
  int count;
  int starts[MF_SWEEP_RUNS + 1]; // of each run's bundles
  bool *holds;                   // [macro]: it is in one
} mf_bundles;

// Whether the problem and the kind allow it. The macro-element must also be straight, and have no
// side that is periodic by a rotation.
bool mf_bundles_admit(const mf_problem *problem, mf_kind kind);

// Bundles all that can be. `starts` are those of the runs of macro-elements, and `face_offsets` as
// in a space. The caller checks the pool.
mf_bundles mf_bundles_create(mf_pool *pool, const mf_mesh *mesh, const mf_macro *macros,
                             const int starts[MF_SWEEP_RUNS + 1], const size_t *face_offsets);

#endif
