#include "components/solution/goal.h"

#include "components/linearization/pullback.h"
#include "components/solution/side_flux.h"

// What the traction at these points is multiplied by. (r x t).w is t.(w x r).
static mf_vector factor_on_traction(const mf_goal *goal, const mf_points *points) {
  const mf_vector arm =
      mf_vector_add(points->position, mf_splat(-1), mf_vector_splat(goal->origin.centre));
  mf_vector factor;
  for (int k = 0; k < 3; k++) {
    const int i = (k + 1) % 3, j = (k + 2) % 3;
    factor.at[k] = points->facet.weight * (goal->by_force[k] + goal->by_moment[i] * arm.at[j] -
                                           goal->by_moment[j] * arm.at[i]);
  }
  return factor;
}

typedef struct {
  const mf_goal *goal;
  double value;
} goal_sum;

static void add_points(void *context, const mf_side_flux *flux) {
  goal_sum *sum = context;
  const mf_vector traction = mf_vector_add(
      flux->friction, flux->pressure - sum->goal->origin.pressure, flux->points.facet.normal);
  sum->value += mf_total(mf_dot(traction, factor_on_traction(sum->goal, &flux->points)));
}

double mf_goal_evaluate(const mf_space *space, const double *state, const mf_goal *goal,
                        double *parts) {
  double value = 0;
  for (mf_global i = 0; i < goal->surface->count; i++) {
    const mf_mesh_side side = goal->surface->sides[i];
    const int e = space->macro_of[side.element];
    goal_sum sum = {.goal = goal};
    mf_side_flux_visit(space, &space->macros[e], state, side.side, add_points, &sum);
    if (parts)
      parts[side.element] += sum.value;
    value += sum.value;
  }
  return mf_comm_reduce_one(space->comm, MF_SUM, value);
}

// The traction is the flux of momentum, less what the flux of mass carries at the trace's velocity.
static void differentiate_points(const mf_face_law *law, const mf_face_point *point,
                                 mf_vector factor, int pack, mf_facet_pullback *derivatives) {
  const mf_state s = mf_face_state(law, point->trace);
  const mf_pack mass = mf_face_evaluate(law, point).flux.at[MF_DENSITY];
  for (int unknown = 0; unknown < MF_BY_GRADIENT + MF_DIMENSION; unknown++)
    for (int v = 0; v < MF_VARIABLES; v++) {
      const mf_face_point unit = {.trace = mf_unit(unknown == MF_BY_TRACE ? v : -1),
                                  .state = mf_unit(unknown == MF_BY_STATE ? v : -1),
                                  .gradient = mf_unit_gradient(unknown - MF_BY_GRADIENT, v)};
      const mf_conserved flux = mf_face_change(law, point, &unit).flux;
      const mf_vector traction =
          mf_vector_add(mf_vector_add(mf_momentum(flux), -flux.at[MF_DENSITY], s.velocity), -mass,
                        mf_state_change(law->gas, s, unit.trace).velocity);
      derivatives->by[unknown][pack].at[v] = mf_dot(traction, factor);
    }
}

static void pull_side(const mf_space *space, const mf_macro *macro, const double *state, int s,
                      const mf_goal *goal, mf_pullback *sum) {
  const mf_reference_side *side = &macro->reference->sides[s];
  mf_macro_state loaded;
  mf_macro_state_load(space, macro, state, (mf_stage){0}, &loaded);
  for (int f = 0; f < side->patch->sub_count; f++) {
    mf_face_point values[MF_MAX_FACET_PACKS];
    mf_facet_pullback derivatives;
    mf_sides_interpolate(&side->facets[f], &loaded, values);
    for (int i = 0; i < side->patch->basis->packs; i++) {
      const mf_points points = mf_macro_facet_points(macro, space->layout.mesh, s, f, i);
      const mf_face_law law = mf_sides_law(macro, &loaded, s, f, i, points.facet.normal);
      differentiate_points(&law, &values[i], factor_on_traction(goal, &points), i, &derivatives);
    }
    mf_pullback_add_facet(sum, macro, &side->facets[f], &derivatives);
  }
}

void mf_goal_differentiate(const mf_space *space, const double *state, const mf_goal *goal,
                           double *derivative) {
  memset(derivative, 0, space->size * sizeof *derivative);
  for (mf_global i = 0; i < goal->surface->count; i++) {
    const mf_mesh_side side = goal->surface->sides[i];
    const mf_macro *macro = &space->macros[space->macro_of[side.element]];
    mf_pullback sum;
    double of_nodes[MF_VARIABLES * MF_MAX_NODES];
    mf_pullback_clear(&sum, macro);
    pull_side(space, macro, state, side.side, goal, &sum);
    mf_pullback_fold_gradient(&sum, macro, true);
    mf_field_store(sum.u.nodes, macro->reference->node_count, of_nodes);
    for (int j = 0; j < MF_VARIABLES * macro->reference->node_count; j++)
      derivative[macro->offset + j] += of_nodes[j];
    mf_space_scatter_add(space, macro, sum.u.traces, derivative + space->node_size);
  }
  mf_halo_exchange(&space->halo, MF_TO_OWNERS, derivative + space->node_size);
}
