#include "components/base/lanes.h"
#include "components/hdg/dissipation.h"
#include "components/hdg/volume.h"
#include "components/linearization/assembly.h"

// The matrices of a flux are stored [point][direction][entry].
enum { point_stride = MF_DIMENSION * MF_ENTRY_STRIDE };

static void put_flux(double *matrices, int pack, int part, int variable, mf_tensor column) {
  matrices += pack * MF_LANES * point_stride + part * MF_PART;
  for (int k = 0; k < MF_DIMENSION; k++)
    mf_assembly_put(matrices + k * MF_ENTRY_STRIDE, point_stride, variable, column.along[k]);
}

// F + G at the nodes, whose divergence SUPG takes.
static void differentiate_at_nodes(mf_jacobian *jacobian, const mf_macro *macro,
                                   const mf_macro_state *state) {
  const mf_gas *gas = &macro->problem->gas;
  for (int i = 0; i < MF_PACKS(macro->reference->node_count); i++) {
    const mf_state s = mf_state_of(gas, state->u.nodes[i]);
    const mf_tensor q = mf_macro_state_gradient(state, i);
    for (int v = 0; v < MF_VARIABLES; v++)
      put_flux(jacobian->supg_nodes, i, 0, v,
               mf_flux_change(gas, s, q, mf_state_change(gas, s, mf_unit(v))));
    for (int part = 1; part < jacobian->parts; part++)
      for (int v = 0; v < MF_VARIABLES; v++)
        put_flux(jacobian->supg_nodes, i, part, v,
                 mf_viscous_flux_by_gradient(gas, s, &q, mf_unit_gradient(part - 1, v)));
  }
}

// One pack of points of a sub-element.
typedef struct {
  const mf_macro *macro;
  int pack;
  mf_state s;
  mf_tensor gradient;
  bool has_sources; // that see the flow
  mf_source_derivatives sources;
} point_pack;

// Stores a column of the flux. SUPG adds its share of `gain`, the change of du/dt - f.
MF_INLINE void put_column(mf_jacobian *jacobian, const point_pack *at, int part, int variable,
                          mf_tensor flux, double rate) {
  const mf_macro *macro = at->macro;
  mf_conserved gain = mf_scale(mf_splat(rate), mf_unit(variable));
  if (at->has_sources) {
    const mf_conserved source = at->sources.by[part][variable];
    mf_assembly_put(jacobian->source_points + at->pack * MF_LANES * MF_ENTRY_STRIDE +
                        part * MF_PART,
                    MF_ENTRY_STRIDE, variable, source);
    gain = mf_difference(gain, source);
  }
  if (macro->problem->supg && (at->has_sources || rate != 0))
    flux = mf_tensor_sum(flux, mf_supg_flux(&macro->problem->gas, &macro->supg, at->s, gain));
  put_flux(jacobian->pointwise, at->pack, part, variable, flux);
}

// The whole flux and the source by the values at the point itself, and SUPG's flux by its residual.
static void differentiate_at_points(mf_jacobian *jacobian, const mf_macro *macro, int sub,
                                    const mf_volume_points *points, double rate) {
  const mf_gas *gas = &macro->problem->gas;
  const int packs = macro->reference->patch->basis->packs;
  point_pack at; // too large to be cleared
  at.macro = macro;
  at.has_sources = mf_sources_see_flow(macro);
  for (at.pack = 0; at.pack < packs; at.pack++) {
    const mf_state s = at.s = mf_state_of(gas, points->u[at.pack]);
    at.gradient = mf_volume_gradient(points, at.pack);
    if (at.has_sources)
      mf_sources_differentiate(macro, sub * packs + at.pack, &points->u[at.pack], &at.gradient,
                               &at.sources);
    for (int v = 0; v < MF_VARIABLES; v++) {
      const mf_state ds = mf_state_change(gas, s, mf_unit(v));
      mf_tensor flux = mf_flux_change(gas, s, at.gradient, ds);
      if (macro->problem->supg) {
        put_flux(jacobian->supg_points, at.pack, 0, v,
                 mf_supg_flux(gas, &macro->supg, s, mf_unit(v)));
        flux = mf_tensor_sum(
            flux, mf_supg_flux_change(gas, &macro->supg, s, points->residual[at.pack], ds));
      }
      put_column(jacobian, &at, 0, v, flux, rate);
    }
    for (int part = 1; part < jacobian->parts; part++)
      for (int v = 0; v < MF_VARIABLES; v++)
        put_column(jacobian, &at, part, v,
                   mf_viscous_flux_by_gradient(gas, s, &at.gradient, mf_unit_gradient(part - 1, v)),
                   0);
  }
}

// The quadrature weights and the gradients in space of all functions of a sub-element.
typedef struct {
  const mf_stencil *stencil;
  mf_pack weights[MF_MAX_POINT_PACKS];
  mf_pack *gradients; // [function][direction][pack]
} sub_geometry;

static void measure_sub(const mf_macro *macro, int sub, sub_geometry *geometry) {
  geometry->stencil = &macro->reference->patch->subs[sub].stencil;
  const mf_basis *basis = geometry->stencil->basis;
  for (int i = 0; i < basis->packs; i++) {
    const mf_frame frame = mf_macro_frame(macro, sub, i);
    geometry->weights[i] = frame.weight;
    for (int j = 0; j < basis->functions; j++) {
      const mf_vector gradient = mf_frame_gradient(&frame, basis, j, i);
      for (int k = 0; k < MF_DIMENSION; k++)
        geometry->gradients[(MF_DIMENSION * j + k) * basis->packs + i] = gradient.at[k];
    }
  }
}

// weighted[point] = -weight grad(test function) . matrices[point]
static void weigh(mf_jacobian *jacobian, const sub_geometry *geometry, int test,
                  const double *matrices, int parts) {
  const mf_basis *basis = geometry->stencil->basis;
  const int points = basis->packs * MF_LANES, step = MF_ENTRY_STRIDE / MF_LANES;
  const double *gradient = (const double *)geometry->gradients + MF_DIMENSION * test * points;
  for (int p = 0; p < basis->rule.count; p++) {
    const double weight = -((const double *)geometry->weights)[p];
    const mf_pack *from = (const mf_pack *)(matrices + p * point_stride);
    mf_pack *to = (mf_pack *)(jacobian->weighted + p * MF_ENTRY_STRIDE);
    double factors[MF_DIMENSION];
    MF_EACH (k, MF_DIMENSION)
      factors[k] = weight * gradient[k * points + p];
    for (int e = 0; e < MF_PACKS(parts * MF_PART); e++) {
      mf_pack sum = {0};
      MF_EACH (k, MF_DIMENSION)
        sum += factors[k] * from[k * step + e];
      to[e] = sum;
    }
  }
}

static void add_mass(mf_jacobian *jacobian, const sub_geometry *geometry, int test, double rate,
                     mf_pseudo_step pseudo) {
  const mf_basis *basis = geometry->stencil->basis;
  const double *values = (const double *)mf_basis_row(basis, 0, test);
  for (int p = 0; p < basis->rule.count; p++) {
    const double mass = ((const double *)geometry->weights)[p] * values[p];
    double *matrix = jacobian->weighted + p * MF_ENTRY_STRIDE;
    for (int v = 0; v < MF_VARIABLES; v++)
      matrix[v * MF_VARIABLES + v] += (rate + pseudo.rate) * mass;
    matrix[MF_DENSITY * MF_VARIABLES + MF_ENERGY] += pseudo.mass_by_energy * mass;
    matrix[MF_ENERGY * MF_VARIABLES + MF_ENERGY] += pseudo.energy_by_energy * mass;
  }
}

static void add_sources(mf_jacobian *jacobian, const sub_geometry *geometry, int test) {
  const mf_basis *basis = geometry->stencil->basis;
  const double *values = (const double *)mf_basis_row(basis, 0, test);
  for (int p = 0; p < basis->rule.count; p++) {
    const double mass = ((const double *)geometry->weights)[p] * values[p];
    const mf_pack *from = (const mf_pack *)(jacobian->source_points + p * MF_ENTRY_STRIDE);
    mf_pack *to = (mf_pack *)(jacobian->weighted + p * MF_ENTRY_STRIDE);
    for (int e = 0; e < MF_PACKS(jacobian->parts * MF_PART); e++)
      to[e] -= mass * from[e];
  }
}

// entry += by_flux[direction] times the node's matrices[direction]
static void add_through_node(int parts, const double *by_flux, int stride, const double *matrices,
                             double *entry) {
  for (int first = 0; first < MF_VARIABLES; first += MF_LANES)
    for (int part = 0; part < parts; part++) {
      const int at = part * MF_PART + first, count = MF_VARIABLES - first;
      mf_pack sums[MF_VARIABLES];
      MF_EACH (r, MF_VARIABLES)
        sums[r] = mf_load_first(entry + at + r * MF_VARIABLES, MF_DOUBLE, count);
      MF_EACH (k, MF_DIMENSION)
        MF_EACH (s, MF_VARIABLES) {
          const mf_pack row = mf_load_first(matrices + k * MF_ENTRY_STRIDE + at + s * MF_VARIABLES,
                                            MF_DOUBLE, count);
          MF_EACH (r, MF_VARIABLES)
            sums[r] += by_flux[k * stride + r * MF_VARIABLES + s] * row;
        }
      MF_EACH (r, MF_VARIABLES)
        mf_store_first(entry + at + r * MF_VARIABLES, MF_DOUBLE, count, sums[r]);
    }
}

// One row of SUPG's derivative through the divergence of the nodal flux.
static void add_supg_row(mf_jacobian *jacobian, const sub_geometry *geometry, int test) {
  enum { width = MF_PACKS(MF_PART), step = MF_ENTRY_STRIDE / MF_LANES };
  const mf_stencil *stencil = geometry->stencil;
  const int points = stencil->basis->packs * MF_LANES;
  const mf_pack *weighted = (const mf_pack *)jacobian->weighted;
  weigh(jacobian, geometry, test, jacobian->supg_points, 1);
  for (int j = 0; j < stencil->basis->functions; j++) {
    const double *gradient = (const double *)geometry->gradients + MF_DIMENSION * j * points;
    mf_pack by_flux[MF_DIMENSION][width] = {0};
    for (int p = 0; p < stencil->basis->rule.count; p++)
      MF_EACH (k, MF_DIMENSION)
        MF_EACH (e, width)
          by_flux[k][e] += gradient[k * points + p] * weighted[p * step + e];
    add_through_node(
        jacobian->parts, (const double *)by_flux, width * MF_LANES,
        jacobian->supg_nodes + stencil->nodes[j] * point_stride,
        mf_assembly_entry(jacobian, stencil->nodes[test], stencil->nodes[j], jacobian->parts));
  }
}

static void add_dissipation(mf_jacobian *jacobian, const mf_macro *macro, int sub, double speed) {
  const mf_stencil *stencil = &macro->reference->patch->subs[sub].stencil;
  double matrix[MF_MAX_FUNCTIONS][MF_MAX_FUNCTIONS];
  mf_dissipation_matrix(macro, sub, matrix);
  for (int i = 0; i < stencil->basis->functions; i++)
    for (int j = 0; j < stencil->basis->functions; j++) {
      double *entry =
          mf_assembly_entry(jacobian, stencil->nodes[i], stencil->nodes[j], jacobian->parts);
      MF_EACH (v, MF_VARIABLES)
        entry[v * MF_VARIABLES + v] += speed * matrix[i][j];
    }
}

void mf_assembly_add_volume(mf_jacobian *jacobian, const mf_macro *macro,
                            const mf_macro_state *state, mf_pseudo_step pseudo) {
  const mf_patch *patch = macro->reference->patch;
  if (macro->problem->supg)
    differentiate_at_nodes(jacobian, macro, state);
  sub_geometry geometry = {.gradients = jacobian->gradients};
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_volume_points points;
    measure_sub(macro, sub, &geometry);
    mf_volume_interpolate(macro, state, sub, &points);
    if (macro->problem->supg)
      mf_volume_find_gain(macro, state, sub, &points);
    differentiate_at_points(jacobian, macro, sub, &points, state->rate);
    for (int test = 0; test < patch->basis->functions; test++) {
      weigh(jacobian, &geometry, test, jacobian->pointwise, jacobian->parts);
      add_mass(jacobian, &geometry, test, state->rate, pseudo);
      if (mf_sources_see_flow(macro))
        add_sources(jacobian, &geometry, test);
      mf_assembly_add_rows(jacobian, 1, &geometry.stencil->nodes[test],
                           (mf_columns){geometry.stencil, 0, jacobian->parts});
      if (macro->problem->supg)
        add_supg_row(jacobian, &geometry, test);
    }
    if (state->dissipation > 0)
      add_dissipation(jacobian, macro, sub, state->dissipation);
  }
}
