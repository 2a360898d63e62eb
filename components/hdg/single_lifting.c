#include "components/hdg/single_lifting.h"

#include "components/base/precision.h"

// A register holds twice as many. The table is [group of that many nodes][column][direction].
enum { lanes = 2 * MF_LANES };
typedef float wide_pack __attribute__((vector_size(sizeof(mf_pack))));

const float *mf_single_lifting_create(mf_pool *pool, const mf_reference *reference,
                                      const mf_pack *lifting) {
  const int n = reference->node_count, columns = n + reference->trace_count;
  float *table = MF_ALLOCATE(pool, float, (n + lanes - 1) / lanes * n * 3 * lanes);
  for (int a = 0; table && a < reference->kind.dimension; a++)
    for (int j = 0; j < n; j++) {
      const double *column = (const double *)(lifting + (a * columns + j) * MF_PACKS(n));
      for (int i = 0; i < n; i++)
        table[((i / lanes * n + j) * 3 + a) * lanes + i % lanes] = (float)column[i];
    }
  return table;
}

void mf_single_lifting_apply(const mf_macro *macro, const mf_conserved *nodes,
                             mf_nodal_tensor *gradient) {
  const int n = macro->reference->node_count;
  const wide_pack *table = (const wide_pack *)macro->single_lifting;
  float values[MF_MAX_NODES][MF_VARIABLES];
  for (int j = 0; j < n; j++)
    MF_EACH (v, MF_VARIABLES)
      values[j][v] = (float)((const double *)nodes)[macro->reference->offsets[j] + v * MF_LANES];
  for (int pack = 0; pack < MF_PACKS(n); pack += 2) {
    wide_pack sums[3][MF_VARIABLES] = {0};
    for (int j = 0; j < n; j++, table += 3)
      MF_EACH (v, MF_VARIABLES)
        MF_EACH (a, 3)
          sums[a][v] += values[j][v] * table[a];
    MF_EACH (k, 3)
      MF_EACH (v, MF_VARIABLES) {
        wide_pack slope = {0};
        MF_EACH (a, 3)
          slope += (float)macro->map.inverse[a][k] * sums[a][v];
        gradient->along[k][pack].at[v] = mf_load_pack(&slope, MF_SINGLE, 0);
        if (pack + 1 < MF_PACKS(n))
          gradient->along[k][pack + 1].at[v] = mf_load_pack(&slope, MF_SINGLE, MF_LANES);
      }
  }
}
