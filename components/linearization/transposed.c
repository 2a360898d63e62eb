#include "components/linearization/transposed.h"

#include "components/base/lanes.h"
#include "components/linearization/elimination.h"
#include "components/linearization/pullback.h"
#include "components/linearization/volume_coupling.h"

typedef enum { of_nodes, of_traces } equation_kind;

// The transpose of the matrix whose columns start at `first`, times y. Where a pack holds several
// copies of the points, y and the product are in the first.
MF_INLINE mf_conserved multiply(const void *columns, mf_precision precision, int copies,
                                size_t first, mf_conserved y) {
  const int points = MF_LANES / copies;
  const mf_mask first_copy = mf_lane_numbers() & (points - 1);
  mf_conserved product;
  MF_EACH (v, MF_VARIABLES)
    y.at[v] = copies == 1 ? y.at[v] : mf_permute(y.at[v], first_copy);
  MF_EACH (v, MF_VARIABLES) {
    const mf_pack all = mf_inner_product(mf_side_column(columns, precision, first + v / copies), y);
    product.at[v] = copies == 1 ? all : mf_permute(all, first_copy + v % copies * points);
  }
  return product;
}

// Adds the derivative of the sides' share in one kind of equations, times a field of factors.
static void pull_sides(const mf_macro *macro, const mf_coupling *coupling, equation_kind kind,
                       const mf_conserved *factors, mf_pullback *sum) {
  const void *columns = (mf_conserved *)coupling->memory + mf_volume_frozen_size(macro);
  const int copies = mf_side_copies(macro), groups = mf_side_groups(copies);
  const int unknowns = mf_side_unknowns(macro), width = unknowns * groups;
  const double held = kind == of_traces ? coupling->pseudo.trace_speed : 0;
  size_t column = 0;
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_reference_side *side = &macro->reference->sides[s];
    const int equations = mf_side_equations(&macro->sides[s]);
    for (int f = 0; f < side->patch->sub_count; f++) {
      const mf_facet *facet = &side->facets[f];
      mf_conserved y[MF_MAX_FACET_PACKS];
      mf_facet_pullback points;
      mf_stencil_interpolate(kind == of_traces ? &facet->trace : &facet->element, 0, factors, y);
      for (int i = 0; i < side->patch->basis->packs; i++, column += equations * width) {
        size_t first = column + (kind == of_traces ? equations - 1 : 0) * width;
        for (int unknown = 0; unknown < unknowns; unknown++, first += groups)
          points.by[unknown][i] = multiply(columns, coupling->precision, copies, first, y[i]);
        if (held != 0)
          points.by[MF_BY_TRACE][i] = mf_add(
              points.by[MF_BY_TRACE][i], -held * mf_macro_facet_frame(macro, s, f, i).weight, y[i]);
      }
      mf_pullback_add_facet(sum, macro, facet, &points);
    }
  }
}

// Multiplies a field by K, or with `way` -1 divides it.
static void rescale(const mf_space *space, int way, int count, mf_conserved *field) {
  MF_EACH (v, MF_VARIABLES) {
    const double scale = mf_transposed_scale(space, v), factor = way > 0 ? scale : 1 / scale;
    for (int i = 0; i < MF_PACKS(count); i++)
      field[i].at[v] *= factor;
  }
}

void mf_transposed_from_traces(const mf_space *space, const mf_macro *macro,
                               const mf_coupling *coupling, const double *trace_vector,
                               double *nodes, mf_trace_equations *equations) {
  const mf_reference *reference = macro->reference;
  mf_field_clear((mf_conserved *)equations->packs, reference->trace_count);
  if (!trace_vector)
    return;
  mf_conserved factors[MF_MAX_TRACE_PACKS];
  mf_pullback sum;
  mf_space_gather(space, macro, trace_vector, factors);
  rescale(space, -1, reference->trace_count, factors);
  mf_pullback_clear(&sum, macro);
  pull_sides(macro, coupling, of_traces, factors, &sum);
  mf_pullback_fold_gradient(&sum, macro, true);
  memcpy(equations->packs, sum.u.traces, MF_PACKS(reference->trace_count) * sizeof(mf_conserved));
  rescale(space, 1, reference->node_count, sum.u.nodes);
  mf_residual_weigh_nodes(space, macro, sum.u.nodes, nodes);
}

void mf_transposed_from_nodes(const mf_space *space, const mf_macro *macro,
                              const mf_coupling *coupling, const double *nodes,
                              mf_trace_equations *equations, double *trace_vector) {
  const mf_reference *reference = macro->reference;
  mf_conserved factors[MF_MAX_NODE_PACKS];
  mf_pullback sum;
  mf_field_load(factors, reference->node_count, nodes);
  rescale(space, -1, reference->node_count, factors);
  mf_pullback_clear(&sum, macro);
  memcpy(sum.u.traces, equations->packs, MF_PACKS(reference->trace_count) * sizeof(mf_conserved));
  pull_sides(macro, coupling, of_nodes, factors, &sum);
  if (mf_gas_is_viscous(&macro->problem->gas))
    mf_volume_couple_transposed(macro, coupling->memory, factors, &sum.gradient);
  mf_pullback_fold_gradient(&sum, macro, false);
  rescale(space, 1, reference->trace_count, sum.u.traces);
  mf_space_scatter_add(space, macro, sum.u.traces, trace_vector);
}

// Of a square matrix whose entries have `bytes`, in tiles that stay in the cache.
MF_INLINE void transpose(mf_dense matrix, size_t bytes) {
  enum { tile = 16 };
  char *entries = matrix.data, kept[sizeof(double)];
  for (int first = 0; first < matrix.rows; first += tile)
    for (int i = first + 1; i < matrix.rows; i++)
      for (int j = first; j < first + tile && j < i; j++) {
        char *below = entries + ((size_t)i * matrix.stride + j) * bytes;
        char *above = entries + ((size_t)j * matrix.stride + i) * bytes;
        memcpy(kept, below, bytes);
        memcpy(below, above, bytes);
        memcpy(above, kept, bytes);
      }
}

void mf_transposed_eliminate_gradient(const mf_space *space, const mf_macro *macro,
                                      const mf_jacobian *jacobian, mf_dense matrix) {
  mf_eliminate_gradient(space, macro, jacobian, matrix);
  if (matrix.precision == MF_SINGLE)
    transpose(matrix, sizeof(float));
  else
    transpose(matrix, sizeof(double));
}
