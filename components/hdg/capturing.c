#include "components/hdg/capturing.h"

#include <string.h>

#include "components/mesh/vector.h"

static void invert(double matrix[3][3], double inverse[3][3]) {
  const double determinant = mf_determinant3(matrix[0], matrix[1], matrix[2]);
  for (int k = 0; k < 3; k++) {
    mf_cross3(matrix[(k + 1) % 3], matrix[(k + 2) % 3], inverse[k]);
    for (int l = 0; l < 3; l++)
      inverse[k][l] /= determinant;
  }
}

// The spacing is the root mean square over directions. The shape follows only a strong stretching,
// as in a boundary layer: following every skewed element would print the mesh on the flow.
static mf_resolution resolution_of(const mf_macro *macro) {
  enum { stretching = 6 };
  const mf_kind kind = macro->reference->kind;
  double metric[3][3], inverse[3][3], square = 0;
  memcpy(metric, macro->supg.metric, sizeof metric);
  if (kind.dimension == 2)
    metric[2][2] = 1;
  invert(metric, inverse);
  for (int k = 0; k < kind.dimension; k++)
    square += inverse[k][k] / kind.dimension;
  for (int k = 0; k < 3; k++)
    for (int l = 0; l < 3; l++)
      metric[k][l] = (k == l) + macro->supg.metric[k][l] * square / (stretching * stretching);
  mf_resolution found = {.scales = {2 * sqrt(square), kind.degree}};
  invert(metric, found.shape);
  return found;
}

static void gather(mf_sensor *self, const mf_conserved *state) {
  const mf_stencil *stencil = &self->macro->reference->patch->subs[self->sub].stencil;
  const mf_basis *basis = stencil->basis;
  mf_vector sums[MF_MAX_FUNCTIONS];
  mf_pack volume = {0};
  self->nodes = stencil->nodes;
  self->count = basis->functions;
  memset(sums, 0, self->count * sizeof *sums);
  for (int i = 0; i < basis->packs; i++) {
    const mf_frame frame = mf_macro_frame(self->macro, self->sub, i);
    volume += frame.weight;
    for (int j = 0; j < self->count; j++)
      sums[j] = mf_vector_add(sums[j], frame.weight, mf_frame_gradient(&frame, basis, j, i));
  }
  for (int j = 0; j < MF_PACKS(self->count) * MF_LANES; j++) {
    const int pack = j / MF_LANES, lane = j % MF_LANES, real = j < self->count;
    for (int v = 0; v < MF_VARIABLES; v++)
      self->u[pack].at[v][lane] =
          ((const double *)state)[stencil->offsets[real * j] + v * MF_LANES];
    self->shares[pack][lane] = (double)real / self->count;
    for (int k = 0; k < 3; k++)
      self->slopes[pack].at[k][lane] = real ? mf_total(sums[j].at[k]) / mf_total(volume) : 0;
  }
}

bool mf_sensor_read(mf_sensor *self, const mf_conserved *state, int sub) {
  self->sub = sub;
  gather(self, state);
  self->signs = (mf_shock_signs){0};
  for (int i = 0; i < MF_PACKS(self->count); i++) {
    const mf_state s = mf_state_of(&self->macro->problem->gas, self->u[i]);
    const mf_shock_signs terms = mf_shock_signs_of(s, self->shares[i], self->slopes[i]);
    mf_shock_signs_add(&self->signs, &terms);
    self->physical &= mf_first_false(mf_state_is_physical(s)) < 0;
  }
  self->speed = mf_shock_speed(self->resolution.scales, &self->signs)[0];
  return self->speed > 0;
}

mf_sensor mf_sensor_of(const mf_macro *macro) {
  return (mf_sensor){.macro = macro, .resolution = resolution_of(macro), .physical = true};
}

static void find_stiffness(const mf_sensor *self, mf_unit_diffusion *found) {
  const mf_basis *basis = self->macro->reference->patch->basis;
  for (int i = 0; i < self->count; i++)
    memset(found->stiffness[i], 0, self->count * sizeof **found->stiffness);
  for (int pack = 0; pack < basis->packs; pack++) {
    const mf_frame frame = mf_macro_frame(self->macro, self->sub, pack);
    mf_vector gradients[MF_MAX_FUNCTIONS];
    for (int i = 0; i < self->count; i++) {
      gradients[i] = mf_frame_gradient(&frame, basis, i, pack);
      mf_vector flux;
      for (int k = 0; k < 3; k++)
        flux.at[k] = frame.weight * self->resolution.scales.spacing *
                     mf_dot(mf_vector_splat(self->resolution.shape[k]), gradients[i]);
      for (int j = 0; j <= i; j++)
        found->stiffness[j][i] = found->stiffness[i][j] += mf_total(mf_dot(flux, gradients[j]));
    }
  }
}

void mf_sensor_diffuse(const mf_sensor *self, mf_unit_diffusion *found) {
  find_stiffness(self, found);
  memset(found->loss, 0, self->count * sizeof *found->loss);
  for (int pack = 0; pack < MF_PACKS(self->count); pack++) {
    const mf_conserved u = self->u[pack];
    const mf_conserved diffused = mf_shock_diffused(u, mf_state_of(&self->macro->problem->gas, u));
    for (int j = pack * MF_LANES; j < (pack + 1) * MF_LANES && j < self->count; j++)
      for (int i = 0; i < self->count; i++)
        for (int v = 0; v < MF_VARIABLES; v++)
          found->loss[i][v] += found->stiffness[j][i] * diffused.at[v][j % MF_LANES];
  }
}

bool mf_capturing_residual(const mf_macro *macro, const mf_conserved *state, mf_conserved *nodes) {
  if (!macro->problem->shock_capturing)
    return true;
  mf_sensor self = mf_sensor_of(macro);
  for (int sub = 0; sub < macro->reference->patch->sub_count; sub++) {
    if (!mf_sensor_read(&self, state, sub))
      continue;
    mf_unit_diffusion found;
    mf_sensor_diffuse(&self, &found);
    for (int i = 0; i < self.count; i++)
      for (int v = 0; v < MF_VARIABLES; v++)
        nodes[self.nodes[i] / MF_LANES].at[v][self.nodes[i] % MF_LANES] +=
            self.speed * found.loss[i][v];
  }
  return self.physical;
}

void mf_capturing_viscosity(const mf_macro *macro, const mf_conserved *state, double *values) {
  mf_sensor self = mf_sensor_of(macro);
  memset(values, 0, macro->reference->node_count * sizeof *values);
  for (int sub = 0; sub < macro->reference->patch->sub_count; sub++) {
    if (!mf_sensor_read(&self, state, sub))
      continue;
    const double viscosity = self.signs.density[0] * self.speed * self.resolution.scales.spacing;
    for (int j = 0; j < self.count; j++)
      values[self.nodes[j]] = fmax(values[self.nodes[j]], viscosity);
  }
}
