#include "components/element/patch.h"

static void invert(double a[3][3], double inverse[3][3]) {
  double determinant = 0;
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++) {
      const int i1 = (i + 1) % 3, i2 = (i + 2) % 3, j1 = (j + 1) % 3, j2 = (j + 2) % 3;
      inverse[j][i] = a[i1][j1] * a[i2][j2] - a[i1][j2] * a[i2][j1];
      if (i == 0)
        determinant += a[0][j] * inverse[j][0];
    }
  for (int i = 0; i < 3; i++)
    for (int j = 0; j < 3; j++)
      inverse[i][j] /= determinant;
}

static void map_sub(const mf_patch *patch, mf_sub_element *sub) {
  const mf_node *corners = sub->cell.corners;
  double edges[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  for (int b = 0; b < patch->dimension; b++)
    for (int a = 0; a < patch->dimension; a++)
      edges[b][a] = (double)(corners[a + 1].at[b + 1] - corners[0].at[b + 1]) / patch->subdivisions;
  invert(edges, sub->inverse);
}

static void number_sub(const mf_patch *patch, const mf_cell *cell, int *nodes, int *offsets) {
  mf_node local[MF_MAX_FUNCTIONS];
  mf_lattice_nodes(patch->dimension, patch->degree, local);
  for (int i = 0; i < patch->basis->functions; i++) {
    mf_node node = {{0}};
    for (int corner = 0; corner <= patch->dimension; corner++)
      for (int b = 0; b < 4; b++)
        node.at[b] += local[i].at[corner] * cell->corners[corner].at[b];
    nodes[i] = mf_lattice_index(patch->dimension, patch->subdivisions * patch->degree, node);
    offsets[i] = mf_entry_offset(patch->basis->variables, nodes[i]);
  }
}

const mf_patch *mf_patch_create(mf_pool *pool, int dimension, int subdivisions, int degree,
                                int variables) {
  const int node_count = mf_lattice_size(dimension, subdivisions * degree);
  const int sub_count = mf_lattice_cell_count(dimension, subdivisions);
  const int functions = mf_lattice_size(dimension, degree);
  const mf_quadrature rule = mf_quadrature_create(pool, dimension, 2 * degree + 1);
  mf_patch *patch = MF_ALLOCATE(pool, mf_patch, 1);
  mf_cell *cells = MF_ALLOCATE(pool, mf_cell, sub_count);
  int *nodes = MF_ALLOCATE(pool, int, sub_count *functions);
  int *offsets = MF_ALLOCATE(pool, int, sub_count *functions);
  if (pool->failed)
    return NULL;
  *patch = (mf_patch){
      .dimension = dimension,
      .subdivisions = subdivisions,
      .degree = degree,
      .node_count = node_count,
      .sub_count = sub_count,
      .nodes = MF_ALLOCATE(pool, mf_node, node_count),
      .basis = mf_basis_create(pool, dimension, degree, rule, variables),
      .subs = MF_ALLOCATE(pool, mf_sub_element, sub_count),
  };
  if (pool->failed)
    return NULL;
  mf_lattice_nodes(dimension, subdivisions * degree, patch->nodes);
  mf_lattice_cells(dimension, subdivisions, cells);
  for (int s = 0; s < sub_count; s++, nodes += functions, offsets += functions) {
    patch->subs[s] = (mf_sub_element){.stencil = {patch->basis, nodes, offsets}, .cell = cells[s]};
    map_sub(patch, &patch->subs[s]);
    number_sub(patch, &cells[s], nodes, offsets);
  }
  return patch;
}

void mf_patch_node(const mf_patch *patch, int node, double point[4]) {
  for (int b = 0; b < 4; b++)
    point[b] = (double)patch->nodes[node].at[b] / (patch->subdivisions * patch->degree);
}

void mf_patch_from_sub(const mf_patch *patch, int sub, const double local[4], double point[4]) {
  for (int b = 0; b < 4; b++) {
    point[b] = 0;
    for (int corner = 0; corner <= patch->dimension; corner++)
      point[b] += local[corner] * patch->subs[sub].cell.corners[corner].at[b];
    point[b] /= patch->subdivisions;
  }
}

void mf_patch_to_sub(const mf_patch *patch, int sub, const double point[4], double local[4]) {
  const mf_sub_element *part = &patch->subs[sub];
  local[0] = 1;
  for (int a = 0; a < 3; a++) {
    local[a + 1] = 0;
    for (int b = 0; b < patch->dimension; b++)
      local[a + 1] +=
          part->inverse[a][b] *
          (point[b + 1] - (double)part->cell.corners[0].at[b + 1] / patch->subdivisions);
    local[0] -= local[a + 1];
  }
}

int mf_patch_locate(const mf_patch *patch, const double point[4]) {
  int best = 0;
  double deepest = -INFINITY;
  for (int sub = 0; sub < patch->sub_count && deepest < 0; sub++) {
    double local[4], depth = INFINITY;
    mf_patch_to_sub(patch, sub, point, local);
    for (int b = 0; b < 4; b++)
      if (b <= patch->dimension)
        depth = fmin(depth, local[b]);
    if (depth > deepest) {
      deepest = depth;
      best = sub;
    }
  }
  return best;
}

mf_sample mf_patch_sample(const mf_patch *patch, const double point[4]) {
  const int sub = mf_patch_locate(patch, point);
  double local[4], values[MF_MAX_FUNCTIONS][4];
  mf_patch_to_sub(patch, sub, point, local);
  mf_basis_evaluate(patch->dimension, patch->degree, local, values);
  mf_sample sample = {.count = patch->basis->functions, .nodes = patch->subs[sub].stencil.nodes};
  for (int i = 0; i < sample.count; i++)
    sample.weights[i] = values[i][0];
  return sample;
}

double mf_sample_value(const mf_sample *sample, const double *nodal) {
  double value = 0;
  for (int i = 0; i < sample->count; i++)
    value += sample->weights[i] * nodal[sample->nodes[i]];
  return value;
}

void mf_patch_interpolate(const mf_patch *from, const double *values, int fields,
                          const mf_patch *to, double *result) {
  for (int i = 0; i < to->node_count; i++) {
    double point[4];
    mf_patch_node(to, i, point);
    const mf_sample sample = mf_patch_sample(from, point);
    for (int field = 0; field < fields; field++)
      result[field * to->node_count + i] =
          mf_sample_value(&sample, values + field * from->node_count);
  }
}
