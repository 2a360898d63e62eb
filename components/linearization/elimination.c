#include "components/linearization/elimination.h"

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
      mf_field_clear(rows->equations[r], lifting.width * MF_LANES);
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

void mf_eliminate_gradient(const mf_space *space, const mf_macro *macro,
                           const mf_jacobian *jacobian, mf_dense matrix) {
  const int nodes = macro->reference->node_count, traces = matrix.rows / MF_VARIABLES - nodes;
  const mf_rows lifting = jacobian->parts > 1
                              ? mf_lifting_transpose(macro, traces > 0, jacobian->lifting)
                              : (mf_rows){.width = MF_PACKS(nodes) + MF_PACKS(traces)};
  for (int row = 0; row < nodes + traces; row++) {
    node_rows rows;
    lift_rows(jacobian, row, nodes, lifting, &rows);
    add_direct(jacobian, row, nodes, nodes + traces, &rows);
    for (int r = 0; r < MF_VARIABLES; r++) {
      mf_conserved *equation = rows.equations[r];
      for (int c = 0; c < MF_VARIABLES; c++) {
        const double factor = mf_residual_weight(space, r, macro->surface) * space->units[c];
        for (int i = 0; i < lifting.width; i++)
          equation[i].at[c] *= factor;
      }
      double line[MF_VARIABLES * (MF_MAX_NODES + MF_MAX_TRACE_NODES)];
      mf_field_store(equation, nodes, line);
      mf_field_store(equation + MF_PACKS(nodes), traces, line + MF_VARIABLES * nodes);
      mf_dense_set_row(
          matrix, row < nodes ? r * nodes + row : MF_VARIABLES * nodes + r * traces + row - nodes,
          line);
    }
  }
}
