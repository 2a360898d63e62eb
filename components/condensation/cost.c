#include "components/condensation/cost.h"

#include "components/hdg/macro.h"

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

static double block_bytes(mf_kind kind, mf_linear_options options) {
  const double diagonal = face_entries(kind) / 2;
  const double coupled = pow(trace_size(kind), 2) - diagonal;
  // The assembled copies, with their indices.
  if (options.method == MF_DIRECT)
    return ((double)mf_precision_bytes(options.precision) + 44) * coupled;
  return (double)mf_precision_bytes(options.precision) *
         (mf_preconditioner_is_coupled(options.preconditioner) ? coupled : diagonal);
}

double mf_cost_bytes(mf_kind kind, bool curved, mf_linear_options options) {
  enum { state_vectors = 46 }; // with those of Anderson acceleration
  const double traces = trace_size(kind) / 2, nodes = mf_kind_nodes(kind);
  const double volume_packs = point_packs(kind.dimension, kind.subdivisions, kind.degree);
  double side_packs = 0;
  for (int s = 0; s <= kind.dimension; s++)
    side_packs += point_packs(kind.dimension - 1, kind.side_subdivisions[s], kind.degree);
  const int basis = MF_KRYLOV_BASIS * (options.method == MF_FGMRES ? 2 : 1);
  double bytes = sizeof(mf_macro) + factor_bytes(kind, options) + block_bytes(kind, options);
  bytes += volume_packs * 2 * kind.variables * sizeof(mf_pack) +
           side_packs * (double)mf_precision_bytes(options.precision) * (2 + kind.dimension) *
               side_groups(kind) * kind.variables * MF_LANES;
  bytes += sizeof(double) * (state_vectors * (local_size(kind) + traces) + basis * traces);
  if (options.selective)
    bytes += (double)mf_precision_bytes(options.precision) * pow(trace_size(kind), 2);
  if (curved)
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
