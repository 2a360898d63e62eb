#include "components/linear/coarse.h"

#include <stdlib.h>
#include <string.h>

#include "components/element/lattice.h"
#include "components/linear/coarse_space.h"

// Two tetrahedra have five vertices, each of which may have a second function on the boundary.
enum { most_coupled = 10 };

// A few functions, each once.
typedef struct {
  int count, at[most_coupled];
} function_set;

typedef struct {
  function_set coupled; // those on the faces of this face's row of blocks
  int own[3];           // those on this face
} coarse_face;

// The coarse unknowns are [function][variable].
struct mf_coarse {
  mf_pool pool;
  const mf_blocks *matrix;
  const mf_local_lu *lu;
  void *factors;
  int per_face;
  coarse_face *faces;
  double (*shapes)[3][MF_MAX_FACE_NODES]; // [nodes of a face][own function][node]
  float *products; // [face][coupled function][variable][equation]: the matrix times that function
  mf_sparse_matrix sparse;
  double *values, *b, *x;
};

// Adds the function if it is new. Returns its place.
static int include(function_set *set, int function) {
  int place = 0;
  while (place < set->count && set->at[place] != function)
    place++;
  if (place == set->count)
    set->at[set->count++] = function;
  return place;
}

static int ascending(const void *left, const void *right) {
  const mf_global a = *(const mf_global *)left, b = *(const mf_global *)right;
  return (a > b) - (a < b);
}

// Each two functions on one element, as the first times their count plus the second. Without
// `pairs` it only counts them.
static size_t list_pairs(const mf_mesh *mesh, const mf_coarse_space *space, mf_global *pairs) {
  size_t count = 0;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    function_set set = {0};
    for (int s = 0; s <= mesh->dimension; s++)
      for (int i = 0; i < space->per_face; i++)
        include(&set, space->functions[mesh->elements[e].faces[s]][i]);
    for (int i = 0; i < set.count * set.count; i++, count++)
      if (pairs)
        pairs[count] = (mf_global)set.at[i / set.count] * space->count + set.at[i % set.count];
  }
  return count;
}

static size_t sort_and_merge(mf_global *pairs, size_t count) {
  size_t kept = 0;
  qsort(pairs, count, sizeof *pairs, ascending);
  for (size_t i = 0; i < count; i++)
    if (kept == 0 || pairs[i] != pairs[kept - 1])
      pairs[kept++] = pairs[i];
  return kept;
}

static void find_pattern(mf_coarse *coarse, const mf_coarse_space *space, mf_pool *scratch) {
  const int variables = coarse->matrix->space->variables;
  const mf_mesh *mesh = coarse->matrix->space->layout.mesh;
  const int rows = variables * space->count;
  mf_global *pairs = MF_ALLOCATE(scratch, mf_global, list_pairs(mesh, space, NULL));
  const size_t count = pairs ? sort_and_merge(pairs, list_pairs(mesh, space, pairs)) : 0;
  mf_global *starts = MF_ALLOCATE(&coarse->pool, mf_global, rows + 1);
  mf_global *columns = MF_ALLOCATE(&coarse->pool, mf_global, variables * variables * count);
  coarse->values = MF_ALLOCATE(&coarse->pool, double, variables *variables *count);
  if (!pairs || coarse->pool.failed)
    return;
  size_t first = 0;
  for (int row = 0; row < rows; row++) {
    while (pairs[first] / space->count < row / variables)
      first++;
    starts[row + 1] = starts[row];
    for (size_t i = first; i < count && pairs[i] / space->count == row / variables; i++)
      for (int v = 0; v < variables; v++)
        columns[starts[row + 1]++] = variables * (pairs[i] % space->count) + v;
  }
  coarse->sparse = (mf_sparse_matrix){rows, NULL, starts, columns, coarse->values};
}

// Returns the number of products.
static size_t describe_faces(mf_coarse *coarse, const mf_coarse_space *functions) {
  const mf_space *space = coarse->matrix->space;
  size_t products = 0;
  for (int f = 0; f < space->face_count; f++) {
    const mf_block_row *row = &coarse->matrix->rows[f];
    coarse_face *face = &coarse->faces[f];
    memcpy(face->own, functions->functions[space->faces[f].id], sizeof face->own);
    for (int b = 0; b < row->count; b++)
      for (int i = 0; i < coarse->per_face; i++)
        include(&face->coupled, functions->functions[space->faces[row->faces[b]].id][i]);
    products += (size_t)face->coupled.count * space->variables * row->blocks[0].rows;
  }
  return products;
}

static void tabulate_shapes(mf_coarse *coarse) {
  const int dimension = coarse->matrix->space->layout.mesh->dimension - 1;
  for (int order = 1; order <= MF_MAX_ORDER; order++) {
    mf_node nodes[MF_MAX_FACE_NODES];
    const int count = mf_lattice_size(dimension, order);
    mf_lattice_nodes(dimension, order, nodes);
    for (int a = 0; a < coarse->per_face; a++)
      for (int i = 0; i < count; i++)
        coarse->shapes[count][a][i] = coarse->per_face == 1 ? 1 : (double)nodes[i].at[a] / order;
  }
}

mf_coarse *mf_coarse_create(const mf_blocks *matrix, const mf_local_lu *lu) {
  mf_coarse *coarse = mf_pool_create_owner(sizeof *coarse);
  if (!coarse)
    return NULL;
  const mf_space *space = matrix->space;
  mf_pool scratch = {0}, *pool = &coarse->pool;
  coarse->matrix = matrix;
  coarse->lu = lu;
  coarse->faces = MF_ALLOCATE(pool, coarse_face, space->face_count);
  coarse->shapes = mf_pool_allocate(pool, MF_MAX_FACE_NODES + 1, sizeof *coarse->shapes);
  const mf_coarse_space functions =
      mf_coarse_space_find(&scratch, &space->layout, space->comm->size);
  if (!scratch.failed && !pool->failed) {
    coarse->per_face = functions.per_face;
    coarse->products = MF_ALLOCATE(pool, float, describe_faces(coarse, &functions));
    tabulate_shapes(coarse);
    find_pattern(coarse, &functions, &scratch);
  }
  coarse->b = MF_ALLOCATE(pool, double, coarse->sparse.rows);
  coarse->x = MF_ALLOCATE(pool, double, coarse->sparse.rows);
  const bool failed = scratch.failed || pool->failed;
  mf_pool_clear(&scratch);
  if (failed)
    mf_pool_clear(pool);
  return failed ? NULL : coarse;
}

void mf_coarse_destroy(mf_coarse *coarse) {
  if (!coarse)
    return;
  coarse->lu->destroy(coarse->factors);
  mf_pool_clear(&coarse->pool);
}

// Adds the product of one of a face's shapes with each variable of values[variable][node].
static void add_moments(const mf_coarse *coarse, int nodes, int shape, const double *values,
                        double sums[MF_MAX_VARIABLES]) {
  for (int i = 0; i < nodes; i++)
    for (int v = 0; v < coarse->matrix->space->variables; v++)
      sums[v] += coarse->shapes[nodes][shape][i] * values[v * nodes + i];
}

static double *entries_of(const mf_coarse *coarse, int row, int function) {
  const mf_sparse_matrix *sparse = &coarse->sparse;
  const mf_global *found =
      bsearch(&(mf_global){(mf_global)coarse->matrix->space->variables * function},
              sparse->columns + sparse->starts[row], sparse->starts[row + 1] - sparse->starts[row],
              sizeof *found, ascending);
  return coarse->values + (found - sparse->columns);
}

// One line of a face's blocks, times each coupled function in each variable.
static void multiply_line(const mf_coarse *coarse, int face, int line,
                          double sums[most_coupled][MF_MAX_VARIABLES]) {
  const mf_block_row *row = &coarse->matrix->rows[face];
  for (int b = 0; b < row->count; b++) {
    double entries[MF_MAX_VARIABLES * MF_MAX_FACE_NODES];
    mf_dense_get_row(row->blocks[b], line, entries);
    for (int a = 0; a < coarse->per_face; a++)
      add_moments(coarse, row->blocks[b].columns / coarse->matrix->space->variables, a, entries,
                  sums[include(&coarse->faces[face].coupled, coarse->faces[row->faces[b]].own[a])]);
  }
}

// Fills the face's products in one equation, and adds their moments to the coarse matrix.
static void add_equation(const mf_coarse *coarse, int f, int equation, float *products) {
  const int variables = coarse->matrix->space->variables;
  const coarse_face *face = &coarse->faces[f];
  const int nodes = coarse->matrix->space->faces[f].node_count;
  double moments[3][most_coupled][MF_MAX_VARIABLES] = {0};
  for (int i = 0; i < nodes; i++) {
    double sums[most_coupled][MF_MAX_VARIABLES] = {0};
    multiply_line(coarse, f, equation * nodes + i, sums);
    for (int k = 0; k < face->coupled.count; k++)
      for (int v = 0; v < variables; v++) {
        products[((k * variables + v) * variables + equation) * nodes + i] = (float)sums[k][v];
        for (int a = 0; a < coarse->per_face; a++)
          moments[a][k][v] += coarse->shapes[nodes][a][i] * sums[k][v];
      }
  }
  for (int a = 0; a < coarse->per_face; a++)
    for (int k = 0; k < face->coupled.count; k++) {
      double *entries =
          entries_of(coarse, variables * face->own[a] + equation, face->coupled.at[k]);
      for (int v = 0; v < variables; v++)
        entries[v] += moments[a][k][v];
    }
}

mf_status mf_coarse_factor(mf_coarse *coarse, mf_error *error) {
  const mf_space *space = coarse->matrix->space;
  const int variables = space->variables;
  float *product = coarse->products;
  memset(coarse->values, 0, coarse->sparse.starts[coarse->sparse.rows] * sizeof *coarse->values);
  for (int f = 0; f < space->face_count; f++) {
    for (int equation = 0; equation < variables; equation++)
      add_equation(coarse, f, equation, product);
    product += variables * variables * coarse->faces[f].coupled.count * space->faces[f].node_count;
  }
  space->comm->reduce(space->comm, MF_SUM, coarse->values,
                      coarse->sparse.starts[coarse->sparse.rows]);
  const mf_status status = coarse->lu->factor(&coarse->sparse, &coarse->factors, error);
  if (status == MF_RETRY)
    mf_error_set(error, status, "the coarse level is singular");
  return mf_comm_agree(space->comm, status, error);
}

void mf_coarse_solve(mf_coarse *coarse, double *b) {
  const mf_space *space = coarse->matrix->space;
  const int variables = space->variables;
  memset(coarse->b, 0, coarse->sparse.rows * sizeof *coarse->b);
  for (int f = 0; f < space->face_count; f++)
    for (int a = 0; a < coarse->per_face; a++)
      add_moments(coarse, space->faces[f].node_count, a, b + space->face_offsets[f],
                  coarse->b + variables * coarse->faces[f].own[a]);
  space->comm->reduce(space->comm, MF_SUM, coarse->b, coarse->sparse.rows);
  coarse->lu->solve(coarse->factors, coarse->b, coarse->x);
  const float *product = coarse->products;
  for (int f = 0; f < space->face_count; f++) {
    const function_set *coupled = &coarse->faces[f].coupled;
    const int size = variables * space->faces[f].node_count;
    double *rest = b + space->face_offsets[f];
    for (int k = 0; k < coupled->count; k++)
      for (int v = 0; v < variables; v++, product += size) {
        const double value = coarse->x[variables * coupled->at[k] + v];
        for (int i = 0; i < size; i++)
          rest[i] -= value * product[i];
      }
  }
}

void mf_coarse_add(const mf_coarse *coarse, double *x) {
  const mf_space *space = coarse->matrix->space;
  for (int f = 0; f < space->owned_face_count; f++) {
    const int nodes = space->faces[f].node_count;
    for (int v = 0; v < space->variables; v++, x += nodes)
      for (int a = 0; a < coarse->per_face; a++) {
        const double value = coarse->x[space->variables * coarse->faces[f].own[a] + v];
        for (int i = 0; i < nodes; i++)
          x[i] += value * coarse->shapes[nodes][a][i];
      }
  }
}
