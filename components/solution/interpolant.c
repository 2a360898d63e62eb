#include "components/solution/interpolant.h"

#include "components/element/patch.h"
#include "components/mesh/vector.h"

struct mf_interpolant {
  mf_nodal_fields fields;
  const mf_cell_search *search;
  const mf_patch *patches[1 + MF_MAX_SUBDIVISIONS]; // [m]
  mf_global *first_nodes;                           // [cell]: of its macro-element
  mf_global last_cell;                              // where the next search starts
};

static bool has_nodes_in(const mf_cells *cells, mf_global cell, mf_global first, int count) {
  const mf_global *corners = cells->corners + cell * (cells->dimension + 1);
  bool within = true;
  for (int b = 0; b <= cells->dimension; b++)
    within &= corners[b] >= first && corners[b] < first + count;
  return within;
}

// Fills first_nodes, and tells whether the cells are the lattices of this degree.
static bool divide_into_macros(mf_interpolant *self, int degree) {
  const mf_nodal_fields *fields = &self->fields;
  const int dimension = fields->cells.dimension;
  mf_global cell = 0, node = 0;
  while (cell < fields->cells.count) {
    const double m = fields->subdivisions[cell];
    if (!(m >= 1 && m <= MF_MAX_SUBDIVISIONS && m * degree <= mf_patch_most_order(dimension)))
      return false;
    const int nodes = mf_lattice_size(dimension, (int)m * degree);
    for (int c = mf_lattice_cell_count(dimension, (int)m * degree); c > 0; c--) {
      if (cell == fields->cells.count || fields->subdivisions[cell] != m ||
          !has_nodes_in(&fields->cells, cell, node, nodes))
        return false;
      self->first_nodes[cell++] = node;
    }
    node += nodes;
  }
  return node == fields->node_count;
}

static bool is_finite(const mf_nodal_fields *fields) {
  double sum = 0;
  for (mf_global i = 0; i < fields->node_count; i++) {
    sum += fields->density[i] + fields->pressure[i] + (fields->nu_tilde ? fields->nu_tilde[i] : 0);
    for (int k = 0; k < fields->cells.dimension; k++)
      sum += fields->velocity[k][i] + fields->cells.coordinates[k][i];
  }
  return isfinite(sum);
}

mf_status mf_interpolant_create(const mf_nodal_fields *fields, mf_pool *pool,
                                mf_interpolant **interpolant, mf_error *error) {
  mf_interpolant *self = *interpolant = MF_ALLOCATE(pool, mf_interpolant, 1);
  mf_global *first_nodes = MF_ALLOCATE(pool, mf_global, fields->cells.count);
  if (pool->failed)
    return mf_error_no_memory(error, "the fields");
  *self = (mf_interpolant){.fields = *fields, .first_nodes = first_nodes};
  int degree = MF_MAX_DEGREE;
  while (degree > 0 && !divide_into_macros(self, degree))
    degree--;
  if (degree == 0 || fields->cells.count == 0)
    return mf_error_set(error, MF_BAD_INPUT, "its cells are not those that macroflow writes");
  if (!is_finite(fields))
    return mf_error_set(error, MF_BAD_INPUT, "some of its values are not finite");
  for (mf_global c = 0; c < fields->cells.count && !pool->failed; c++) {
    const int m = (int)fields->subdivisions[c];
    if (!self->patches[m])
      self->patches[m] = mf_patch_create(pool, fields->cells.dimension, m, degree, 1);
  }
  self->search = mf_cell_search_create(fields->cells, pool);
  return pool->failed ? mf_error_no_memory(error, "the fields") : MF_OK;
}

bool mf_interpolant_has_nu_tilde(const mf_interpolant *interpolant) {
  return interpolant->fields.nu_tilde != NULL;
}

typedef struct {
  mf_sample sample;
  mf_global first_node; // from which the sample counts
  double offset[3];     // from the point in the straight cell to that in the macro-element
  double size;          // the longest edge at the macro-element's first corner
} stencil;

static stencil stencil_at(const mf_interpolant *self, const mf_cell_place *place) {
  const mf_cells *cells = &self->fields.cells;
  const mf_patch *patch = self->patches[(int)self->fields.subdivisions[place->cell]];
  const mf_global *corners = cells->corners + place->cell * (cells->dimension + 1);
  stencil found = {.first_node = self->first_nodes[place->cell]};
  double point[4] = {0};
  for (int b = 0; b <= cells->dimension; b++) {
    double corner[4], edge[3] = {0};
    mf_patch_node(patch, (int)(corners[b] - found.first_node), corner);
    for (int a = 0; a < 4; a++)
      point[a] += place->barycentric[b] * corner[a];
    mf_node vertex = {0};
    vertex.at[b] = patch->subdivisions * patch->degree;
    for (int k = 0; k < cells->dimension; k++) {
      const double *own = cells->coordinates[k] + found.first_node;
      edge[k] = own[mf_lattice_index(cells->dimension, vertex.at[b], vertex)] - own[0];
      found.offset[k] -= place->barycentric[b] * cells->coordinates[k][corners[b]];
    }
    found.size = fmax(found.size, mf_norm3(edge));
  }
  found.sample = mf_patch_sample(patch, point);
  for (int k = 0; k < cells->dimension; k++)
    found.offset[k] += mf_sample_value(&found.sample, cells->coordinates[k] + found.first_node);
  return found;
}

// On a curved wall a straight cell may lie many of its thicknesses from what it stands for. So the
// search is repeated for the target less that offset, which changes slowly along the wall.
static bool locate(mf_interpolant *self, const double target[3], stencil *found) {
  enum { most_passes = 6 };
  const double settled = 1e-10, reach = 0.25; // of the macro-element's size
  mf_cell_place place;
  *found = (stencil){0};
  for (int pass = 0; pass < most_passes; pass++) {
    double straight[3], offset[3];
    mf_copy3(offset, found->offset);
    mf_copy3(straight, target);
    mf_add3(straight, -1, offset);
    place = mf_cell_search_find(self->search, straight, self->last_cell);
    self->last_cell = place.cell;
    *found = stencil_at(self, &place);
    if (mf_distance3(offset, found->offset) <= settled * found->size)
      break;
  }
  return place.distance <= reach * found->size;
}

// Beside a shock a polynomial may dip below zero.
static double sample_positive(const stencil *at, const double *nodal) {
  const double least = 1e-3; // of the largest value around
  double largest = 0;
  for (int i = 0; i < at->sample.count; i++)
    largest = fmax(largest, fabs(nodal[at->first_node + at->sample.nodes[i]]));
  return fmax(mf_sample_value(&at->sample, nodal + at->first_node), least * largest);
}

mf_status mf_interpolant_evaluate(mf_interpolant *interpolant, mf_vector points,
                                  mf_primitive *values, mf_error *error) {
  const mf_nodal_fields *fields = &interpolant->fields;
  *values = (mf_primitive){0};
  for (int lane = 0; lane < MF_LANES; lane++) {
    const double x[3] = {points.at[0][lane], points.at[1][lane], points.at[2][lane]};
    stencil at;
    if (!locate(interpolant, x, &at))
      return mf_error_set(error, MF_BAD_INPUT,
                          "it is of another domain: its mesh does not reach (%.6g, %.6g, %.6g)",
                          x[0], x[1], x[2]);
    values->density[lane] = sample_positive(&at, fields->density);
    values->pressure[lane] = sample_positive(&at, fields->pressure);
    if (fields->nu_tilde)
      values->nu_tilde[lane] = mf_sample_value(&at.sample, fields->nu_tilde + at.first_node);
    for (int k = 0; k < fields->cells.dimension; k++)
      values->velocity.at[k][lane] =
          mf_sample_value(&at.sample, fields->velocity[k] + at.first_node);
  }
  return MF_OK;
}
