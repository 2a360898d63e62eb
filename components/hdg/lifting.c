#include "components/hdg/lifting.h"

#include <string.h>

#include "components/base/dense.h"

static double inner_product(int packs, const mf_pack *a, const mf_pack *b) {
  mf_pack sum = {0};
  for (int k = 0; k < packs; k++)
    sum += a[k] * b[k];
  return mf_total(sum);
}

// Adds the integral of `weighted` with each function of a stencil to column[node * stride].
static void add_moments(const mf_stencil *stencil, const mf_pack *weighted, double *column,
                        int stride) {
  const mf_basis *basis = stencil->basis;
  for (int j = 0; j < basis->functions; j++)
    column[stencil->nodes[j] * stride] +=
        inner_product(basis->packs, weighted, mf_basis_row(basis, 0, j));
}

void mf_lifting_mass(const mf_macro *macro, const mf_mesh *mesh, const mf_basis *basis,
                     double *mass) {
  const mf_patch *patch = macro->reference->patch;
  const int n = patch->node_count;
  // On a straight macro-element the patch's own rule is exact.
  const bool own_rule = !basis || !macro->frames;
  memset(mass, 0, sizeof *mass * n * n);
  for (int sub = 0; sub < patch->sub_count; sub++) {
    mf_stencil stencil = patch->subs[sub].stencil;
    stencil.basis = own_rule ? patch->basis : basis;
    mf_pack weights[MF_MAX_POINT_PACKS] = {0}, weighted[MF_MAX_POINT_PACKS];
    for (int k = 0; k < stencil.basis->packs; k++)
      weights[k] = own_rule ? mf_macro_frame(macro, sub, k).weight
                            : mf_macro_points(macro, mesh, basis, sub, k).frame.weight;
    for (int i = 0; i < stencil.basis->functions; i++) {
      for (int k = 0; k < stencil.basis->packs; k++)
        weighted[k] = weights[k] * mf_basis_row(stencil.basis, 0, i)[k];
      add_moments(&stencil, weighted, mass + stencil.nodes[i], n);
    }
  }
}

// (grad u, r). Integrated by parts, a curved element's gradient of u = x would depend on the rule.
static void add_volume(const mf_macro *macro, int direction, double *weak) {
  const mf_patch *patch = macro->reference->patch;
  const mf_basis *basis = patch->basis;
  for (int sub = 0; sub < patch->sub_count; sub++) {
    const mf_stencil *stencil = &patch->subs[sub].stencil;
    for (int i = 0; i < basis->functions; i++) {
      mf_pack weighted[MF_MAX_POINT_PACKS];
      for (int k = 0; k < basis->packs; k++) {
        const mf_frame frame = mf_macro_frame(macro, sub, k);
        weighted[k] = frame.weight * mf_frame_gradient(&frame, basis, i, k).at[direction];
      }
      add_moments(stencil, weighted, weak + stencil->nodes[i] * patch->node_count, 1);
    }
  }
}

// <trace - u, r.n>
static void add_side(const mf_macro *macro, int s, int direction, double *weak) {
  const mf_reference_side *side = &macro->reference->sides[s];
  const int n = macro->reference->node_count;
  for (int f = 0; f < side->patch->sub_count; f++) {
    const mf_stencil *element = &side->facets[f].element;
    for (int i = 0; i < element->basis->functions; i++) {
      mf_pack weighted[MF_MAX_POINT_PACKS];
      for (int k = 0; k < element->basis->packs; k++) {
        const mf_facet_frame frame = mf_macro_facet_frame(macro, s, f, k);
        weighted[k] =
            frame.weight * frame.normal.at[direction] * mf_basis_row(element->basis, 0, i)[k];
      }
      add_moments(&side->facets[f].trace, weighted, weak + n * n + element->nodes[i], n);
      for (int k = 0; k < element->basis->packs; k++)
        weighted[k] = -weighted[k];
      add_moments(element, weighted, weak + element->nodes[i], n);
    }
  }
}

void mf_lifting_weak_gradient(const mf_macro *macro, double *weak) {
  const mf_reference *reference = macro->reference;
  const int n = reference->node_count, columns = n + reference->trace_count;
  for (int k = 0; k < reference->kind.dimension; k++, weak += columns * n) {
    memset(weak, 0, sizeof *weak * columns * n);
    add_volume(macro, k, weak);
    for (int s = 0; s < reference->side_count; s++)
      add_side(macro, s, k, weak);
  }
}

const mf_pack *mf_lifting_create(mf_pool *pool, const mf_macro *macro) {
  const mf_reference *reference = macro->reference;
  const int n = reference->node_count;
  const int rows = reference->kind.dimension * (n + reference->trace_count);
  mf_pool scratch = {0};
  double *mass = MF_ALLOCATE(&scratch, double, n *n);
  double *weak = MF_ALLOCATE(&scratch, double, rows *n);
  void *work = mf_pool_allocate(&scratch, 1, mf_dense_work_bytes(n));
  mf_pack *lifting = MF_ALLOCATE(pool, mf_pack, rows * MF_PACKS(n));
  pool->failed |= scratch.failed;
  if (!pool->failed) {
    const mf_dense inverse = mf_dense_view(mass, MF_DOUBLE, n, n);
    mf_lifting_mass(macro, NULL, NULL, mass);
    mf_lifting_weak_gradient(macro, weak);
    mf_dense_invert(inverse, work); // positive definite: the mesh has no inverted element
    mf_dense_multiply(0, (mf_dense){lifting, rows, n, MF_PACKS(n) * MF_LANES, MF_DOUBLE}, 1,
                      mf_dense_view(weak, MF_DOUBLE, rows, n), inverse);
  }
  mf_pool_clear(&scratch);
  return pool->failed ? NULL : lifting;
}
