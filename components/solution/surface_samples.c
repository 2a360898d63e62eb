#include "components/solution/surface_samples.h"

#include "components/mesh/vector.h"

// Intervals between two nodes of a polynomial, which a plot then draws as a curve.
enum { refinement = 4, most_intervals = refinement * MF_MAX_PLANE_ORDER };

int mf_surface_sample_count(const mf_space *space, const mf_surface *surface, mf_global side) {
  const mf_mesh_side own = surface->sides[side];
  const mf_patch *patch =
      space->macros[space->macro_of[own.element]].reference->sides[own.side].patch;
  if (surface->links)
    return 1 + (patch->node_count - 1) * (patch->degree > 1 ? refinement : 1);
  return patch->sub_count * patch->basis->rule.count;
}

// Sets the position, the normal, and the area that the whole side would have if it were everywhere
// as it is here. Returns the height of the element over the side, in the same sense.
static double locate(const mf_mesh *mesh, mf_mesh_side side, const double on_side[4],
                     mf_surface_sample *sample) {
  double point[4];
  mf_side_point(side.side, on_side, point);
  const mf_map map = mf_mesh_map(mesh, side.element, point);
  mf_copy3(sample->position, map.position);
  mf_map_normal(&map, mesh->dimension, side.side, sample->normal);
  sample->area = mf_normalize3(sample->normal);
  return mesh->dimension * map.volume / sample->area;
}

typedef struct {
  const mf_mesh *mesh;
  const mf_macro *macro;
  mf_mesh_side side;
  mf_side_fields fields;
} sampling;

// y+ = y sqrt(rho |shear|) / mu
static mf_surface_sample sample_at(const sampling *job, const double on_side[4], double share) {
  const mf_kind kind = job->macro->reference->kind;
  mf_surface_sample sample = {0};
  const double height = locate(job->mesh, job->side, on_side, &sample);
  sample.area *= share;
  mf_side_fields_evaluate(&job->fields, on_side, sample.fields);
  if (!mf_boundary_is_no_slip(job->macro->sides[job->side.side].boundary))
    return sample;
  const double *at = sample.fields;
  const mf_pack viscosity =
      mf_viscosity(&job->macro->problem->gas, mf_splat(fabs(at[MF_SIDE_TEMPERATURE])));
  sample.y_plus = height / (kind.subdivisions * kind.degree) *
                  sqrt(fabs(at[MF_SIDE_DENSITY]) * mf_norm3(at + MF_SIDE_SHEAR)) / viscosity[0];
  return sample;
}

// The trapezoidal rule misses the mean of a polynomial by h^2 f'' / 12, which matters only beside a
// singularity such as a leading edge. The values are shifted by that much.
static void sample_line(const sampling *job, int count, mf_surface_sample *samples) {
  double area = 0, sums[MF_SIDE_FLUXES] = {0};
  for (int i = 0; i < count; i++) {
    const double along = (double)i / (count - 1), weight = i == 0 || i == count - 1 ? 0.5 : 1;
    samples[i] = sample_at(job, (double[4]){1 - along, along}, weight / (count - 1));
    area += samples[i].area;
    for (int field = 0; field < MF_SIDE_FLUXES; field++)
      sums[field] += samples[i].area * (samples[i].fields[field] - job->fields.means[field]);
  }
  for (int i = 0; i < count; i++)
    for (int field = 0; field < MF_SIDE_FLUXES; field++)
      samples[i].fields[field] -= sums[field] / area;
}

void mf_surface_sample_side(const mf_space *space, const double *state, const mf_surface *surface,
                            mf_global side, mf_surface_sample_visitor *visit, void *context) {
  sampling job = {.mesh = space->layout.mesh, .side = surface->sides[side]};
  job.macro = &space->macros[space->macro_of[job.side.element]];
  mf_side_fields_project(space, job.macro, state, job.side.side, &job.fields);
  const int count = mf_surface_sample_count(space, surface, side);
  if (surface->links) {
    mf_surface_sample samples[most_intervals + 1];
    sample_line(&job, count, samples);
    for (int i = 0; i < count; i++)
      visit(context, &samples[surface->links[side].is_backwards ? count - 1 - i : i]);
    return;
  }
  const mf_patch *patch = job.fields.patch;
  const mf_quadrature *rule = &patch->basis->rule;
  for (int i = 0; i < count; i++) {
    double on_side[4];
    mf_patch_from_sub(patch, i / rule->count, rule->points[i % rule->count], on_side);
    const mf_surface_sample sample =
        sample_at(&job, on_side, rule->weights[i % rule->count] / patch->sub_count);
    visit(context, &sample);
  }
}
