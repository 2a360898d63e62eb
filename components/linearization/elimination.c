#include "components/linearization/elimination.h"

#include "components/base/lanes.h"
#include "components/hdg/residual.h"
#include "components/linearization/assembly.h"

// The sums are taken in the precision of the matrix. In single precision each pack here stands for
// a register of twice as many floats.
enum {
  most_columns = MF_MAX_NODES + MF_MAX_TRACE_NODES,
  widest = MF_LANES == 8 ? 4 : 2, // registers of a row whose sums all stay in registers
  term_size = MF_DIMENSION * MF_PART
};

typedef mf_pack any_pack __attribute__((may_alias));

// Here a column is a node or a trace node, whatever the variable.
typedef struct {
  const mf_macro *macro;
  const mf_jacobian *jacobian;
  mf_dense matrix;
  int nodes, columns, width; // the last in registers
  int places[most_columns];  // of each of the Jacobian's columns, with the faces' order of nodes
  int groups, starts[1 + 1 + 4];    // of the nodes and then of each side, among those places
  double factors[term_size];        // [direction][equation][variable]
  int count, coupled[MF_MAX_NODES]; // the nodes whose gradient the row at hand depends on
  any_pack sums[MF_PART * MF_PACKS(most_columns)]; // [equation][variable][width]
} elimination;

MF_INLINE void add_to(void *array, mf_precision precision, int i, double value) {
  if (precision == MF_SINGLE)
    ((float *)array)[i] += (float)value;
  else
    ((double *)array)[i] += value;
}

MF_INLINE int entries_in(mf_precision precision, int registers) {
  return registers * (precision == MF_SINGLE ? MF_FLOATS : MF_LANES);
}

static void lay_out(elimination *job) {
  const mf_reference *reference = job->macro->reference;
  job->groups = job->columns > job->nodes ? 1 + reference->side_count : 1;
  job->starts[0] = 0;
  job->starts[job->groups] = job->columns;
  for (int j = 0; j < job->nodes; j++)
    job->places[j] = j;
  for (int s = 0; s + 1 < job->groups; s++) {
    const int first = job->starts[1 + s] = job->nodes + reference->sides[s].first;
    for (int i = 0; i < reference->sides[s].patch->node_count; i++)
      job->places[first + i] = first + job->macro->sides[s].order[i];
  }
}

// This macro-element's lifting as [node][direction][width]. A straight one has the table of the
// reference simplex, and so its directions.
MF_INLINE void turn_lifting(const elimination *job, mf_precision precision) {
  const mf_macro *macro = job->macro;
  const int packs = MF_PACKS(job->nodes), all = job->nodes + macro->reference->trace_count;
  const int length = entries_in(precision, job->width);
  memset(job->jacobian->lifting, 0, sizeof(mf_pack) * job->nodes * MF_DIMENSION * job->width);
  for (int j = 0; j < job->columns; j++)
    for (int i = 0; i < job->nodes; i++) {
      const double *column = (const double *)(macro->lifting + j * packs) + i;
      MF_EACH (k, MF_DIMENSION) {
        double slope = 0;
        MF_EACH (a, MF_DIMENSION)
          slope += (macro->frames ? a == k : macro->map.inverse[a][k]) *
                   column[a * all * packs * MF_LANES];
        add_to(job->jacobian->lifting, precision, (i * MF_DIMENSION + k) * length + job->places[j],
               slope);
      }
    }
}

// Copies the row's scaled derivatives by the gradient. Mass does not diffuse, so its equation
// seldom has any: returns the first equation that does.
MF_INLINE int collect_terms(elimination *job, mf_precision precision, int row) {
  char *terms = job->jacobian->terms;
  mf_mask moves_mass = {0};
  job->count = 0;
  for (int j = 0; job->jacobian->parts > 1 && j < job->nodes; j++) {
    const double *entry = mf_jacobian_find(job->jacobian, row, j);
    if (!entry)
      continue;
    job->coupled[job->count++] = j;
    for (int i = 0; i < term_size; i += MF_LANES)
      mf_store_first(terms + i * mf_precision_bytes(precision), precision, term_size - i,
                     mf_load_first(entry + MF_PART + i, MF_DOUBLE, term_size - i) *
                         mf_load_first(job->factors + i, MF_DOUBLE, term_size - i));
    terms += term_size * mf_precision_bytes(precision);
    for (int k = 1; k <= MF_DIMENSION; k++)
      for (int c = 0; c < MF_VARIABLES; c += MF_LANES)
        moves_mass |= mf_load_first(entry + k * MF_PART + c, MF_DOUBLE, MF_VARIABLES - c) != 0;
  }
  return job->count == 0 ? MF_VARIABLES : mf_first_false(~moves_mass) < 0;
}

// So many registers of one equation's sums, from `first`. That width is a constant here.
MF_INLINE void lift_strip(elimination *job, mf_precision precision, int equation, int first,
                          int width) {
  const size_t bytes = mf_precision_bytes(precision);
  const char *terms = (const char *)job->jacobian->terms + equation * MF_VARIABLES * bytes;
  mf_pack sums[MF_VARIABLES][widest] = {0};
  for (int t = 0; t < job->count; t++) {
    const any_pack *row =
        job->jacobian->lifting + job->coupled[t] * MF_DIMENSION * job->width + first;
    for (int k = 0; k < MF_DIMENSION; k++, row += job->width, terms += MF_PART * bytes)
      MF_EACH (c, MF_VARIABLES)
        MF_EACH (w, width)
          sums[c][w] =
              precision == MF_SINGLE
                  ? (mf_pack)((mf_floats)sums[c][w] + ((const float *)terms)[c] * (mf_floats)row[w])
                  : sums[c][w] + ((const double *)terms)[c] * row[w];
  }
  MF_EACH (c, MF_VARIABLES)
    MF_EACH (w, width)
      job->sums[(equation * MF_VARIABLES + c) * job->width + first + w] = sums[c][w];
}

MF_INLINE void lift_row(elimination *job, mf_precision precision, int row) {
  const int diffusing = collect_terms(job, precision, row);
  memset(job->sums, 0, sizeof(mf_pack) * diffusing * MF_VARIABLES * job->width);
  for (int first = 0, width; diffusing < MF_VARIABLES && first < job->width; first += width) {
    width = mf_even_share(job->width - first, widest);
    for (int equation = diffusing; equation < MF_VARIABLES; equation++)
      if (widest > 2 && width == 4)
        lift_strip(job, precision, equation, first, widest);
      else if (widest > 2 && width == 3)
        lift_strip(job, precision, equation, first, widest - 1);
      else if (width == 2)
        lift_strip(job, precision, equation, first, 2);
      else
        lift_strip(job, precision, equation, first, 1);
  }
}

MF_INLINE void add_direct(elimination *job, mf_precision precision, int row) {
  const int length = entries_in(precision, job->width);
  for (int j = 0; j < job->columns; j++) {
    const double *entry = mf_jacobian_find(job->jacobian, row, j);
    for (int i = 0; entry && i < MF_PART; i++)
      add_to(job->sums, precision, i * length + job->places[j], job->factors[i] * entry[i]);
  }
}

// The row is one of the group that starts at `first`, and has `count` nodes.
MF_INLINE void store_row(const elimination *job, mf_precision precision, int first, int count,
                         int row) {
  const int words = precision == MF_SINGLE ? 1 : 2; // floats in the room of an entry
  for (int r = 0; r < MF_VARIABLES; r++) {
    const size_t line = (MF_VARIABLES - 1) * first + r * count + job->places[row];
    float *to = (float *)job->matrix.data + line * job->matrix.stride * words;
    for (int g = 0; g < job->groups; g++) {
      const int length = words * (job->starts[g + 1] - job->starts[g]);
      for (int c = 0; c < MF_VARIABLES; c++, to += length)
        mf_floats_copy(to,
                       (const float *)(job->sums + (r * MF_VARIABLES + c) * job->width) +
                           words * job->starts[g],
                       length);
    }
  }
}

MF_INLINE void eliminate(elimination *job, mf_precision precision) {
  job->width = (job->columns + entries_in(precision, 1) - 1) / entries_in(precision, 1);
  if (job->jacobian->parts > 1)
    turn_lifting(job, precision);
  for (int g = 0; g < job->groups; g++)
    for (int row = job->starts[g]; row < job->starts[g + 1]; row++) {
      lift_row(job, precision, row);
      add_direct(job, precision, row);
      store_row(job, precision, job->starts[g], job->starts[g + 1] - job->starts[g], row);
    }
}

void mf_eliminate_gradient(const mf_space *space, const mf_macro *macro,
                           const mf_jacobian *jacobian, mf_dense matrix) {
  elimination job; // too large to be cleared
  job.macro = macro;
  job.jacobian = jacobian;
  job.matrix = matrix;
  job.nodes = macro->reference->node_count;
  job.columns = matrix.rows / MF_VARIABLES;
  lay_out(&job);
  for (int i = 0; i < term_size; i++)
    job.factors[i] = mf_residual_weight(space, i % MF_PART / MF_VARIABLES, macro->surface) *
                     space->units[i % MF_VARIABLES];
  if (matrix.precision == MF_SINGLE)
    eliminate(&job, MF_SINGLE);
  else
    eliminate(&job, MF_DOUBLE);
}
