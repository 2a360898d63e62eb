#include "components/solution/smoothing.h"

#include <string.h>

#include "components/hdg/macro_state.h"
#include "components/solution/projection.h"
#include "components/solution/transfer.h"

// Ratios of density or pressure across a face. Smoothing costs accuracy, so it starts only beyond
// the first. A long flight of stairs must then be as gentle as the second.
static const double tolerated = 12, gentle = 4;

// The part of the smaller macro-element that is exchanged in one pass.
static const double share = 0.02;

typedef struct {
  double mean[MF_MAX_VARIABLES], volume;
  double steep[4]; // 1 on a side where it is the low one
} summary;

_Static_assert(sizeof(summary) <= MF_PART_MOST_BYTES, "the ghosts can be told");

static bool is_steep(const mf_macro *macro, int s, const mf_conserved *nodes,
                     const mf_conserved *traces, double steepest) {
  const mf_reference_side *side = &macro->reference->sides[s];
  const mf_gas *gas = &macro->problem->gas;
  const double most = (1 + steepest) / 2;
  bool steep = false;
  for (int f = 0; f < side->patch->sub_count; f++) {
    mf_conserved inside[MF_MAX_POINT_PACKS], between[MF_MAX_POINT_PACKS];
    mf_stencil_interpolate(&side->facets[f].element, 0, nodes, inside);
    mf_stencil_interpolate(&side->facets[f].trace, 0, traces, between);
    for (int i = 0; i < side->patch->basis->packs; i++) {
      const mf_state own = mf_state_of(gas, inside[i]), trace = mf_state_of(gas, between[i]);
      steep |=
          mf_largest(mf_max(trace.density / own.density, trace.pressure / own.pressure)) > most;
    }
  }
  return steep;
}

// False if no side is steep.
static bool find_steep_sides(const mf_space *space, const double *state, double steepest,
                             summary *summaries) {
  const size_t bytes = space->layout.mesh->element_count * sizeof *summaries;
  bool any = false;
  memset(summaries, 0, bytes);
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    summary *found = &summaries[macro->element];
    mf_local u;
    mf_local_load(space, macro, state, &u);
    found->volume = mf_transfer_mean(space, macro, state + macro->offset, found->mean);
    for (int s = 0; s < macro->reference->side_count; s++)
      if (is_steep(macro, s, u.nodes, u.traces, steepest)) {
        found->steep[s] = 1;
        any = true;
      }
  }
  if (mf_comm_reduce_one(space->comm, MF_MAX, any) == 0)
    return false;
  mf_part_update_ghosts(space->layout.part, summaries, sizeof *summaries);
  return true;
}

static void blend(const mf_space *space, const mf_macro *macro, const summary *summaries,
                  double *values) {
  const mf_mesh *mesh = space->layout.mesh;
  const summary *own = &summaries[macro->element];
  const int n = macro->reference->node_count;
  double kept = 1, taken[MF_VARIABLES] = {0};
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_mesh_face *face = &mesh->faces[mesh->elements[macro->element].faces[s]];
    const int across = face->elements[0] == macro->element && face->sides[0] == s;
    if (face->elements[across] < 0)
      continue;
    const summary *other = &summaries[face->elements[across]];
    if (own->steep[s] + other->steep[face->sides[across]] == 0)
      continue;
    const double part = share * fmin(1, other->volume / own->volume);
    double mean[MF_VARIABLES];
    memcpy(mean, other->mean, sizeof mean);
    if (face->rotation)
      mf_rotation_turn_axes(face->rotation, MF_DIMENSION, across ? -1 : 1, mean + MF_MOMENTUM, 1);
    kept -= part;
    for (int v = 0; v < MF_VARIABLES; v++)
      taken[v] += part * mean[v];
  }
  for (int i = 0; i < MF_VARIABLES * n; i++)
    values[i] = kept * values[i] + taken[i / n];
}

mf_status mf_state_smooth(const mf_space *space, double *state, mf_error *error) {
  enum { most_passes = 100 };
  mf_pool pool = {0};
  summary *summaries = MF_ALLOCATE(&pool, summary, mf_part_size(space->layout.part));
  const mf_status status = mf_comm_agree(
      space->comm, summaries ? MF_OK : mf_error_no_memory(error, "the initial state"), error);
  for (int pass = 0; summaries && status == MF_OK && pass < most_passes &&
                     find_steep_sides(space, state, pass == 0 ? tolerated : gentle, summaries);
       pass++) {
    for (int e = 0; e < space->macro_count; e++)
      blend(space, &space->macros[e], summaries, state + space->macros[e].offset);
    mf_state_average_traces(space, state);
  }
  mf_pool_clear(&pool);
  return status;
}
