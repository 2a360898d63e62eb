#include "components/hdg/single_lifting.h"

#include "components/base/precision.h"

// A register holds a group of twice as many nodes as a pack. The table is [group][node][direction]
// and then [group][node of a side][side]: side 1 + a lifts along direction a only, and side 0 along
// all alike. Sides with fewer nodes than the finest are padded with zeros.
enum { lanes = 2 * MF_LANES };
typedef float wide_pack __attribute__((vector_size(sizeof(mf_pack))));

static int count_groups(const mf_reference *reference) {
  return (reference->node_count + lanes - 1) / lanes;
}

static int finest_side(const mf_reference *reference) {
  return mf_reference_extend(reference, (mf_extent){0}).face_nodes;
}

// The groups of one column lie `apart` in the table.
static void put_column(const mf_pack *column, int count, wide_pack *table, int apart) {
  for (int i = 0; i < count; i++)
    table[i / lanes * apart][i % lanes] = (float)column[i / MF_LANES][i % MF_LANES];
}

const float *mf_single_lifting_create(mf_pool *pool, const mf_reference *reference,
                                      const mf_pack *lifting) {
  const int n = reference->node_count, columns = n + reference->trace_count;
  const int groups = count_groups(reference), finest = finest_side(reference);
  wide_pack *table = MF_ALLOCATE(pool, wide_pack, groups * (3 * n + 4 * finest));
  for (int a = 0; table && a < reference->kind.dimension; a++)
    for (int j = 0; j < n; j++)
      put_column(lifting + (a * columns + j) * MF_PACKS(n), n, table + 3 * j + a, 3 * n);
  for (int s = 0; table && s < reference->side_count; s++) {
    const int first = (s > 0 ? s - 1 : 0) * columns + n + reference->sides[s].first;
    for (int j = 0; j < reference->sides[s].patch->node_count; j++)
      put_column(lifting + (first + j) * MF_PACKS(n), n, table + groups * 3 * n + 4 * j + s,
                 4 * finest);
  }
  return (const float *)table;
}

static void narrow(const mf_conserved *field, const int *offsets, int count, int apart,
                   float (*values)[MF_VARIABLES]) {
  for (int j = 0; j < count; j++)
    MF_EACH (v, MF_VARIABLES)
      values[j * apart][v] = (float)((const double *)field)[offsets[j] + v * MF_LANES];
}

// From derivatives by the reference coordinates to the gradient in space.
MF_INLINE void store_group(const mf_macro *macro, wide_pack sums[3][MF_VARIABLES], int group,
                           mf_nodal_tensor *gradient) {
  MF_EACH (k, 3)
    MF_EACH (v, MF_VARIABLES) {
      wide_pack slope = {0};
      MF_EACH (a, 3)
        slope += (float)macro->map.inverse[a][k] * sums[a][v];
      gradient->along[k][2 * group].at[v] = mf_load_pack(&slope, MF_SINGLE, 0);
      if (2 * group + 1 < MF_MAX_NODE_PACKS)
        gradient->along[k][2 * group + 1].at[v] = mf_load_pack(&slope, MF_SINGLE, MF_LANES);
    }
}

void mf_single_lifting_from_nodes(const mf_macro *macro, const mf_conserved *nodes,
                                  mf_nodal_tensor *gradient) {
  const mf_reference *reference = macro->reference;
  const wide_pack *table = (const wide_pack *)macro->single_lifting;
  float values[MF_MAX_NODES][MF_VARIABLES];
  narrow(nodes, reference->offsets, reference->node_count, 1, values);
  for (int group = 0; group < count_groups(reference); group++) {
    wide_pack sums[3][MF_VARIABLES] = {0};
    for (int j = 0; j < reference->node_count; j++, table += 3)
      MF_EACH (v, MF_VARIABLES)
        MF_EACH (a, 3)
          sums[a][v] += values[j][v] * table[a];
    store_group(macro, sums, group, gradient);
  }
}

void mf_single_lifting_from_traces(const mf_macro *macro, const mf_conserved *traces,
                                   mf_nodal_tensor *gradient) {
  const mf_reference *reference = macro->reference;
  const int groups = count_groups(reference), finest = finest_side(reference);
  const wide_pack *table =
      (const wide_pack *)macro->single_lifting + groups * 3 * reference->node_count;
  float values[MF_MAX_TRACE_NODES][MF_VARIABLES];
  memset(values, 0, sizeof *values * 4 * finest);
  for (int s = 0; s < reference->side_count; s++)
    narrow(traces, reference->offsets + reference->sides[s].first,
           reference->sides[s].patch->node_count, 4, values + s);
  for (int group = 0; group < groups; group++) {
    wide_pack sums[4][MF_VARIABLES] = {0};
    for (int j = 0; j < 4 * finest; j += 4, table += 4)
      MF_EACH (s, 4)
        MF_EACH (v, MF_VARIABLES)
          sums[s][v] += values[j + s][v] * table[s];
    MF_EACH (a, 3)
      MF_EACH (v, MF_VARIABLES)
        sums[1 + a][v] += (float)(a < reference->kind.dimension) * sums[0][v];
    store_group(macro, sums + 1, group, gradient);
  }
}
