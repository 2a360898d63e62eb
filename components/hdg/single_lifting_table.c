#include "components/hdg/single_lifting.h"

// The groups of one column lie `apart` in the table.
static void put_column(const mf_pack *column, int count, mf_wide_pack *table, int apart) {
  for (int i = 0; i < count; i++)
    table[i / MF_WIDE_LANES * apart][i % MF_WIDE_LANES] = (float)column[i / MF_LANES][i % MF_LANES];
}

const float *mf_single_lifting_create(mf_pool *pool, const mf_reference *reference,
                                      const mf_pack *lifting) {
  const int n = reference->node_count, columns = n + reference->trace_count;
  const int d = reference->kind.dimension;
  const int groups = mf_single_lifting_groups(reference),
            finest = mf_single_lifting_finest(reference);
  mf_wide_pack *table = MF_ALLOCATE(pool, mf_wide_pack, groups * (d * n + (d + 1) * finest));
  for (int a = 0; table && a < reference->kind.dimension; a++)
    for (int j = 0; j < n; j++)
      put_column(lifting + (a * columns + j) * MF_PACKS(n), n, table + d * j + a, d * n);
  for (int s = 0; table && s < reference->side_count; s++) {
    const int first = (s > 0 ? s - 1 : 0) * columns + n + reference->sides[s].first;
    for (int j = 0; j < reference->sides[s].patch->node_count; j++)
      put_column(lifting + (first + j) * MF_PACKS(n), n, table + groups * d * n + (d + 1) * j + s,
                 (d + 1) * finest);
  }
  return (const float *)table;
}
