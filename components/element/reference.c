#include "components/element/reference.h"

#include <string.h>

// The first two serve a line as well.
static const int rotations[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                    {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

int mf_corner_rotation(int dimension, const int corners[3]) {
  int rotation = 0;
  while (rotation < 5 && memcmp(rotations[rotation], corners, dimension * sizeof *corners) != 0)
    rotation++;
  return rotation;
}

void mf_side_point(int side, const double on_side[4], double point[4]) {
  point[side] = 0;
  for (int i = 0; i < 3; i++)
    point[i + (i >= side)] = on_side[i];
}

static int *order_nodes(mf_pool *pool, const mf_patch *patch, const int corners[3]) {
  int *order = MF_ALLOCATE(pool, int, patch->node_count);
  for (int i = 0; order && i < patch->node_count; i++) {
    mf_node node = {{0}};
    for (int c = 0; c < 3; c++)
      node.at[corners[c]] = patch->nodes[i].at[c];
    order[i] = mf_lattice_index(patch->dimension, patch->subdivisions * patch->degree, node);
  }
  return order;
}

// The basis of a coarse sub-element at the points of a fine one inside it.
static const mf_basis *nested_basis(mf_pool *pool, const mf_patch *coarse, int parent,
                                    const mf_patch *fine, int child) {
  mf_quadrature rule = fine->basis->rule;
  rule.points = mf_pool_allocate(pool, rule.count, sizeof *rule.points);
  if (!rule.points)
    return NULL;
  for (int i = 0; i < rule.count; i++) {
    double point[4];
    mf_patch_from_sub(fine, child, fine->basis->rule.points[i], point);
    mf_patch_to_sub(coarse, parent, point, rule.points[i]);
  }
  return mf_basis_create(pool, fine->dimension, fine->degree, rule, fine->basis->variables);
}

// `skin` is the side as the element cuts it.
static void build_facet(mf_pool *pool, mf_reference *reference, int s, const mf_patch *skin,
                        int sub) {
  const mf_reference_side *side = &reference->sides[s];
  const mf_kind kind = reference->kind;
  const int functions = skin->basis->functions;
  int *numbers = MF_ALLOCATE(pool, int, 4 * functions);
  if (!numbers)
    return;
  int *trace = numbers, *trace_offsets = trace + functions;
  int *element = trace_offsets + functions, *element_offsets = element + functions;

  double centre[4] = {0}, point[4];
  for (int corner = 0; corner < kind.dimension; corner++)
    centre[corner] = 1.0 / kind.dimension;
  mf_patch_from_sub(side->patch, sub, centre, point);
  const int parent = mf_patch_locate(skin, point);
  for (int i = 0; i < functions; i++) {
    const mf_node node = skin->nodes[skin->subs[parent].stencil.nodes[i]];
    trace[i] = side->first + side->patch->subs[sub].stencil.nodes[i];
    element[i] = mf_lattice_index(kind.dimension, kind.subdivisions * kind.degree,
                                  mf_lattice_from_side(s, node));
    trace_offsets[i] = mf_entry_offset(side->patch->basis->variables, trace[i]);
    element_offsets[i] = mf_entry_offset(side->patch->basis->variables, element[i]);
  }
  const mf_basis *basis =
      side->patch == skin ? skin->basis : nested_basis(pool, skin, parent, side->patch, sub);
  side->facets[sub] = (mf_facet){.trace = {side->patch->basis, trace, trace_offsets},
                                 .element = {basis, element, element_offsets}};
}

static void build_side(mf_pool *pool, mf_reference *reference, int s, const mf_patch *skin) {
  const mf_kind kind = reference->kind;
  mf_reference_side *side = &reference->sides[s];
  side->patch = kind.side_subdivisions[s] == kind.subdivisions
                    ? skin
                    : mf_patch_create(pool, skin->dimension, kind.side_subdivisions[s], kind.degree,
                                      kind.variables);
  if (!side->patch)
    return;
  side->first = reference->trace_count;
  reference->trace_count += side->patch->node_count;
  for (int rotation = 0; rotation < (kind.dimension == 3 ? 6 : 2); rotation++)
    side->orders[rotation] = order_nodes(pool, side->patch, rotations[rotation]);
  side->facets = MF_ALLOCATE(pool, mf_facet, side->patch->sub_count);
  for (int sub = 0; side->facets && sub < side->patch->sub_count; sub++)
    build_facet(pool, reference, s, skin, sub);
}

const mf_reference *mf_reference_create(mf_pool *pool, mf_kind kind) {
  mf_reference *reference = MF_ALLOCATE(pool, mf_reference, 1);
  const mf_patch *patch =
      mf_patch_create(pool, kind.dimension, kind.subdivisions, kind.degree, kind.variables);
  const mf_patch *skin =
      mf_patch_create(pool, kind.dimension - 1, kind.subdivisions, kind.degree, kind.variables);
  int *offsets = MF_ALLOCATE(pool, int, MF_MAX_NODES);
  if (pool->failed)
    return NULL;
  for (int i = 0; i < MF_MAX_NODES; i++)
    offsets[i] = mf_entry_offset(kind.variables, i);
  *reference = (mf_reference){.kind = kind,
                              .patch = patch,
                              .node_count = patch->node_count,
                              .side_count = kind.dimension + 1,
                              .offsets = offsets};
  for (int s = 0; s < reference->side_count; s++)
    build_side(pool, reference, s, skin);
  return pool->failed ? NULL : reference;
}

static int larger(int a, int b) {
  return a > b ? a : b;
}

static int pairs_in(const mf_patch *patch) {
  return patch->sub_count * patch->basis->functions * patch->basis->functions;
}

mf_extent mf_reference_extend(const mf_reference *reference, mf_extent extent) {
  int facet_pairs = 0;
  for (int s = 0; s < reference->side_count; s++) {
    const mf_patch *side = reference->sides[s].patch;
    extent.face_nodes = larger(extent.face_nodes, side->node_count);
    extent.points = larger(extent.points, side->basis->packs * MF_LANES);
    facet_pairs += pairs_in(side);
  }
  extent.nodes = larger(extent.nodes, reference->node_count);
  extent.traces = larger(extent.traces, reference->trace_count);
  extent.points = larger(extent.points, reference->patch->basis->packs * MF_LANES);
  extent.pairs = larger(extent.pairs, pairs_in(reference->patch));
  extent.facet_pairs = larger(extent.facet_pairs, facet_pairs);
  return extent;
}
