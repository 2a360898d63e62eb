#include "components/solution/transfer.h"

#include <lapacke.h>
#include <string.h>

// A patch laid on an element of the mesh.
typedef struct {
  const mf_mesh *mesh;
  mf_global element;
  const mf_patch *patch;
} placed_patch;

// The weight of a quadrature point, its place in the macro-element, and the variables there.
typedef struct {
  double weight, point[4], u[MF_MAX_VARIABLES];
} point_value;

static point_value evaluate(placed_patch on, const double *values, int sub, int i) {
  const mf_patch *patch = on.patch;
  const mf_basis *basis = patch->basis;
  point_value found = {0};
  mf_patch_from_sub(patch, sub, basis->rule.points[i], found.point);
  found.weight = mf_mesh_map(on.mesh, on.element, found.point).volume / patch->sub_count *
                 ((const double *)basis->weights)[i];
  for (int j = 0; j < basis->functions; j++)
    for (int v = 0; v < basis->variables; v++)
      found.u[v] += ((const double *)mf_basis_row(basis, 0, j))[i] *
                    values[v * patch->node_count + patch->subs[sub].stencil.nodes[j]];
  return found;
}

// By the rule of the equations, which conserve just these. Returns the volume.
static double integrate(placed_patch on, const double *values, double integrals[MF_MAX_VARIABLES]) {
  double volume = 0;
  memset(integrals, 0, MF_MAX_VARIABLES * sizeof *integrals);
  for (int sub = 0; sub < on.patch->sub_count; sub++)
    for (int i = 0; i < on.patch->basis->rule.count; i++) {
      const point_value at = evaluate(on, values, sub, i);
      volume += at.weight;
      for (int v = 0; v < MF_MAX_VARIABLES; v++)
        integrals[v] += at.weight * at.u[v];
    }
  return volume;
}

// Both functions are polynomials only on the fine sub-elements, so the integrals are taken there.
static void project(placed_patch fine, const double *values, const mf_patch *coarse, double *mass,
                    double *result) {
  const int n = coarse->node_count;
  memset(mass, 0, sizeof *mass * n * n);
  memset(result, 0, sizeof *result * coarse->basis->variables * n);
  for (int sub = 0; sub < fine.patch->sub_count; sub++)
    for (int i = 0; i < fine.patch->basis->rule.count; i++) {
      const point_value at = evaluate(fine, values, sub, i);
      const mf_sample sample = mf_patch_sample(coarse, at.point);
      for (int j = 0; j < sample.count; j++) {
        const double test = at.weight * sample.weights[j];
        for (int k = 0; k < sample.count; k++)
          mass[sample.nodes[j] * n + sample.nodes[k]] += test * sample.weights[k];
        for (int v = 0; v < coarse->basis->variables; v++)
          result[v * n + sample.nodes[j]] += test * at.u[v];
      }
    }
  LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', n, coarse->basis->variables, mass, n, result, n);
}

double mf_transfer_mean(const mf_space *space, const mf_macro *macro, const double *values,
                        double mean[MF_MAX_VARIABLES]) {
  const double volume = integrate(
      (placed_patch){space->layout.mesh, macro->element, macro->reference->patch}, values, mean);
  for (int v = 0; v < space->variables; v++)
    mean[v] /= volume;
  return volume;
}

void mf_transfer_nodes(const mf_space *space, const mf_macro *macro, const mf_patch *from,
                       const double *values, double *work, double *result,
                       double mean[MF_MAX_VARIABLES]) {
  const mf_patch *to = macro->reference->patch;
  const placed_patch before = {space->layout.mesh, macro->element, from};
  if (from->subdivisions > to->subdivisions)
    project(before, values, to, work, result);
  else
    mf_patch_interpolate(from, values, space->variables, to, result);
  // On a curved element the two rules need not agree.
  double wanted[MF_MAX_VARIABLES], found[MF_MAX_VARIABLES];
  integrate(before, values, wanted);
  const double volume = mf_transfer_mean(space, macro, result, found);
  for (int v = 0; v < space->variables; v++) {
    mean[v] = wanted[v] / volume;
    for (int i = 0; i < to->node_count; i++)
      result[v * to->node_count + i] += mean[v] - found[v];
  }
}

mf_values mf_state_sample(const mf_model *model, const mf_patch *patch, const double *values,
                          const mf_points *points) {
  mf_values u = {0};
  for (int lane = 0; lane < MF_LANES; lane++) {
    const mf_sample sample = mf_patch_sample(patch, points->barycentric[lane]);
    for (int v = 0; v < model->count; v++)
      u.at[model->variables[v]][lane] = mf_sample_value(&sample, values + v * patch->node_count);
  }
  return u;
}
