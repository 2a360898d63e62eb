#include "components/hdg/capturing.h"
#include "components/linearization/assembly.h"

// By one variable at a pack of nodes.
static void add_columns(mf_jacobian *jacobian, const mf_sensor *self,
                        const mf_unit_diffusion *found, int pack, int variable) {
  const mf_gas *gas = &self->macro->problem->gas;
  const mf_state s = mf_state_of(gas, self->u[pack]);
  const mf_state ds = mf_state_change(gas, s, mf_unit(variable));
  const mf_shock_signs d_signs =
      mf_shock_signs_change(s, self->shares[pack], self->slopes[pack], ds);
  const mf_pack d_speed = mf_shock_speed_change(self->resolution.scales, &self->signs, &d_signs);
  const mf_conserved d_diffused = mf_shock_diffused(mf_unit(variable), ds);
  for (int j = pack * MF_LANES; j < (pack + 1) * MF_LANES && j < self->count; j++)
    for (int i = 0; i < self->count; i++) {
      double *entry = mf_assembly_entry(jacobian, self->nodes[i], self->nodes[j], jacobian->parts);
      for (int r = 0; r < MF_VARIABLES; r++)
        entry[r * MF_VARIABLES + variable] +=
            self->speed * found->stiffness[j][i] * d_diffused.at[r][j % MF_LANES] +
            d_speed[j % MF_LANES] * found->loss[i][r];
    }
}

void mf_assembly_add_capturing(mf_jacobian *jacobian, const mf_macro *macro,
                               const mf_conserved *state) {
  if (!macro->problem->shock_capturing)
    return;
  mf_sensor self = mf_sensor_of(macro);
  for (int sub = 0; sub < macro->reference->patch->sub_count; sub++) {
    if (!mf_sensor_read(&self, state, sub))
      continue;
    mf_unit_diffusion found;
    mf_sensor_diffuse(&self, &found);
    for (int pack = 0; pack < MF_PACKS(self.count); pack++)
      for (int v = 0; v < MF_VARIABLES; v++)
        add_columns(jacobian, &self, &found, pack, v);
  }
}
