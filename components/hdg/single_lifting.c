#include "components/hdg/single_lifting.h"

#include "components/base/precision.h"
#include "components/hdg/gradient.h"

enum { sides = MF_DIMENSION + 1 };

static void narrow(const mf_conserved *field, const int *offsets, int count, int apart,
                   float (*values)[MF_VARIABLES]) {
  for (int j = 0; j < count; j++)
    MF_EACH (v, MF_VARIABLES)
      values[j * apart][v] = (float)((const double *)field)[offsets[j] + v * MF_LANES];
}

// From derivatives by the reference coordinates to the gradient in space.
MF_INLINE void store_group(const mf_macro *macro, mf_wide_pack sums[MF_DIMENSION][MF_VARIABLES],
                           int group, mf_nodal_tensor *gradient) {
  MF_EACH (k, MF_DIMENSION)
    MF_EACH (v, MF_VARIABLES) {
      mf_wide_pack slope = {0};
      MF_EACH (a, MF_DIMENSION)
        slope += (float)macro->map.inverse[a][k] * sums[a][v];
      gradient->along[k][2 * group].at[v] = mf_load_pack(&slope, MF_SINGLE, 0);
      if (2 * group + 1 < MF_MAX_NODE_PACKS)
        gradient->along[k][2 * group + 1].at[v] = mf_load_pack(&slope, MF_SINGLE, MF_LANES);
    }
}

void mf_single_lifting_from_nodes(const mf_macro *macro, const mf_conserved *nodes,
                                  mf_nodal_tensor *gradient) {
  const mf_reference *reference = macro->reference;
  const mf_wide_pack *table = (const mf_wide_pack *)macro->single_lifting;
  float values[MF_MAX_NODES][MF_VARIABLES];
  narrow(nodes, reference->offsets, reference->node_count, 1, values);
  for (int group = 0; group < mf_single_lifting_groups(reference); group++) {
    mf_wide_pack sums[MF_DIMENSION][MF_VARIABLES] = {0};
    for (int j = 0; j < reference->node_count; j++, table += MF_DIMENSION)
      MF_EACH (v, MF_VARIABLES)
        MF_EACH (a, MF_DIMENSION)
          sums[a][v] += values[j][v] * table[a];
    store_group(macro, sums, group, gradient);
  }
}

void mf_single_lifting_from_traces(const mf_macro *macro, const mf_conserved *traces,
                                   mf_nodal_tensor *gradient) {
  const mf_reference *reference = macro->reference;
  const int groups = mf_single_lifting_groups(reference),
            finest = mf_single_lifting_finest(reference);
  const mf_wide_pack *table =
      (const mf_wide_pack *)macro->single_lifting + groups * MF_DIMENSION * reference->node_count;
  float values[MF_MAX_TRACE_NODES][MF_VARIABLES];
  memset(values, 0, sizeof *values * sides * finest);
  for (int s = 0; s < reference->side_count; s++)
    narrow(traces, reference->offsets + reference->sides[s].first,
           reference->sides[s].patch->node_count, sides, values + s);
  for (int group = 0; group < groups; group++) {
    mf_wide_pack sums[sides][MF_VARIABLES] = {0};
    for (int j = 0; j < sides * finest; j += sides, table += sides)
      MF_EACH (s, sides)
        MF_EACH (v, MF_VARIABLES)
          sums[s][v] += values[j + s][v] * table[s];
    MF_EACH (a, MF_DIMENSION)
      MF_EACH (v, MF_VARIABLES)
        sums[1 + a][v] += sums[0][v];
    store_group(macro, sums + 1, group, gradient);
  }
}
