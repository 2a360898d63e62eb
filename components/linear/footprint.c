#include "components/linear/footprint.h"

#include "components/linear/coarse_space.h"

// The blocks in the sparse LU of a matrix with a row for each of so many faces or vertices, and in
// its work space. The factors are measured on periodic boxes, which fill more than most meshes.
static double count_fill(int dimension, double rows, bool of_vertices) {
  if (dimension == 3)
    return (of_vertices ? 45 : 11) * pow(rows, 4.0 / 3);
  return (of_vertices ? 7.4 : 3.3) * rows * log2(rows);
}

// Shared factors are in double, and the busiest rank has a few times its share of them.
static double coarse_bytes(const mf_layout *layout, int ranks, mf_linear_options options) {
  const double unevenness = 3;
  const mf_coarse_space space =
      mf_coarse_space_foresee(layout, (mf_coarse_means){ranks, options.shares_coarse});
  const double entries = pow(layout->model.count, 2) *
                         count_fill(layout->mesh->dimension, space.count, space.per_face > 1);
  return options.shares_coarse ? sizeof(double) * entries * fmin(1, unevenness / ranks)
                               : (double)mf_precision_bytes(options.precision) * entries;
}

// The mean entries of a macro-element's condensed matrix.
static double mean_entries(const mf_layout *layout) {
  double sum = 0;
  for (mf_global e = 0; e < layout->mesh->element_count; e++)
    sum += pow(layout->model.count * mf_kind_trace_nodes(mf_layout_kind(layout, e)), 2);
  return mf_comm_reduce_one(layout->part->comm, MF_SUM, sum) /
         (double)layout->part->whole.element_count;
}

static double overlap_bytes(const mf_layout *layout, int ranks, mf_precision precision) {
  const double surface_factor = 4; // a square of triangles has 2.8, and a cube of tetrahedra 3.6
  const double all = (double)layout->part->whole.element_count, own = ceil(all / ranks);
  const double ghosts =
      fmin(surface_factor * pow(own, 1 - 1.0 / layout->mesh->dimension), all - own);
  return (double)mf_precision_bytes(precision) * ghosts * mean_entries(layout);
}

// Rank 0 has all the factors. They count as shared, as the memory of one machine is.
static double direct_bytes(const mf_layout *layout, int ranks) {
  const int dimension = layout->mesh->dimension;
  const double block_entries = mean_entries(layout) / pow(dimension + 1, 2);
  return (sizeof(double) + sizeof(int)) * block_entries *
         count_fill(dimension, (double)layout->part->whole.face_count, false) / ranks;
}

double mf_footprint_bytes(const mf_layout *layout, int ranks, mf_linear_options options) {
  if (options.method == MF_DIRECT)
    return direct_bytes(layout, ranks);
  if (!mf_preconditioner_is_coupled(options.preconditioner))
    return options.preconditioner == MF_LEAN ? coarse_bytes(layout, ranks, options) : 0;
  const double coarse = options.preconditioner == MF_ILU ? 0 : coarse_bytes(layout, ranks, options);
  return coarse + (options.overlap ? overlap_bytes(layout, ranks, options.precision) : 0);
}
