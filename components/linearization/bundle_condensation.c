// The inverse and the condensed matrix of a bundle, in double precision whatever is stored. The
// matrix is kept by columns, so all that is written here for rows is done to its transpose.
#include "components/linearization/bundle_storage.h"

enum { local = MF_CORNERS * MF_VARIABLES, traces = MF_BUNDLE_SIZE - local };

// In double precision a pivot this far below the largest loses nothing that single would keep, and
// an exchange of rows takes all lanes' time.
static const double tolerated_pivot = 0.01;

typedef struct {
  mf_bundle_matrix whole;
  mf_pack augmented[local][2 * local]; // [S I], and then [I S^-1]
  mf_pack solved[local][traces];
} workspace;

size_t mf_bundle_work_bytes(void) {
  return sizeof(workspace);
}

MF_INLINE mf_pack magnitude(mf_pack a) {
  return mf_max(a, -a);
}

static void choose_pivot(mf_pack (*rows)[2 * local], int pivot) {
  mf_pack largest = {0};
  for (int i = pivot; i < local; i++)
    largest = mf_max(magnitude(rows[i][pivot]), largest);
  const mf_mask is_small = magnitude(rows[pivot][pivot]) < tolerated_pivot * largest;
  if (mf_first_false(~is_small) < 0)
    return;
  for (int i = pivot + 1; i < local; i++) {
    const mf_mask swaps = is_small & (magnitude(rows[i][pivot]) == largest);
    if (mf_first_false(~swaps) < 0)
      continue;
    for (int j = pivot; j < 2 * local; j++) {
      const mf_pack kept = rows[pivot][j];
      rows[pivot][j] = mf_select(swaps, rows[i][j], kept);
      rows[i][j] = mf_select(swaps, kept, rows[i][j]);
    }
  }
}

// Gauss-Jordan elimination. Returns the lanes that are not singular.
static mf_mask invert(mf_pack (*rows)[2 * local]) {
  mf_mask regular = ~(mf_mask){0};
  for (int pivot = 0; pivot < local; pivot++) {
    choose_pivot(rows, pivot);
    regular &= rows[pivot][pivot] != 0;
    const mf_pack inverse = 1 / rows[pivot][pivot];
    mf_pack factors[local];
    for (int i = 0; i < local; i++)
      factors[i] = rows[i][pivot];
    for (int j = pivot + 1; j < 2 * local; j++) {
      const mf_pack entry = inverse * rows[pivot][j];
#pragma GCC unroll 24
      for (int i = 0; i < local; i++)
        rows[i][j] -= factors[i] * entry;
      rows[pivot][j] = entry;
    }
  }
  return regular;
}

// A tile of a product has MF_CORNERS rows and MF_VARIABLES columns, which divide all sizes here.
typedef struct {
  mf_pack at[MF_CORNERS][MF_VARIABLES];
} tile;

// Of `local` columns of a, and as many rows of b.
MF_INLINE tile multiply(const mf_pack *a, int a_stride, const mf_pack *b, int b_stride) {
  tile sums = {0};
#pragma GCC unroll 1
  for (int k = 0; k < local; k++)
    MF_EACH (i, MF_CORNERS)
      MF_EACH (j, MF_VARIABLES)
        sums.at[i][j] += a[i * a_stride + k] * b[k * b_stride + j];
  return sums;
}

// D - C S^-1 B, in place of D.
static void condense(workspace *work, mf_pack (*whole)[MF_BUNDLE_SIZE]) {
  for (int column = 0; column < traces; column += MF_VARIABLES)
    for (int row = 0; row < local; row += MF_CORNERS) {
      const tile part = multiply(&work->augmented[row][local], 2 * local, &whole[0][local + column],
                                 MF_BUNDLE_SIZE);
      MF_EACH (i, MF_CORNERS)
        MF_EACH (j, MF_VARIABLES)
          work->solved[row + i][column + j] = part.at[i][j];
    }
  for (int row = local; row < MF_BUNDLE_SIZE; row += MF_CORNERS)
    for (int column = 0; column < traces; column += MF_VARIABLES) {
      const tile part = multiply(whole[row], MF_BUNDLE_SIZE, &work->solved[0][column], traces);
      MF_EACH (i, MF_CORNERS)
        MF_EACH (j, MF_VARIABLES)
          whole[row + i][local + column + j] -= part.at[i][j];
    }
}

int mf_bundle_solver_set_up(const mf_space *space, const mf_bundle_solver *solver,
                            mf_bundle_setup *setup) {
  workspace *work = setup->work;
  mf_pack(*whole)[MF_BUNDLE_SIZE] = (mf_pack(*)[MF_BUNDLE_SIZE]) & work->whole;
  mf_bundle_assemble(space, solver, setup, &work->whole);
  for (int i = 0; i < local; i++)
    for (int j = 0; j < local; j++) {
      work->augmented[i][j] = whole[i][j];
      work->augmented[i][local + j] = mf_splat(i == j);
    }
  const mf_mask regular = invert(work->augmented);
  const int first = mf_bundle_places_of(solver->bundle).inverse;
  for (int i = 0; i < local; i++)
    for (int node = 0; node < MF_CORNERS; node++)
      mf_bundle_keep(solver, first + i * MF_CORNERS + node,
                     ((const mf_conserved *)&work->augmented[i][local])[node]);
  condense(work, whole);
  setup->condensed = &whole[local][local];
  setup->stride = MF_BUNDLE_SIZE;
  return mf_first_false(regular);
}
