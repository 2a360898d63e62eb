#include "components/hdg/capturing.h"

#include <string.h>

#include "components/hdg/volume.h"

static void measure_slopes(mf_sensor *sensor, const mf_macro *macro, int sub) {
  const mf_basis *basis = macro->reference->patch->basis;
  mf_vector sums[MF_MAX_FUNCTIONS];
  mf_pack volume = {0};
  memset(sums, 0, basis->functions * sizeof *sums);
  for (int i = 0; i < basis->packs; i++) {
    const mf_frame frame = mf_macro_frame(macro, sub, i);
    volume += frame.weight;
    for (int j = 0; j < basis->functions; j++)
      sums[j] = mf_vector_add(sums[j], frame.weight, mf_frame_gradient(&frame, basis, j, i));
  }
  memset(sensor->slopes, 0, MF_PACKS(basis->functions) * sizeof *sensor->slopes);
  for (int j = 0; j < basis->functions; j++)
    MF_EACH (k, MF_DIMENSION)
      sensor->slopes[j / MF_LANES].at[k][j % MF_LANES] = mf_total(sums[j].at[k]) / mf_total(volume);
}

static void read_nodes(mf_sensor *sensor, const mf_gas *gas, const mf_stencil *stencil,
                       const mf_conserved *state) {
  const int count = stencil->basis->functions;
  sensor->signs = (mf_shock_signs){0};
  sensor->physical = true;
  for (int i = 0; i < MF_PACKS(count); i++) {
    mf_pack share;
    for (int lane = 0; lane < MF_LANES; lane++) {
      const int j = i * MF_LANES + lane, real = j < count;
      for (int v = 0; v < MF_VARIABLES; v++)
        sensor->nodes[i].at[v][lane] =
            ((const double *)state)[stencil->offsets[real * j] + v * MF_LANES];
      share[lane] = (double)real / count;
    }
    const mf_state s = mf_state_of(gas, sensor->nodes[i]);
    const mf_shock_signs terms = mf_shock_signs_of(s, share, sensor->slopes[i]);
    mf_shock_signs_add(&sensor->signs, &terms);
    sensor->physical &= mf_first_false(mf_state_is_physical(s)) < 0;
  }
}

void mf_sensor_read(mf_sensor *sensor, const mf_macro *macro, const mf_conserved *state, int sub) {
  static const mf_shock_signs no_change;
  measure_slopes(sensor, macro, sub);
  read_nodes(sensor, &macro->problem->gas, &macro->reference->patch->subs[sub].stencil, state);
  sensor->diffusivity = mf_shock_diffusivity(&macro->shock, &sensor->signs, &no_change).value[0];
}

void mf_capturing_interpolate(const mf_macro *macro, const mf_conserved *state, int sub,
                              mf_capturing_points *points) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  const int dimension = stencil->basis->dimension;
  mf_conserved derivatives[MF_DIMENSION][MF_MAX_POINT_PACKS];
  mf_stencil_interpolate(stencil, 0, state, points->u);
  for (int a = 0; a < dimension; a++)
    mf_stencil_interpolate(stencil, 1 + a, state, derivatives[a]);
  for (int i = 0; i < stencil->basis->packs; i++) {
    const mf_frame frame = mf_macro_frame(macro, sub, i);
    mf_tensor gradient = {0};
    MF_EACH (k, MF_DIMENSION)
      for (int a = 0; a < dimension; a++)
        gradient.along[k] = mf_add(gradient.along[k], frame.gradients[a].at[k], derivatives[a][i]);
    points->gradient[i] = gradient;
  }
}

bool mf_capturing_residual(const mf_macro *macro, const mf_conserved *state, mf_conserved *nodes) {
  const mf_patch *patch = macro->reference->patch;
  const mf_gas *gas = &macro->problem->gas;
  const int packs = patch->basis->packs;
  for (int sub = 0; macro->problem->shock_capturing && sub < patch->sub_count; sub++) {
    mf_sensor sensor;
    mf_sensor_read(&sensor, macro, state, sub);
    if (!sensor.physical)
      return false;
    if (sensor.diffusivity == 0)
      continue;
    mf_capturing_points points;
    mf_conserved integrand[4 * MF_MAX_POINT_PACKS];
    mf_capturing_interpolate(macro, state, sub, &points);
    for (int i = 0; i < packs; i++) {
      mf_frame frame = mf_macro_frame(macro, sub, i);
      frame.weight *= sensor.diffusivity;
      const mf_tensor flux = mf_shock_flux(gas, macro->shock.steady, mf_state_of(gas, points.u[i]),
                                           points.gradient[i]);
      mf_volume_weigh_flux(&frame, flux, packs, integrand + i);
    }
    mf_stencil_integrate(&patch->subs[sub].stencil, 1, patch->dimension, integrand, nodes);
  }
  return true;
}

void mf_capturing_viscosity(const mf_macro *macro, const mf_conserved *state, double *values) {
  const mf_patch *patch = macro->reference->patch;
  memset(values, 0, patch->node_count * sizeof *values);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    const int *nodes = patch->subs[sub].stencil.nodes;
    mf_sensor sensor;
    mf_sensor_read(&sensor, macro, state, sub);
    for (int j = 0; j < patch->basis->functions; j++)
      values[nodes[j]] = fmax(values[nodes[j]], sensor.signs.density[0] * sensor.diffusivity);
  }
}
