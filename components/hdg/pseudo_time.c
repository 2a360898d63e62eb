#include "components/hdg/pseudo_time.h"

#include "components/hdg/bundle_equations.h"
#include "components/hdg/macro_state.h"
#include "components/hdg/residual.h"

typedef struct {
  const mf_space *space;
  const mf_pseudo_step *steps;
  const double *update;
  double *product;
} application;

static void apply_inside(const mf_macro *macro, mf_pseudo_step step, const mf_conserved *update,
                         mf_conserved *product) {
  const mf_patch *patch = macro->reference->patch;
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_conserved points[MF_MAX_POINT_PACKS];
    mf_stencil_interpolate(&patch->subs[sub].stencil, 0, update, points);
    for (int i = 0; i < patch->basis->packs; i++) {
      mf_conserved gain = mf_scale(mf_splat(step.rate), points[i]);
      gain.at[MF_DENSITY] += step.mass_by_energy * points[i].at[MF_ENERGY];
      gain.at[MF_ENERGY] += step.energy_by_energy * points[i].at[MF_ENERGY];
      points[i] = mf_scale(mf_macro_frame(macro, sub, i).weight, gain);
    }
    mf_stencil_integrate(&patch->subs[sub].stencil, 0, 0, points, product);
  }
}

static void apply_on_sides(const mf_macro *macro, mf_pseudo_step step, const mf_conserved *update,
                           mf_conserved *product) {
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_reference_side *side = &macro->reference->sides[s];
    for (int f = 0; f < side->patch->sub_count; f++) {
      mf_conserved points[MF_MAX_POINT_PACKS];
      mf_stencil_interpolate(&side->facets[f].trace, 0, update, points);
      for (int i = 0; i < side->patch->basis->packs; i++)
        points[i] =
            mf_scale(-step.trace_speed * mf_macro_facet_frame(macro, s, f, i).weight, points[i]);
      mf_stencil_integrate(&side->facets[f].trace, 0, 0, points, product);
    }
  }
}

static void apply_to_macros(void *context, const mf_macro *macros, int count) {
  const application *job = context;
  const mf_space *space = job->space;
  for (const mf_macro *macro = macros; macro < macros + count; macro++) {
    const mf_pseudo_step step = job->steps[macro - space->macros];
    mf_local update, product;
    mf_local_load(space, macro, job->update, &update);
    mf_field_clear(product.nodes, macro->reference->node_count);
    mf_field_clear(product.traces, macro->reference->trace_count);
    apply_inside(macro, step, update.nodes, product.nodes);
    apply_on_sides(macro, step, update.traces, product.traces);
    mf_residual_weigh_nodes(space, macro, product.nodes, job->product + macro->offset);
    mf_space_scatter_add(space, macro, product.traces, job->product + space->node_size);
  }
}

static void apply_to_bundle(void *context, const mf_bundle *bundle) {
  const application *job = context;
  const mf_space *space = job->space;
  mf_bundle_step step;
  for (int lane = 0; lane < MF_LANES; lane++)
    mf_bundle_step_set(&step, lane, job->steps[bundle->macros[lane] - space->macros]);
  mf_bundle_local update, product = {0};
  mf_bundle_gather_nodes(bundle, job->update, &update);
  mf_bundle_gather_traces(bundle, job->update + space->node_size, &update);
  for (int i = 0; i < MF_CORNERS; i++) {
    const mf_pack energy = update.nodes[i].at[MF_ENERGY];
    update.nodes[i] = mf_scale(step.rate, update.nodes[i]);
    update.nodes[i].at[MF_DENSITY] += step.mass_by_energy * energy;
    update.nodes[i].at[MF_ENERGY] += step.energy_by_energy * energy;
    mf_simplex_add_mass(MF_DIMENSION, -step.trace_speed * bundle->areas[i], update.traces[i],
                        product.traces[i]);
  }
  mf_simplex_add_mass(MF_CORNERS, bundle->volume, update.nodes, product.nodes);
  mf_bundle_store_equations(space, bundle, &product, job->product);
}

void mf_pseudo_time_apply(const mf_space *space, const mf_pseudo_step *steps, const double *update,
                          double *product) {
  application job = {space, steps, update, product};
  mf_space_sweep(space, NULL, product + space->node_size,
                 (mf_visitor){&job, apply_to_macros, apply_to_bundle});
  mf_residual_weigh_traces(space, product + space->node_size, product + space->node_size);
}
