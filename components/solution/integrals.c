#include "components/solution/integrals.h"

#include "components/hdg/residual.h"
#include "components/hdg/volume.h"

// For a struct of nothing but doubles.
static void sum_over_ranks(const mf_space *space, void *sums, size_t bytes) {
  space->comm->reduce(space->comm, MF_SUM, sums, bytes / sizeof(double));
}

static void integrate_macro(const mf_macro *macro, const mf_macro_state *state,
                            mf_integrals *integrals) {
  const mf_gas *gas = &macro->problem->gas;
  const mf_patch *patch = macro->reference->patch;
  mf_conserved conserved = {0};
  mf_pack volume = {0}, kinetic = {0}, dissipation = {0};
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_volume_points points;
    mf_volume_interpolate(macro, state, sub, &points);
    for (int i = 0; i < patch->basis->packs; i++) {
      const mf_pack weight = mf_macro_frame(macro, sub, i).weight;
      const mf_state s = mf_state_of(gas, points.u[i]);
      const mf_vector curl = mf_vorticity(mf_slopes_of(gas, s, mf_volume_gradient(&points, i)));
      volume += weight;
      conserved = mf_add(conserved, weight, points.u[i]);
      kinetic += weight * 0.5 * s.density * mf_dot(s.velocity, s.velocity);
      dissipation += weight * s.viscosity * mf_spin_product(curl, curl);
    }
  }
  integrals->volume += mf_total(volume);
  integrals->mass += mf_total(conserved.at[MF_DENSITY]);
  integrals->total_energy += mf_total(conserved.at[MF_ENERGY]);
  integrals->kinetic_energy += mf_total(kinetic);
  integrals->dissipation += mf_total(dissipation);
}

mf_integrals mf_state_integrate(const mf_space *space, const double *state) {
  mf_integrals integrals = {0};
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    mf_macro_state loaded;
    mf_macro_state_load(space, macro, state, (mf_stage){0}, &loaded);
    integrate_macro(macro, &loaded, &integrals);
  }
  sum_over_ranks(space, &integrals, sizeof integrals);
  return integrals;
}

void mf_totals_add(mf_totals *totals, const mf_macro *macro, const double *state) {
  const mf_patch *patch = macro->reference->patch;
  mf_conserved nodes[MF_MAX_NODE_PACKS], points[MF_MAX_POINT_PACKS], sums = {0};
  mf_pack volume = {0};
  mf_field_load(nodes, patch->node_count, state + macro->offset);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_stencil_interpolate(&patch->subs[sub].stencil, 0, nodes, points);
    for (int i = 0; i < patch->basis->packs; i++) {
      const mf_pack weight = mf_macro_frame(macro, sub, i).weight;
      volume += weight;
      sums = mf_add(sums, weight, points[i]);
    }
  }
  totals->volume += mf_total(volume);
  for (int v = 0; v < MF_VARIABLES; v++)
    totals->conserved[v] += mf_total(sums.at[v]);
}

static mf_status add_squared_errors(const mf_space *space, const mf_macro *macro,
                                    const double *state, mf_sampler exact, mf_conserved *squares,
                                    mf_error *error) {
  const mf_patch *patch = macro->reference->patch;
  mf_conserved nodes[MF_MAX_NODE_PACKS], computed[MF_MAX_POINT_PACKS];
  mf_field_load(nodes, patch->node_count, state + macro->offset);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_stencil stencil = patch->subs[sub].stencil;
    stencil.basis = space->fine_basis;
    mf_stencil_interpolate(&stencil, 0, nodes, computed);
    for (int i = 0; i < stencil.basis->packs; i++) {
      const mf_points points = mf_macro_points(macro, space->layout.mesh, stencil.basis, sub, i);
      mf_values sampled;
      MF_TRY(exact.sample(exact.context, macro, &points, &sampled, error));
      const mf_conserved wanted = mf_conserved_from(&sampled);
      mf_conserved miss = mf_difference(computed[i], wanted);
      for (int v = MF_MOMENTUM; v < MF_VARIABLES; v++)
        if (v != MF_ENERGY)
          miss.at[v] =
              computed[i].at[v] / computed[i].at[MF_DENSITY] - wanted.at[v] / wanted.at[MF_DENSITY];
      for (int v = 0; v < MF_VARIABLES; v++)
        squares->at[v] += points.frame.weight * miss.at[v] * miss.at[v];
    }
  }
  return MF_OK;
}

mf_status mf_state_errors(const mf_space *space, const double *state, mf_sampler exact,
                          mf_errors *errors, mf_error *error) {
  mf_conserved squares = {0};
  mf_status status = MF_OK;
  for (int e = 0; e < space->macro_count && status == MF_OK; e++)
    status = add_squared_errors(space, &space->macros[e], state, exact, &squares, error);
  double sums[MF_VARIABLES];
  for (int v = 0; v < MF_VARIABLES; v++)
    sums[v] = mf_total(squares.at[v]);
  sum_over_ranks(space, sums, sizeof sums);
  *errors = (mf_errors){.density = sqrt(sums[MF_DENSITY]),
                        .nu_tilde = MF_TURBULENT * sqrt(sums[MF_NU_TILDE])};
  for (int k = 0; k < MF_DIMENSION; k++)
    errors->velocity[k] = sqrt(sums[MF_MOMENTUM + k]);
  errors->total_energy = sqrt(sums[MF_ENERGY]);
  return mf_comm_agree(space->comm, status, error);
}
