#include "components/condensation/cost.h"

#include "components/condensation/face_blocks.h"

static double local_size(mf_kind kind) {
  return kind.variables * mf_kind_nodes(kind);
}

static double trace_size(mf_kind kind) {
  return kind.variables * mf_kind_trace_nodes(kind);
}

// Entries in the diagonal blocks of its faces.
static double face_entries(mf_kind kind) {
  double entries = 0;
  for (int s = 0; s <= kind.dimension; s++)
    entries += pow(kind.variables * mf_kind_side_nodes(kind, s), 2);
  return entries;
}

// Packs of quadrature points in a simplex that is cut m times. Symmetric rules need about this
// many.
static double point_packs(int dimension, int subdivisions, int degree) {
  const int points = mf_lattice_size(dimension, 2 * degree + 1) / (dimension + 1) + 4;
  const int packs = MF_PACKS(points);
  return mf_lattice_cell_count(dimension, subdivisions) * packs;
}

// The columns that are stored for each unknown on a side: see side_matrices.h.
static double side_groups(mf_kind kind) {
  const int spare = kind.dimension == 2 ? MF_LANES / (kind.degree + 1) : 1;
  return ceil(kind.variables / (spare >= 4 ? 4.0 : spare >= 2 ? 2.0 : 1.0));
}

static double factor_bytes(mf_kind kind, mf_linear_options options) {
  const double size = local_size(kind), whole = (1 + kind.dimension) * size;
  if (options.layers == MF_TWO_LAYER)
    return (double)mf_precision_bytes(options.precision) * size * size;
  // A sparse factor fills about a third of the matrix.
  return (kind.subdivisions == 1 ? (double)mf_precision_bytes(options.precision)
                                 : sizeof(double) / 3.0) *
         whole * whole;
}

// With half of each diagonal block.
static double coupled_entries(mf_kind kind) {
  return pow(trace_size(kind), 2) - face_entries(kind) / 2;
}

static double preconditioner_bytes(mf_kind kind, mf_linear_options options) {
  const double entry = (double)mf_precision_bytes(options.precision);
  // The assembled copies, with their indices.
  if (options.method == MF_DIRECT)
    return (entry + 44) * coupled_entries(kind);
  // The coarse level's matrix and the blocks' indices, as measured.
  const double coarse = kind.variables * kind.variables * entry * (kind.dimension == 3 ? 30 : 20);
  if (mf_preconditioner_is_coupled(options.preconditioner))
    return entry * coupled_entries(kind) + coarse;
  double bytes = 0;
  for (int s = 0; s <= kind.dimension; s++)
    bytes +=
        0.5 * (double)mf_face_block_bytes(kind.variables * mf_kind_side_nodes(kind, s), options);
  const mf_kind low = {kind.dimension, 1, 1, kind.variables, {1, 1, 1, 1}};
  return bytes + (options.preconditioner == MF_LEAN ? entry * coupled_entries(low) + coarse : 0);
}

// Those that Newton's method and the steps keep, with the most that Anderson acceleration and GMRES
// may come to need.
static double vector_bytes(mf_cost_element element, mf_linear_options options) {
  enum { steady_states = 7 + 8, unsteady_states = 14 + 32, other_traces = 7 };
  const double traces = trace_size(element.kind) / 2;
  const double direction =
      options.method == MF_FGMRES ? (double)mf_precision_bytes(options.precision) : 0;
  return sizeof(double) * (element.steady ? steady_states : unsteady_states) *
             (local_size(element.kind) + traces) +
         traces * (sizeof(double) * other_traces +
                   (sizeof(double) + direction) * mf_options_basis(options));
}

// See bundle_storage.h.
static double bundled_bytes(mf_kind kind, mf_linear_options options) {
  const int side_points = kind.dimension == 3 ? 24 : 6, volume_columns = 24;
  return sizeof(mf_bundle) / (double)MF_LANES +
         (double)mf_precision_bytes(options.precision) * kind.variables *
             (side_points * (2 * kind.variables + 1) + volume_columns);
}

double mf_cost_bytes(mf_cost_element element, mf_linear_options options) {
  const mf_kind kind = element.kind;
  const double entry = (double)mf_precision_bytes(options.precision), nodes = mf_kind_nodes(kind);
  const double volume_packs = point_packs(kind.dimension, kind.subdivisions, kind.degree);
  double side_packs = 0;
  for (int s = 0; s <= kind.dimension; s++)
    side_packs += point_packs(kind.dimension - 1, kind.side_subdivisions[s], kind.degree);
  double bytes = sizeof(mf_macro) + factor_bytes(kind, options) +
                 preconditioner_bytes(kind, options) + vector_bytes(element, options);
  if (element.bundled && mf_options_bundle(options))
    return bytes + bundled_bytes(kind, options);
  bytes +=
      volume_packs * 2 * kind.variables * sizeof(mf_pack) +
      side_packs * entry * (2 + kind.dimension) * side_groups(kind) * kind.variables * MF_LANES;
  if (options.selective)
    bytes += entry * pow(trace_size(kind), 2);
  if (element.curved)
    bytes += volume_packs * sizeof(mf_frame) + side_packs * sizeof(mf_facet_frame) +
             sizeof(double) * kind.dimension * nodes * (nodes + mf_kind_trace_nodes(kind));
  return bytes;
}

double mf_cost_work_bytes(mf_kind kind, mf_linear_options options) {
  const double whole = local_size(kind) + trace_size(kind);
  return (2 * (double)mf_precision_bytes(options.precision) + sizeof(double)) * whole * whole;
}

double mf_cost_work(mf_kind kind) {
  return pow(local_size(kind), 2) + pow(trace_size(kind), 2) + 400 * local_size(kind);
}

double mf_cost_setup(mf_kind kind) {
  return 10 + local_size(kind) / 3;
}
