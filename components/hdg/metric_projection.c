#include "components/hdg/metric_projection.h"

#include <lapacke.h>

#include "components/mesh/vector.h"

static double value_at(const mf_basis *basis, int function, int point) {
  return ((const double *)mf_basis_row(basis, 0, function))[point];
}

// Onto the polynomials of degree `kept`, for values of degree `given`.
static mf_point_projection create(mf_pool *pool, int dimension, int degree, int kept, int given) {
  if (given <= kept)
    return (mf_point_projection){0};
  const mf_quadrature rule = mf_quadrature_create(pool, dimension, 2 * degree + 1);
  const mf_quadrature fine = mf_quadrature_create(pool, dimension, kept + given);
  const mf_basis *at_rule = mf_basis_create(pool, dimension, kept, rule, 1);
  const mf_basis *at_fine = mf_basis_create(pool, dimension, kept, fine, 1);
  const int n = mf_lattice_size(dimension, kept);
  double *mass = MF_ALLOCATE(pool, double, n *n);
  double *shares = MF_ALLOCATE(pool, double, fine.count *n); // [fine point][function]
  double *weights = MF_ALLOCATE(pool, double, fine.count *rule.count);
  if (pool->failed)
    return (mf_point_projection){0};
  for (int q = 0; q < fine.count; q++)
    for (int i = 0; i < n; i++) {
      shares[q * n + i] = fine.weights[q] * value_at(at_fine, i, q);
      for (int j = 0; j < n; j++)
        mass[i * n + j] += shares[q * n + i] * value_at(at_fine, j, q);
    }
  LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', n, fine.count, mass, n, shares, n);
  for (int q = 0; q < fine.count; q++)
    for (int r = 0; r < rule.count; r++)
      for (int i = 0; i < n; i++)
        weights[q * rule.count + r] += shares[q * n + i] * value_at(at_rule, i, r);
  return (mf_point_projection){fine, rule.count, weights};
}

// The rule is exact to degree 2p + 1, of which a test function takes p and its gradient p - 1.
mf_metric_projection mf_metric_projection_create(mf_pool *pool, const mf_mesh *mesh, int degree) {
  const int given = (mesh->dimension - 1) * (mesh->order - 1);
  return (mf_metric_projection){create(pool, mesh->dimension, degree, degree + 2, given),
                                create(pool, mesh->dimension - 1, degree, degree + 1, given)};
}

// The weights of one fine point in a pack of the rule's, whose lanes past the last repeat it.
static mf_pack weights_of(const mf_point_projection *projection, int fine, int pack) {
  const int count = projection->count;
  mf_pack weights = {0};
  for (int lane = 0, r = pack * MF_LANES; lane < MF_LANES; lane++, r++)
    weights[lane] = projection->weights[fine * count + (r < count ? r : count - 1)];
  return weights;
}

// The weights stay as they are, and so positive: the gradients take all of the change.
static void project_frames(const mf_point_projection *projection, const mf_mesh *mesh,
                           mf_macro *macro, int sub) {
  const mf_patch *patch = macro->reference->patch;
  const mf_basis *basis = patch->basis;
  mf_frame *frames = macro->frames + sub * basis->packs;
  for (int i = 0; i < basis->packs; i++)
    frames[i] = (mf_frame){.weight = frames[i].weight};
  for (int q = 0; q < projection->fine.count; q++) {
    double point[4], cofactors[3][3] = {{0}};
    mf_patch_from_sub(patch, sub, projection->fine.points[q], point);
    const mf_map map = mf_mesh_map(mesh, macro->element, point);
    for (int a = 0; a < 3; a++)
      for (int b = 0; b < 3; b++)
        mf_add3(cofactors[a], map.volume / patch->sub_count * patch->subs[sub].inverse[a][b],
                map.inverse[b]);
    for (int i = 0; i < basis->packs; i++) {
      const mf_pack share = mf_keep(frames[i].weight > 0, weights_of(projection, q, i) *
                                                              basis->weights[i] / frames[i].weight);
      for (int a = 0; a < 3; a++)
        frames[i].gradients[a] =
            mf_vector_add(frames[i].gradients[a], share, mf_vector_splat(cofactors[a]));
    }
  }
}

static void project_facet_frames(const mf_point_projection *projection, const mf_mesh *mesh,
                                 mf_macro *macro, int side, int facet) {
  const mf_patch *patch = macro->reference->sides[side].patch;
  const mf_basis *basis = patch->basis;
  mf_facet_frame *frames = macro->sides[side].frames + facet * basis->packs;
  for (int i = 0; i < basis->packs; i++)
    frames[i].normal = (mf_vector){0};
  for (int q = 0; q < projection->fine.count; q++) {
    double on_side[4], point[4], normal[3];
    mf_patch_from_sub(patch, facet, projection->fine.points[q], on_side);
    mf_side_point(side, on_side, point);
    const mf_map map = mf_mesh_map(mesh, macro->element, point);
    mf_map_normal(&map, mesh->dimension, side, normal);
    for (int i = 0; i < basis->packs; i++)
      frames[i].normal =
          mf_vector_add(frames[i].normal, weights_of(projection, q, i), mf_vector_splat(normal));
  }
  for (int i = 0; i < basis->packs; i++) {
    const mf_pack area = mf_sqrt(mf_dot(frames[i].normal, frames[i].normal));
    frames[i] = (mf_facet_frame){mf_vector_scale(1 / area, frames[i].normal),
                                 area / patch->sub_count * basis->weights[i]};
  }
}

void mf_metric_projection_apply(const mf_metric_projection *projection, const mf_mesh *mesh,
                                mf_macro *macro) {
  const mf_reference *reference = macro->reference;
  for (int sub = 0; projection->volume.count > 0 && sub < reference->patch->sub_count; sub++)
    project_frames(&projection->volume, mesh, macro, sub);
  for (int s = 0; projection->facet.count > 0 && s < reference->side_count; s++)
    for (int facet = 0; facet < reference->sides[s].patch->sub_count; facet++)
      project_facet_frames(&projection->facet, mesh, macro, s, facet);
}
