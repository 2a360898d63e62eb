#include "components/solution/integrals.h"

#include "components/hdg/residual.h"
#include "components/hdg/sides.h"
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
      dissipation += weight * s.viscosity * mf_dot(curl, curl);
    }
  }
  integrals->volume += mf_total(volume);
  for (int v = 0; v < MF_VARIABLES; v++)
    integrals->conserved[v] += mf_total(conserved.at[v]);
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

static mf_status add_squared_errors(const mf_space *space, const mf_macro *macro,
                                    const double *state, mf_sampler exact, mf_conserved *squares,
                                    mf_error *error) {
  const mf_patch *patch = macro->reference->patch;
  mf_conserved nodes[MF_MAX_NODE_PACKS], computed[MF_MAX_POINT_PACKS], wanted;
  mf_field_load(nodes, patch->node_count, state + macro->offset);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_stencil stencil = patch->subs[sub].stencil;
    stencil.basis = space->fine_basis;
    mf_stencil_interpolate(&stencil, 0, nodes, computed);
    for (int i = 0; i < stencil.basis->packs; i++) {
      const mf_points points = mf_macro_points(macro, space->layout.mesh, stencil.basis, sub, i);
      MF_TRY(exact.sample(exact.context, macro, &points, &wanted, error));
      mf_conserved miss = mf_difference(computed[i], wanted);
      for (int v = MF_MOMENTUM; v < MF_ENERGY; v++)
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
  errors->density = sqrt(sums[MF_DENSITY]);
  for (int k = 0; k < 3; k++)
    errors->velocity[k] = sqrt(sums[MF_MOMENTUM + k]);
  errors->total_energy = sqrt(sums[MF_ENERGY]);
  return mf_comm_agree(space->comm, status, error);
}

// Momentum that the flow carries through a side is no force on it. Of the rest, what is normal and
// not viscous stress counts as pressure: the stabilization is shared out by its direction.
static void add_load(const mf_face_law *law, const mf_face_point *point, const mf_points *points,
                     const mf_surface *surface, mf_load *load) {
  const mf_vector normal = law->normal;
  const mf_state s = mf_state_of(law->gas, point->trace);
  const mf_conserved flux = mf_face_evaluate(law, point).flux;
  const mf_vector stress =
      mf_momentum(mf_project(mf_viscous_flux(law->gas, s, point->gradient), normal));
  mf_vector traction = mf_vector_add(mf_momentum(flux), -flux.at[MF_DENSITY], s.velocity);
  traction = mf_vector_add(traction, mf_splat(-surface->pressure), normal);
  const mf_pack pressure = mf_dot(traction, normal) - mf_dot(stress, normal);
  const mf_vector arm =
      mf_vector_add(points->position, mf_splat(-1), mf_vector_splat(surface->centre));
  const mf_pack weight = points->facet.weight;
  for (int k = 0; k < 3; k++) {
    const int i = (k + 1) % 3, j = (k + 2) % 3;
    load->pressure[k] += mf_total(weight * pressure * normal.at[k]);
    load->friction[k] += mf_total(weight * (traction.at[k] - pressure * normal.at[k]));
    load->moment[k] += mf_total(weight * (arm.at[i] * traction.at[j] - arm.at[j] * traction.at[i]));
  }
}

mf_load mf_state_load_on(const mf_space *space, const double *state, const mf_surface *surface) {
  mf_load load = {0};
  for (const mf_mesh_side *side = surface->sides; side < surface->sides + surface->count; side++) {
    if (space->macro_of[side->element] < 0)
      continue;
    const mf_macro *macro = &space->macros[space->macro_of[side->element]];
    const mf_reference_side *reference = &macro->reference->sides[side->side];
    mf_macro_state loaded;
    mf_macro_state_load(space, macro, state, (mf_stage){0}, &loaded);
    for (int f = 0; f < reference->patch->sub_count; f++) {
      mf_face_point values[MF_MAX_FACET_PACKS];
      mf_sides_interpolate(&reference->facets[f], &loaded, values);
      for (int i = 0; i < reference->patch->basis->packs; i++) {
        const mf_points points = mf_macro_facet_points(macro, space->layout.mesh, side->side, f, i);
        const mf_face_law law = mf_sides_law(macro, side->side, f, i, points.facet.normal);
        add_load(&law, &values[i], &points, surface, &load);
      }
    }
  }
  sum_over_ranks(space, &load, sizeof load);
  return load;
}
