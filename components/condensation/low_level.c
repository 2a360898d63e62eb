#include "components/condensation/low_level.h"

#include <string.h>

static mf_dense allocate_dense(mf_pool *pool, mf_precision precision, int rows, int columns) {
  return mf_dense_view(mf_pool_allocate(pool, 1, mf_dense_bytes(precision, rows, columns)),
                       precision, rows, columns);
}

static void set_entry(mf_dense a, int row, int column, double value) {
  mf_dense_set_row(mf_dense_part(a, row, column, 1, 1), 0, &value);
}

static mf_face_transfer create_transfer(mf_pool *pool, const mf_low_level *low,
                                        const mf_patch *face) {
  const int variables = low->fine->variables, corners = face->dimension + 1;
  const int nodes = face->node_count;
  const mf_face_transfer made = {
      allocate_dense(pool, low->precision, variables * nodes, variables * corners),
      allocate_dense(pool, low->precision, variables * corners, variables * nodes)};
  for (int i = 0; i < nodes && !pool->failed; i++) {
    double shares[4];
    mf_patch_node(face, i, shares);
    for (int v = 0; v < variables; v++)
      for (int c = 0; c < corners; c++) {
        set_entry(made.spread, v * nodes + i, v * corners + c, shares[c]);
        set_entry(made.gather, v * corners + c, v * nodes + i, shares[c]);
      }
  }
  return made;
}

static void make_view(mf_pool *pool, const mf_space *fine, mf_space *view) {
  const int corners = fine->layout.mesh->dimension;
  *view = *fine;
  view->faces = MF_ALLOCATE(pool, mf_face, fine->face_count);
  view->face_offsets = MF_ALLOCATE(pool, size_t, fine->face_count + 1);
  if (pool->failed)
    return;
  for (int f = 0; f < fine->face_count; f++) {
    view->faces[f] = fine->faces[f];
    view->faces[f].node_count = corners;
    view->face_offsets[f + 1] = view->face_offsets[f] + fine->variables * corners;
  }
  view->owned_trace_size = view->face_offsets[fine->owned_face_count];
  view->trace_size = view->face_offsets[fine->face_count];
  view->halo = mf_halo_create(pool, fine->halo, view->face_offsets);
}

mf_low_level *mf_low_level_create(mf_pool *pool, const mf_space *space, mf_precision precision) {
  mf_low_level *low = MF_ALLOCATE(pool, mf_low_level, 1);
  if (!low)
    return NULL;
  const mf_extent most = mf_space_largest(space);
  const int dimension = space->layout.mesh->dimension;
  const int size = space->variables * dimension * (dimension + 1);
  low->fine = space;
  low->precision = precision;
  low->rows =
      allocate_dense(pool, precision, size, space->variables * (most.nodes + most.traces)).data;
  low->matrix = allocate_dense(pool, precision, size, size).data;
  make_view(pool, space, &low->space);
  for (int r = 0; r < space->reference_count; r++)
    for (int s = 0; s <= dimension; s++) {
      const mf_patch *face = space->references[r]->sides[s].patch;
      if (!low->transfers[face->node_count].spread.data)
        low->transfers[face->node_count] = create_transfer(pool, low, face);
    }
  return low;
}

mf_dense mf_low_level_condense(const mf_low_level *low, const mf_macro *macro, mf_dense trace_rows,
                               mf_dense solved) {
  const mf_reference *reference = macro->reference;
  const int variables = low->fine->variables, width = variables * reference->kind.dimension;
  const int size = width * reference->side_count, n = solved.rows;
  const mf_dense rows = mf_dense_view(low->rows, low->precision, size, trace_rows.columns);
  const mf_dense matrix = mf_dense_view(low->matrix, low->precision, size, size);
  for (int s = 0; s < reference->side_count; s++) {
    const mf_dense gather = low->transfers[reference->sides[s].patch->node_count].gather;
    mf_dense_multiply(0, mf_dense_part(rows, s * width, 0, width, rows.columns), 1, gather,
                      mf_dense_part(trace_rows, variables * reference->sides[s].first, 0,
                                    gather.columns, rows.columns));
  }
  mf_dense_multiply(1, mf_dense_part(rows, 0, n, size, solved.columns), -1,
                    mf_dense_part(rows, 0, 0, size, n), solved);
  for (int s = 0; s < reference->side_count; s++) {
    const mf_dense spread = low->transfers[reference->sides[s].patch->node_count].spread;
    mf_dense_multiply(
        0, mf_dense_part(matrix, 0, s * width, size, width), 1,
        mf_dense_part(rows, 0, n + variables * reference->sides[s].first, size, spread.rows),
        spread);
  }
  return matrix;
}

void mf_low_level_restrict(const mf_low_level *low, const double *fine, double *coarse) {
  const mf_space *space = low->fine;
  memset(coarse, 0, low->space.trace_size * sizeof *coarse);
  for (int f = 0; f < space->owned_face_count; f++)
    mf_dense_apply(low->transfers[space->faces[f].node_count].gather, space->faces[f].area,
                   fine + space->face_offsets[f], coarse + low->space.face_offsets[f]);
}

void mf_low_level_prolong(const mf_low_level *low, const double *coarse, double *fine) {
  const mf_space *space = low->fine;
  for (int f = 0; f < space->owned_face_count; f++) {
    const mf_dense spread = low->transfers[space->faces[f].node_count].spread;
    memset(fine + space->face_offsets[f], 0, spread.rows * sizeof *fine);
    mf_dense_apply(spread, 1, coarse + low->space.face_offsets[f], fine + space->face_offsets[f]);
  }
}
