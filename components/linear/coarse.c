#include "components/linear/coarse.h"

#include <string.h>

#include "components/base/lanes.h"
#include "components/element/lattice.h"
#include "components/linear/coarse_system.h"

static const char subject[] = "the coarse level";

enum { most_columns = MF_MOST_COUPLED * MF_MAX_VARIABLES };

// Bytes by which the blocks and the products, which lie face after face, are asked for ahead.
enum { lead = 2048 };

MF_INLINE void prefetch_beyond(mf_dense a) {
  const size_t bytes = mf_precision_bytes(a.precision) * a.rows * a.columns;
  mf_prefetch((const char *)a.data + lead, bytes < lead ? bytes : lead);
}

typedef struct {
  mf_function_set coupled; // those on the faces of this face's row of blocks
  int own[3];              // those on this face
  mf_dense products;       // that row times each of the first: its columns are [function][variable]
} coarse_face;

struct mf_coarse {
  mf_pool pool;
  const mf_blocks *matrix;
  mf_precision precision; // of the blocks
  mf_coarse_system system;
  bool keeps_products; // else all faces have the same memory for them
  int per_face;
  coarse_face *faces;
  double (*shapes)[3][MF_MAX_FACE_NODES]; // [nodes of a face][own function][node]
  void *spread;                           // work space: the coupled functions on one face
};

static void describe_faces(mf_coarse *coarse, const mf_coarse_space *functions) {
  const mf_space *space = coarse->matrix->space;
  size_t bytes = 0;
  for (int f = 0; f < space->face_count; f++) {
    const mf_block_row *row = &coarse->matrix->rows[f];
    coarse_face *face = &coarse->faces[f];
    memcpy(face->own, functions->functions[space->faces[f].id], sizeof face->own);
    for (int b = 0; b < row->count; b++)
      for (int i = 0; i < coarse->per_face; i++)
        mf_function_set_include(&face->coupled,
                                functions->functions[space->faces[row->faces[b]].id][i]);
    face->products = mf_dense_view(NULL, coarse->precision, row->blocks[0].rows,
                                   face->coupled.count * space->variables);
    const size_t own =
        mf_dense_bytes(coarse->precision, face->products.rows, face->products.columns);
    bytes = coarse->keeps_products ? bytes + own : own > bytes ? own : bytes;
  }
  char *memory = mf_pool_allocate(&coarse->pool, 1, bytes);
  for (int f = 0; memory && f < space->face_count; f++) {
    mf_dense *products = &coarse->faces[f].products;
    products->data = memory;
    if (coarse->keeps_products)
      memory += mf_dense_bytes(coarse->precision, products->rows, products->columns);
  }
}

static void tabulate_shapes(mf_coarse *coarse) {
  const int dimension = coarse->matrix->space->layout.mesh->dimension - 1;
  for (int order = 1; mf_lattice_size(dimension, order) <= MF_MAX_FACE_NODES; order++) {
    mf_node nodes[MF_MAX_FACE_NODES];
    const int count = mf_lattice_size(dimension, order);
    mf_lattice_nodes(dimension, order, nodes);
    for (int a = 0; a < coarse->per_face; a++)
      for (int i = 0; i < count; i++)
        coarse->shapes[count][a][i] = coarse->per_face == 1 ? 1 : (double)nodes[i].at[a] / order;
  }
}

// Collective.
static mf_status build(mf_coarse *coarse, bool on_faces, mf_pool *scratch, mf_error *error) {
  const mf_space *space = coarse->matrix->space;
  mf_pool *pool = &coarse->pool;
  mf_coarse_space functions;
  const mf_coarse_means means = {space->comm->size, coarse->system.solvers->coarse_lu != NULL};
  MF_TRY(on_faces ? mf_coarse_space_on_faces(scratch, space->layout.part, &functions, error)
                  : mf_coarse_space_find(scratch, &space->layout, means, &functions, error));
  coarse->per_face = functions.per_face;
  coarse->spread = MF_ALLOCATE(pool, double, most_columns *MF_MAX_VARIABLES *MF_MAX_FACE_NODES);
  coarse->faces = MF_ALLOCATE(pool, coarse_face, space->face_count);
  coarse->shapes = mf_pool_allocate(pool, MF_MAX_FACE_NODES + 1, sizeof *coarse->shapes);
  MF_TRY(mf_coarse_system_prepare(&coarse->system, pool, &functions, coarse->precision, error));
  describe_faces(coarse, &functions);
  tabulate_shapes(coarse);
  return mf_comm_check_pool(space->comm, pool, subject, error);
}

mf_status mf_coarse_create(const mf_blocks *matrix, mf_linear_options options, bool keeps_products,
                           const mf_solvers *solvers, mf_coarse **coarse, mf_error *error) {
  mf_coarse *made = mf_pool_create_owner(sizeof *made);
  mf_status status =
      mf_comm_agree(matrix->space->comm, made ? MF_OK : mf_error_no_memory(error, subject), error);
  mf_pool scratch = {0};
  if (made)
    *made = (mf_coarse){made->pool, matrix, options.precision,
                        .system = {matrix->space, .solvers = solvers},
                        .keeps_products = keeps_products};
  if (made && status == MF_OK)
    status = build(made, options.coarse_faces, &scratch, error);
  mf_pool_clear(&scratch);
  *coarse = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_coarse_destroy(made);
  return status;
}

void mf_coarse_destroy(mf_coarse *coarse) {
  if (!coarse)
    return;
  mf_coarse_system_release(&coarse->system);
  mf_pool_clear(&coarse->pool);
}

// Adds the product of one of a face's shapes with each variable of values[variable][node].
static void add_moments(const mf_coarse *coarse, int nodes, int shape, const double *values,
                        double sums[MF_MAX_VARIABLES]) {
  for (int i = 0; i < nodes; i++)
    for (int v = 0; v < coarse->matrix->space->variables; v++)
      sums[v] += coarse->shapes[nodes][shape][i] * values[v * nodes + i];
}

// The functions of a set at the nodes of a face, which must have all its own among them. The rows
// are [variable][node], and the columns [function][variable].
static mf_dense spread_over(const mf_coarse *coarse, mf_function_set *set, int face) {
  const int variables = coarse->matrix->space->variables;
  const int nodes = coarse->matrix->space->faces[face].node_count;
  const mf_dense spread =
      mf_dense_view(coarse->spread, coarse->precision, variables * nodes, variables * set->count);
  memset(spread.data, 0, mf_dense_bytes(spread.precision, spread.rows, spread.columns));
  for (int a = 0; a < coarse->per_face; a++) {
    const int first = variables * mf_function_set_include(set, coarse->faces[face].own[a]);
    for (int i = 0; i < nodes; i++) {
      const double value = coarse->shapes[nodes][a][i];
      for (int v = 0; value != 0 && v < variables; v++) {
        const int at = (v * nodes + i) * spread.stride + first + v;
        if (spread.precision == MF_SINGLE)
          ((float *)spread.data)[at] += (float)value;
        else
          ((double *)spread.data)[at] += value;
      }
    }
  }
  return spread;
}

// A pack of columns of the moment of a face's products in one equation with one of its functions.
static mf_pack moment_of(const mf_coarse *coarse, mf_dense products, int a, int equation,
                         int column) {
  const int nodes = products.rows / coarse->matrix->space->variables;
  mf_pack sum = {0};
  for (int i = 0; i < nodes; i++) {
    const size_t at = (size_t)(equation * nodes + i) * products.stride + column;
    sum += coarse->shapes[nodes][a][i] *
           mf_load_first((const char *)products.data + at * mf_precision_bytes(products.precision),
                         products.precision, products.columns - column);
  }
  return sum;
}

// Adds all moments with that function to the coarse matrix.
static void add_row(const mf_coarse *coarse, const coarse_face *face, int a) {
  const int variables = coarse->matrix->space->variables, count = face->coupled.count;
  double *blocks[MF_MOST_COUPLED];
  for (int k = 0; k < count; k++)
    blocks[k] = mf_coarse_system_block(&coarse->system, face->own[a], face->coupled.at[k]);
  for (int equation = 0; equation < variables; equation++) {
    double moments[MF_PACKS(most_columns) * MF_LANES] = {0};
    for (int j = 0; j < face->products.columns; j += MF_LANES)
      mf_store_pack(moments, MF_DOUBLE, j, moment_of(coarse, face->products, a, equation, j));
    for (int k = 0; k < count; k++)
      for (int v = 0; v < variables; v++)
        blocks[k][equation * variables + v] += moments[k * variables + v];
  }
}

static void add_face(const mf_coarse *coarse, int f) {
  const mf_block_row *row = &coarse->matrix->rows[f];
  coarse_face *face = &coarse->faces[f];
  prefetch_beyond(face->products);
  for (int b = 0; b < row->count; b++) {
    prefetch_beyond(row->blocks[b]);
    mf_dense_multiply(b > 0, face->products, 1, row->blocks[b],
                      spread_over(coarse, &face->coupled, row->faces[b]));
  }
  for (int a = 0; a < coarse->per_face; a++)
    add_row(coarse, face, a);
}

mf_status mf_coarse_factor(mf_coarse *coarse, mf_error *error) {
  const mf_space *space = coarse->matrix->space;
  memset(coarse->system.values, 0, mf_coarse_system_entries(&coarse->system) * sizeof(double));
  for (int f = 0; f < space->face_count; f++)
    add_face(coarse, f);
  return mf_coarse_system_factor(&coarse->system, error);
}

void mf_coarse_solve(mf_coarse *coarse, double *b) {
  const mf_space *space = coarse->matrix->space;
  const int variables = space->variables;
  memset(coarse->system.b, 0, mf_coarse_system_unknowns(&coarse->system) * sizeof(double));
  for (int f = 0; f < space->face_count; f++)
    for (int a = 0; a < coarse->per_face; a++)
      add_moments(coarse, space->faces[f].node_count, a, b + space->face_offsets[f],
                  coarse->system.b + variables * coarse->faces[f].own[a]);
  mf_coarse_system_solve(&coarse->system);
  for (int f = 0; coarse->keeps_products && f < space->face_count; f++) {
    const coarse_face *face = &coarse->faces[f];
    double values[most_columns];
    prefetch_beyond(face->products);
    for (int k = 0; k < face->coupled.count; k++)
      for (int v = 0; v < variables; v++)
        values[k * variables + v] = coarse->system.x[variables * face->coupled.at[k] + v];
    mf_dense_apply(face->products, -1, values, b + space->face_offsets[f]);
  }
}

void mf_coarse_add(const mf_coarse *coarse, double *x) {
  const mf_space *space = coarse->matrix->space;
  for (int f = 0; f < space->owned_face_count; f++) {
    const int nodes = space->faces[f].node_count;
    for (int v = 0; v < space->variables; v++, x += nodes)
      for (int a = 0; a < coarse->per_face; a++) {
        const double value = coarse->system.x[space->variables * coarse->faces[f].own[a] + v];
        for (int i = 0; i < nodes; i++)
          x[i] += value * coarse->shapes[nodes][a][i];
      }
  }
}
