// The flux of shock capturing depends on a node through the value and the gradient at each point,
// and through the diffusivity of the whole sub-element.
#include "components/hdg/capturing.h"
#include "components/hdg/volume.h"
#include "components/linearization/assembly.h"

enum {
  by_value = 0,
  by_gradient = 1,
  by_diffusivity = by_gradient + MF_DIMENSION,
  derivative_count
};

typedef struct {
  const mf_macro *macro;
  const mf_stencil *stencil;
  mf_sensor sensor;
  mf_capturing_points points;
  mf_frame frames[MF_MAX_POINT_PACKS];
  // Of the flux at a diffusivity of 1. All but the last are by one variable.
  mf_tensor derivatives[MF_MAX_POINT_PACKS][derivative_count];
  mf_conserved column[MF_MAX_NODE_PACKS]; // zero between uses
} assembly;

static void differentiate(assembly *job, int variable) {
  const mf_gas *gas = &job->macro->problem->gas;
  const bool steady = job->macro->shock.steady;
  for (int i = 0; i < job->stencil->basis->packs; i++) {
    const mf_state s = mf_state_of(gas, job->points.u[i]);
    const mf_tensor gradient = job->points.gradient[i];
    mf_tensor *derivatives = job->derivatives[i];
    derivatives[by_value] =
        mf_shock_flux_change(gas, steady, s, gradient, mf_state_change(gas, s, mf_unit(variable)));
    for (int k = 0; k < MF_DIMENSION; k++)
      derivatives[by_gradient + k] = mf_shock_flux(gas, steady, s, mf_unit_gradient(k, variable));
    derivatives[by_diffusivity] = mf_shock_flux(gas, steady, s, gradient);
  }
}

// A lane for each node of a pack.
static mf_pack diffusivity_change(const assembly *job, int pack, int variable) {
  const mf_gas *gas = &job->macro->problem->gas;
  const mf_state s = mf_state_of(gas, job->sensor.nodes[pack]);
  const mf_shock_signs change =
      mf_shock_signs_change(s, mf_splat(1.0 / job->stencil->basis->functions),
                            job->sensor.slopes[pack], mf_state_change(gas, s, mf_unit(variable)));
  return mf_shock_diffusivity(&job->macro->shock, &job->sensor.signs, &change).change;
}

static void integrate_column(assembly *job, int function, double d_diffusivity) {
  const mf_basis *basis = job->stencil->basis;
  const double diffusivity = job->sensor.diffusivity;
  mf_conserved integrand[4 * MF_MAX_POINT_PACKS];
  mf_pack factors[derivative_count] = {[by_diffusivity] = mf_splat(d_diffusivity)};
  for (int i = 0; i < basis->packs; i++) {
    const mf_vector gradient = mf_frame_gradient(&job->frames[i], basis, function, i);
    factors[by_value] = diffusivity * mf_basis_row(basis, 0, function)[i];
    MF_EACH (k, MF_DIMENSION)
      factors[by_gradient + k] = diffusivity * gradient.at[k];
    mf_tensor flux = {0};
    for (int which = 0; which < derivative_count; which++)
      MF_EACH (k, MF_DIMENSION)
        flux.along[k] = mf_add(flux.along[k], factors[which], job->derivatives[i][which].along[k]);
    mf_volume_weigh_flux(&job->frames[i], flux, basis->packs, integrand + i);
  }
  mf_stencil_integrate(job->stencil, 1, basis->dimension, integrand, job->column);
}

static void move_column(assembly *job, int function, int variable, mf_jacobian *jacobian) {
  const int *nodes = job->stencil->nodes;
  for (int i = 0; i < job->stencil->basis->functions; i++) {
    double *entry = mf_assembly_entry(jacobian, nodes[i], nodes[function], jacobian->parts);
    double *values = (double *)job->column + job->stencil->offsets[i];
    for (int r = 0; r < MF_VARIABLES; r++) {
      entry[r * MF_VARIABLES + variable] += values[r * MF_LANES];
      values[r * MF_LANES] = 0;
    }
  }
}

static void add_variable(assembly *job, int variable, mf_jacobian *jacobian) {
  differentiate(job, variable);
  mf_pack d_diffusivity = {0};
  for (int j = 0; j < job->stencil->basis->functions; j++) {
    if (j % MF_LANES == 0)
      d_diffusivity = diffusivity_change(job, j / MF_LANES, variable);
    integrate_column(job, j, d_diffusivity[j % MF_LANES]);
    move_column(job, j, variable, jacobian);
  }
}

void mf_assembly_add_capturing(mf_jacobian *jacobian, const mf_macro *macro,
                               const mf_conserved *state) {
  if (!macro->problem->shock_capturing)
    return;
  const mf_patch *patch = macro->reference->patch;
  assembly job; // too large to be cleared
  job.macro = macro;
  mf_field_clear(job.column, patch->node_count);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_sensor_read(&job.sensor, macro, state, sub);
    if (job.sensor.diffusivity == 0)
      continue;
    job.stencil = &patch->subs[sub].stencil;
    for (int i = 0; i < patch->basis->packs; i++)
      job.frames[i] = mf_macro_frame(macro, sub, i);
    mf_capturing_interpolate(macro, state, sub, &job.points);
    for (int v = 0; v < MF_VARIABLES; v++)
      add_variable(&job, v, jacobian);
  }
}
