#include "components/solution/side_flux.h"

#include <lapacke.h>

#include "components/hdg/residual.h"
#include "components/hdg/sides.h"

// What is normal and not viscous stress counts as pressure: the stabilization is shared out by its
// direction.
static void split_momentum(const mf_face_law *law, const mf_face_point *point, mf_conserved total,
                           mf_side_flux *flux) {
  const mf_vector normal = law->normal;
  const mf_vector stress =
      mf_momentum(mf_project(mf_viscous_flux(law->gas, flux->trace, point->gradient), normal));
  const mf_vector traction = mf_vector_add(mf_momentum(total), -flux->mass, flux->trace.velocity);
  flux->pressure = mf_dot(traction, normal) - mf_dot(stress, normal);
  flux->friction = mf_vector_add(traction, -flux->pressure, normal);
}

// No mass passes a wall, but only in the weak sense and only once the equations are solved. What
// does pass is given one enthalpy for the whole side, which leaves the moments of the heat flux as
// the wall's condition sets them.
static void split_energy(const mf_face_law *law, mf_conserved total, double wall_enthalpy,
                         mf_side_flux *flux) {
  const mf_pack energy = total.at[MF_ENERGY];
  if (!mf_gas_is_viscous(law->gas)) {
    flux->enthalpy = energy;
    return;
  }
  if (law->values && mf_boundary_is_no_slip(law->boundary))
    flux->work = -mf_dot(mf_tangential(law->values->velocity, law->normal), mf_momentum(total));
  else if (law->boundary != MF_SLIP)
    flux->work = -mf_dot(flux->trace.velocity, flux->friction);
  flux->enthalpy = flux->mass * (flux->is_solid ? mf_splat(wall_enthalpy) : flux->trace.enthalpy);
  flux->heat = flux->enthalpy - flux->work - energy;
}

void mf_side_flux_visit(const mf_space *space, const mf_macro *macro, const double *state, int side,
                        mf_side_flux_visitor *visit, void *context) {
  const mf_reference_side *reference = &macro->reference->sides[side];
  mf_macro_state loaded;
  mf_macro_state_load(space, macro, state, (mf_stage){0}, &loaded);
  double wall_enthalpy = 0;
  for (int f = 0; f < reference->patch->sub_count; f++) {
    mf_face_point values[MF_MAX_FACET_PACKS];
    mf_sides_interpolate(&reference->facets[f], &loaded, values);
    for (int i = 0; i < reference->patch->basis->packs; i++) {
      mf_side_flux flux = {f, i,
                           .points = mf_macro_facet_points(macro, space->layout.mesh, side, f, i)};
      const mf_face_law law = mf_sides_law(macro, &loaded, side, f, i, flux.points.facet.normal);
      const mf_vector gauge = mf_vector_scale((law.gas->gamma - 1) * law.energy_level, law.normal);
      const mf_conserved total = mf_sum(mf_face_evaluate(&law, &values[i]).flux,
                                        mf_conserved_of(mf_splat(0), gauge, mf_splat(0)));
      flux.is_solid = law.boundary == MF_SLIP || mf_boundary_is_no_slip(law.boundary);
      flux.trace = mf_face_state(&law, values[i].trace);
      flux.mass = total.at[MF_DENSITY];
      if (f == 0 && i == 0)
        wall_enthalpy = flux.trace.enthalpy[0];
      split_momentum(&law, &values[i], total, &flux);
      split_energy(&law, total, wall_enthalpy, &flux);
      visit(context, &flux);
    }
  }
}

typedef struct {
  mf_side_fields *fields; // their values are the moments until the mass matrix is solved
  const mf_side *side;
  double area;
  double mass[MF_MAX_FACE_NODES][MF_MAX_FACE_NODES];
} projection;

// A no-slip wall has no normal viscous stress in a steady flow. What the flux has of it is counted
// as pressure, so that pressure and shear are all of the force. A flux that a wall's condition sets
// is taken from there, without the solver's residual.
static void gather_values(const projection *job, const mf_side_flux *flux,
                          mf_pack values[MF_SIDE_FIELDS]) {
  const mf_boundary_kind kind = job->side->boundary;
  const mf_vector normal = flux->points.facet.normal;
  values[MF_SIDE_PRESSURE] = flux->pressure;
  values[MF_SIDE_TEMPERATURE] = flux->trace.temperature;
  values[MF_SIDE_DENSITY] = flux->trace.density;
  if (kind == MF_SLIP)
    return;
  if (mf_boundary_is_no_slip(kind))
    values[MF_SIDE_PRESSURE] += mf_dot(flux->friction, normal);
  for (int k = 0; k < 3; k++)
    values[MF_SIDE_SHEAR + k] = mf_tangential(flux->friction, normal).at[k];
  const int at = flux->facet * job->fields->patch->basis->packs + flux->pack;
  values[MF_SIDE_HEAT_FLUX] = kind == MF_HEATED_WALL ? job->side->values[at].heat_flux : flux->heat;
}

static void add_moments(void *context, const mf_side_flux *flux) {
  projection *job = context;
  mf_side_fields *fields = job->fields;
  const mf_stencil *stencil = &fields->patch->subs[flux->facet].stencil;
  const mf_facet_frame frame = flux->points.facet;
  mf_pack values[MF_SIDE_FIELDS] = {0};
  gather_values(job, flux, values);
  job->area += mf_total(frame.weight);
  for (int field = 0; field < MF_SIDE_FIELDS; field++)
    fields->means[field] += mf_total(frame.weight * values[field]);
  for (int a = 0; a < stencil->basis->functions; a++) {
    const mf_pack test = frame.weight * mf_basis_row(stencil->basis, 0, a)[flux->pack];
    for (int field = 0; field < MF_SIDE_FIELDS; field++)
      fields->values[field][stencil->nodes[a]] += mf_total(test * values[field]);
    for (int b = 0; b < stencil->basis->functions; b++)
      job->mass[stencil->nodes[a]][stencil->nodes[b]] +=
          mf_total(test * mf_basis_row(stencil->basis, 0, b)[flux->pack]);
  }
}

void mf_side_fields_project(const mf_space *space, const mf_macro *macro, const double *state,
                            int side, mf_side_fields *fields) {
  *fields = (mf_side_fields){.patch = macro->reference->sides[side].patch};
  projection job = {fields, .side = &macro->sides[side]};
  mf_side_flux_visit(space, macro, state, side, add_moments, &job);
  for (int field = 0; field < MF_SIDE_FIELDS; field++)
    fields->means[field] /= job.area;
  LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', fields->patch->node_count, MF_SIDE_FIELDS, job.mass[0],
                     MF_MAX_FACE_NODES, fields->values[0], MF_MAX_FACE_NODES);
}

void mf_side_fields_evaluate(const mf_side_fields *fields, const double point[4],
                             double values[MF_SIDE_FIELDS]) {
  const mf_sample sample = mf_patch_sample(fields->patch, point);
  for (int field = 0; field < MF_SIDE_FIELDS; field++)
    values[field] = mf_sample_value(&sample, fields->values[field]);
}
