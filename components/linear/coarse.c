#include "components/linear/coarse.h"

#include <string.h>

#include "components/base/lanes.h"
#include "components/base/mail.h"
#include "components/element/lattice.h"
#include "components/linear/coarse_space.h"
#include "components/linear/frontal.h"

static const char subject[] = "the coarse level";

// Two tetrahedra have five vertices, each of which may have a second function on the boundary.
enum { most_coupled = 10, most_columns = most_coupled * MF_MAX_VARIABLES };

// Bytes by which the blocks and the products, which lie face after face, are asked for ahead.
enum { lead = 2048 };

MF_INLINE void prefetch_beyond(mf_dense a) {
  const size_t bytes = mf_precision_bytes(a.precision) * a.rows * a.columns;
  mf_prefetch((const char *)a.data + lead, bytes < lead ? bytes : lead);
}

// A few functions, each once.
typedef struct {
  int count, at[most_coupled];
} function_set;

typedef struct {
  function_set coupled; // those on the faces of this face's row of blocks
  int own[3];           // those on this face
  mf_dense products;    // that row times each of the first: its columns are [function][variable]
} coarse_face;

// The coarse unknowns are [function][variable].
struct mf_coarse {
  mf_pool pool;
  const mf_blocks *matrix;
  const mf_local_lu *lu;
  mf_precision precision; // of the blocks
  mf_frontal *frontal;    // in single precision, for as long as it needs no other pivots
  void *factors;          // else those of `lu`
  int per_face;
  coarse_face *faces;
  double (*shapes)[3][MF_MAX_FACE_NODES]; // [nodes of a face][own function][node]
  void *spread;                           // work space: the coupled functions on one face
  mf_sparse_matrix sparse;                // of functions, with a block [equation][variable] each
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

typedef struct {
  size_t count;
  mf_global *at;
} pair_list;

static void write_pairs(void *context, mf_outbox *outbox) {
  const pair_list *pairs = context;
  void *letter = mf_outbox_add(outbox, 0, pairs->count * sizeof *pairs->at);
  if (letter)
    memcpy(letter, pairs->at, pairs->count * sizeof *pairs->at);
}

// Collective. Replaces this rank's pairs by those of all ranks.
static mf_status unite_pairs(const mf_comm *comm, pair_list *pairs, mf_pool *scratch,
                             mf_error *error) {
  mf_inbox inbox;
  MF_TRY(mf_mail_exchange(comm, write_pairs, pairs, scratch, &inbox, error));
  pairs->at = (mf_global *)inbox.next;
  pairs->count = mf_indices_sort(pairs->at, mf_inbox_count(&inbox, sizeof *pairs->at));
  comm->broadcast(comm, 0, &pairs->count, sizeof pairs->count);
  if (comm->rank != 0)
    pairs->at = MF_ALLOCATE(scratch, mf_global, pairs->count);
  MF_TRY(mf_comm_check_pool(comm, scratch, subject, error));
  comm->broadcast(comm, 0, pairs->at, pairs->count * sizeof *pairs->at);
  return MF_OK;
}

// Collective.
static mf_status find_pattern(mf_coarse *coarse, const mf_coarse_space *space, mf_pool *scratch,
                              mf_error *error) {
  const mf_comm *comm = coarse->matrix->space->comm;
  const int variables = coarse->matrix->space->variables;
  const mf_mesh *mesh = coarse->matrix->space->layout.mesh;
  pair_list pairs = {.at = MF_ALLOCATE(scratch, mf_global, list_pairs(mesh, space, NULL))};
  MF_TRY(mf_comm_check_pool(comm, scratch, subject, error));
  pairs.count = mf_indices_sort(pairs.at, list_pairs(mesh, space, pairs.at));
  if (comm->size > 1)
    MF_TRY(unite_pairs(comm, &pairs, scratch, error));
  mf_global *starts = MF_ALLOCATE(&coarse->pool, mf_global, space->count + 1);
  mf_global *columns = MF_ALLOCATE(&coarse->pool, mf_global, pairs.count);
  coarse->values = MF_ALLOCATE(&coarse->pool, double, pairs.count *variables *variables);
  MF_TRY(mf_comm_check_pool(comm, &coarse->pool, subject, error));
  for (size_t i = 0; i < pairs.count; i++) {
    starts[pairs.at[i] / space->count + 1] = (mf_global)i + 1;
    columns[i] = pairs.at[i] % space->count;
  }
  coarse->sparse = (mf_sparse_matrix){space->count, NULL, starts, columns, coarse->values};
  return MF_OK;
}

static void describe_faces(mf_coarse *coarse, const mf_coarse_space *functions) {
  const mf_space *space = coarse->matrix->space;
  size_t bytes = 0;
  for (int f = 0; f < space->face_count; f++) {
    const mf_block_row *row = &coarse->matrix->rows[f];
    coarse_face *face = &coarse->faces[f];
    memcpy(face->own, functions->functions[space->faces[f].id], sizeof face->own);
    for (int b = 0; b < row->count; b++)
      for (int i = 0; i < coarse->per_face; i++)
        include(&face->coupled, functions->functions[space->faces[row->faces[b]].id][i]);
    face->products = mf_dense_view(NULL, coarse->precision, row->blocks[0].rows,
                                   face->coupled.count * space->variables);
    bytes += mf_dense_bytes(coarse->precision, face->products.rows, face->products.columns);
  }
  char *memory = mf_pool_allocate(&coarse->pool, 1, bytes);
  for (int f = 0; memory && f < space->face_count; f++) {
    mf_dense *products = &coarse->faces[f].products;
    products->data = memory;
    memory += mf_dense_bytes(coarse->precision, products->rows, products->columns);
  }
}

static void plan_fronts(mf_coarse *coarse, mf_pool *scratch) {
  int *order = MF_ALLOCATE(scratch, int, coarse->sparse.rows);
  if (order && coarse->lu->order(&coarse->sparse, order))
    coarse->frontal =
        mf_frontal_create(&coarse->pool, &coarse->sparse, coarse->matrix->space->variables, order);
  else
    scratch->failed = true;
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
static mf_status build(mf_coarse *coarse, mf_pool *scratch, mf_error *error) {
  const mf_space *space = coarse->matrix->space;
  mf_pool *pool = &coarse->pool;
  mf_coarse_space functions;
  MF_TRY(mf_coarse_space_find(scratch, &space->layout, space->comm->size, &functions, error));
  coarse->per_face = functions.per_face;
  coarse->spread = MF_ALLOCATE(pool, double, most_columns *MF_MAX_VARIABLES *MF_MAX_FACE_NODES);
  coarse->faces = MF_ALLOCATE(pool, coarse_face, space->face_count);
  coarse->shapes = mf_pool_allocate(pool, MF_MAX_FACE_NODES + 1, sizeof *coarse->shapes);
  coarse->b = MF_ALLOCATE(pool, double, space->variables *functions.count);
  coarse->x = MF_ALLOCATE(pool, double, space->variables *functions.count);
  MF_TRY(find_pattern(coarse, &functions, scratch, error));
  describe_faces(coarse, &functions);
  tabulate_shapes(coarse);
  if (coarse->precision == MF_SINGLE)
    plan_fronts(coarse, scratch);
  pool->failed |= scratch->failed;
  return mf_comm_check_pool(space->comm, pool, subject, error);
}

mf_status mf_coarse_create(const mf_blocks *matrix, mf_precision precision,
                           const mf_solvers *solvers, mf_coarse **coarse, mf_error *error) {
  mf_coarse *made = mf_pool_create_owner(sizeof *made);
  mf_status status =
      mf_comm_agree(matrix->space->comm, made ? MF_OK : mf_error_no_memory(error, subject), error);
  mf_pool scratch = {0};
  if (made)
    *made = (mf_coarse){made->pool, matrix, solvers->local_lu, .precision = precision};
  if (made && status == MF_OK)
    status = build(made, &scratch, error);
  mf_pool_clear(&scratch);
  *coarse = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_coarse_destroy(made);
  return status;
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

// The functions of a set at the nodes of a face, which must have all its own among them. The rows
// are [variable][node], and the columns [function][variable].
static mf_dense spread_over(const mf_coarse *coarse, function_set *set, int face) {
  const int variables = coarse->matrix->space->variables;
  const int nodes = coarse->matrix->space->faces[face].node_count;
  const mf_dense spread =
      mf_dense_view(coarse->spread, coarse->precision, variables * nodes, variables * set->count);
  memset(spread.data, 0, mf_dense_bytes(spread.precision, spread.rows, spread.columns));
  for (int a = 0; a < coarse->per_face; a++) {
    const int first = variables * include(set, coarse->faces[face].own[a]);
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

static double *block_of(const mf_coarse *coarse, int row, int column) {
  const int variables = coarse->matrix->space->variables;
  mf_global at = coarse->sparse.starts[row];
  while (coarse->sparse.columns[at] != column)
    at++;
  return coarse->values + at * variables * variables;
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
  double *blocks[most_coupled];
  for (int k = 0; k < count; k++)
    blocks[k] = block_of(coarse, face->own[a], face->coupled.at[k]);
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

// The library takes single entries in place of blocks.
static mf_status factor_with_pivoting(mf_coarse *coarse, mf_error *error) {
  const mf_sparse_matrix *blocks = &coarse->sparse;
  const int size = coarse->matrix->space->variables, rows = size * blocks->rows;
  const size_t entries = blocks->starts[blocks->rows] * size * size;
  mf_pool scratch = {0};
  mf_global *starts = MF_ALLOCATE(&scratch, mf_global, rows + 1);
  mf_global *columns = MF_ALLOCATE(&scratch, mf_global, entries), next = 0;
  double *values = MF_ALLOCATE(&scratch, double, entries);
  for (int row = 0; !scratch.failed && row < rows; starts[++row] = next)
    for (mf_global at = blocks->starts[row / size]; at < blocks->starts[row / size + 1]; at++)
      for (int v = 0; v < size; v++, next++) {
        columns[next] = blocks->columns[at] * size + v;
        values[next] = blocks->values[(at * size + row % size) * size + v];
      }
  const mf_sparse_matrix matrix = {rows, NULL, starts, columns, values};
  const mf_status status = scratch.failed ? mf_error_no_memory(error, subject)
                                          : coarse->lu->factor(&matrix, &coarse->factors, error);
  mf_pool_clear(&scratch);
  return status == MF_RETRY ? mf_error_set(error, status, "the coarse level is singular") : status;
}

mf_status mf_coarse_factor(mf_coarse *coarse, mf_error *error) {
  const mf_space *space = coarse->matrix->space;
  const size_t entries =
      coarse->sparse.starts[coarse->sparse.rows] * space->variables * space->variables;
  memset(coarse->values, 0, entries * sizeof *coarse->values);
  for (int f = 0; f < space->face_count; f++)
    add_face(coarse, f);
  space->comm->reduce(space->comm, MF_SUM, coarse->values, entries);
  if (coarse->frontal && !mf_frontal_factor(coarse->frontal))
    coarse->frontal = NULL;
  return mf_comm_agree(space->comm, coarse->frontal ? MF_OK : factor_with_pivoting(coarse, error),
                       error);
}

void mf_coarse_solve(mf_coarse *coarse, double *b) {
  const mf_space *space = coarse->matrix->space;
  const int variables = space->variables;
  const size_t unknowns = (size_t)variables * coarse->sparse.rows;
  memset(coarse->b, 0, unknowns * sizeof *coarse->b);
  for (int f = 0; f < space->face_count; f++)
    for (int a = 0; a < coarse->per_face; a++)
      add_moments(coarse, space->faces[f].node_count, a, b + space->face_offsets[f],
                  coarse->b + variables * coarse->faces[f].own[a]);
  space->comm->reduce(space->comm, MF_SUM, coarse->b, unknowns);
  if (coarse->frontal)
    mf_frontal_solve(coarse->frontal, coarse->b, coarse->x);
  else
    coarse->lu->solve(coarse->factors, coarse->b, coarse->x);
  for (int f = 0; f < space->face_count; f++) {
    const coarse_face *face = &coarse->faces[f];
    double values[most_columns];
    prefetch_beyond(face->products);
    for (int k = 0; k < face->coupled.count; k++)
      for (int v = 0; v < variables; v++)
        values[k * variables + v] = coarse->x[variables * face->coupled.at[k] + v];
    mf_dense_apply(face->products, -1, values, b + space->face_offsets[f]);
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
