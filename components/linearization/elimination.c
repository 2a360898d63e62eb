#include "components/linearization/elimination.h"

#include "components/base/lanes.h"
#include "components/hdg/gradient.h"
#include "components/hdg/residual.h"
#include "components/linearization/assembly.h"

enum { widest = MF_MAX_NODE_PACKS + MF_MAX_TRACE_PACKS };

// The equations of one node, each as a field over the columns: nodes, then traces.
typedef struct {
  mf_conserved equations[MF_VARIABLES][widest];
} node_rows;

static bool vanish(const mf_terms *terms) {
  for (int t = 0; t < terms->count; t++)
    for (int c = 0; c < MF_VARIABLES; c++)
      if (terms->values[terms->offsets[t] + c] != 0)
        return false;
  return true;
}

// Mass does not diffuse, so its equation seldom depends on the gradient.
static void lift_rows(const mf_jacobian *jacobian, int row, int nodes, mf_rows lifting,
                      node_rows *rows) {
  int offsets[3 * MF_MAX_NODES], lifted[3 * MF_MAX_NODES], count = 0;
  for (int j = 0; j < nodes; j++) {
    const int place = jacobian->places[row * jacobian->size + j];
    for (int part = 1; place >= 0 && part < jacobian->parts; part++, count++) {
      offsets[count] = place + part * MF_PART;
      lifted[count] = (part - 1) * nodes + j;
    }
  }
  lifting.rows = lifted;
  for (int r = 0; r < MF_VARIABLES; r++) {
    const mf_terms terms = {jacobian->entries + r * MF_VARIABLES, offsets, 1, count};
    if (count == 0 || (r == MF_DENSITY && vanish(&terms)))
      for (int i = 0; i < lifting.width; i++)
        rows->equations[r][i] = (mf_conserved){0};
    else
      mf_field_combine(&terms, &lifting, rows->equations[r]);
  }
}

static void add_direct(const mf_jacobian *jacobian, int row, int nodes, int columns,
                       node_rows *rows) {
  for (int j = 0; j < columns; j++) {
    const double *entry = mf_jacobian_find(jacobian, row, j);
    const int at = j < nodes ? j : j - nodes + MF_PACKS(nodes) * MF_LANES;
    for (int r = 0; entry && r < MF_VARIABLES; r++)
      for (int c = 0; c < MF_VARIABLES; c++)
        rows->equations[r][at / MF_LANES].at[c][at % MF_LANES] += entry[r * MF_VARIABLES + c];
  }
}

// Stores a field, times a factor for each variable, as [variable][count] from entry `first` on.
MF_INLINE void store_scaled(const mf_conserved *field, int count, const double *factors,
                            mf_dense matrix, size_t first) {
  const size_t bytes = mf_precision_bytes(matrix.precision);
  for (int i = 0; i < count; i += MF_LANES, field++)
    MF_EACH (v, MF_VARIABLES)
      mf_store_first((char *)matrix.data + bytes * (first + v * count + i), matrix.precision,
                     count - i, factors[v] * field->at[v]);
}

void mf_eliminate_gradient(const mf_space *space, const mf_macro *macro,
                           const mf_jacobian *jacobian, mf_dense matrix) {
  const int nodes = macro->reference->node_count, traces = matrix.rows / MF_VARIABLES - nodes;
  const mf_rows lifting = jacobian->parts > 1
                              ? mf_lifting_transpose(macro, traces > 0, jacobian->lifting)
                              : (mf_rows){.width = MF_PACKS(nodes) + MF_PACKS(traces)};
  double factors[MF_VARIABLES][MF_VARIABLES];
  MF_EACH (r, MF_VARIABLES)
    MF_EACH (c, MF_VARIABLES)
      factors[r][c] = mf_residual_weight(space, r, macro->surface) * space->units[c];
  for (int row = 0; row < nodes + traces; row++) {
    node_rows rows;
    lift_rows(jacobian, row, nodes, lifting, &rows);
    add_direct(jacobian, row, nodes, nodes + traces, &rows);
    for (int r = 0; r < MF_VARIABLES; r++) {
      const int line =
          row < nodes ? r * nodes + row : MF_VARIABLES * nodes + r * traces + row - nodes;
      const size_t first = (size_t)line * matrix.stride;
      store_scaled(rows.equations[r], nodes, factors[r], matrix, first);
      store_scaled(rows.equations[r] + MF_PACKS(nodes), traces, factors[r], matrix,
                   first + MF_VARIABLES * nodes);
    }
  }
}
