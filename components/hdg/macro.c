#include "components/hdg/macro.h"

#include "components/base/dense.h"

static int rule_point(const mf_basis *basis, int pack, int lane) {
  const int point = pack * MF_LANES + lane;
  return point < basis->rule.count ? point : basis->rule.count - 1;
}

static mf_map map_lane(const mf_macro *macro, const mf_mesh *mesh, mf_points *points, int lane) {
  const mf_map map = mf_mesh_map(mesh, macro->element, points->barycentric[lane]);
  for (int k = 0; k < 3; k++)
    points->position.at[k][lane] = map.position[k];
  return map;
}

double mf_side_unit_normal(const mf_map *map, int dimension, int side, double normal[3]) {
  mf_map_normal(map, dimension, side, normal);
  const double area = sqrt(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2]);
  for (int k = 0; k < 3; k++)
    normal[k] /= area;
  return area;
}

mf_points mf_macro_points(const mf_macro *macro, const mf_mesh *mesh, const mf_basis *basis,
                          int sub, int pack) {
  const mf_patch *patch = macro->reference->patch;
  mf_points points = {0};
  for (int lane = 0; lane < MF_LANES; lane++) {
    mf_patch_from_sub(patch, sub, basis->rule.points[rule_point(basis, pack, lane)],
                      points.barycentric[lane]);
    const mf_map map = map_lane(macro, mesh, &points, lane);
    points.frame.weight[lane] = map.volume / patch->sub_count * basis->weights[pack][lane];
    for (int a = 0; a < 3; a++)
      for (int b = 0; b < 3; b++)
        for (int k = 0; k < 3; k++)
          points.frame.gradients[a].at[k][lane] +=
              patch->subs[sub].inverse[a][b] * map.inverse[b][k];
  }
  return points;
}

mf_points mf_macro_facet_points(const mf_macro *macro, const mf_mesh *mesh, int side, int facet,
                                int pack) {
  const mf_patch *patch = macro->reference->sides[side].patch;
  const mf_basis *basis = patch->basis;
  mf_points points = {0};
  for (int lane = 0; lane < MF_LANES; lane++) {
    double on_side[4], normal[3];
    mf_patch_from_sub(patch, facet, basis->rule.points[rule_point(basis, pack, lane)], on_side);
    mf_side_point(side, on_side, points.barycentric[lane]);
    const mf_map map = map_lane(macro, mesh, &points, lane);
    const double area = mf_side_unit_normal(&map, mesh->dimension, side, normal);
    points.facet.weight[lane] = area / patch->sub_count * basis->weights[pack][lane];
    for (int k = 0; k < 3; k++)
      points.facet.normal.at[k][lane] = normal[k];
  }
  return points;
}

// The sum over all barycentric coordinates makes the metric independent of the vertex order.
static mf_supg_scales measure_resolution(const mf_map *map, mf_kind kind) {
  const int order = kind.subdivisions * kind.degree;
  double gradients[4][3] = {0};
  for (int a = 0; a < kind.dimension; a++)
    for (int k = 0; k < 3; k++) {
      gradients[a + 1][k] = order * map->inverse[a][k];
      gradients[0][k] -= gradients[a + 1][k];
    }
  mf_supg_scales scales = {0};
  for (int k = 0; k < 3; k++) {
    for (int l = 0; l < 3; l++)
      for (int b = 0; b < 4; b++)
        scales.metric[k][l] += 2 * gradients[b][k] * gradients[b][l];
    scales.acoustic += scales.metric[k][k] / kind.dimension;
  }
  // 12/h^2 is exact for linear elements on a line. Heat diffuses about twice as fast as momentum.
  scales.diffusive = 6 * kind.degree * scales.acoustic;
  return scales;
}

// The spacings are 2 metric^(-1/2).
static mf_shock_scales measure_spacings(const mf_macro *macro) {
  const mf_kind kind = macro->reference->kind;
  mf_shock_scales scales = {.degree = kind.degree, .steady = macro->problem->steady};
  double values[3], vectors[3][3];
  mf_symmetric_eigensystem(kind.dimension, macro->supg.metric, values, vectors);
  for (int e = 0; e < kind.dimension; e++) {
    const double spacing = 2 / sqrt(values[e]);
    scales.spacing += spacing / kind.dimension;
    for (int k = 0; k < 3; k++)
      for (int l = 0; l < 3; l++)
        scales.spacings[k][l] += spacing * vectors[e][k] * vectors[e][l];
  }
  return scales;
}

static void measure(mf_macro *macro) {
  const mf_kind kind = macro->reference->kind;
  for (int s = 0; s <= kind.dimension; s++) {
    mf_side *side = &macro->sides[s];
    side->area = mf_side_unit_normal(&macro->map, kind.dimension, s, side->normal);
    macro->surface += side->area;
  }
  macro->size = 2 * kind.dimension * macro->map.volume / macro->surface;
  macro->supg = measure_resolution(&macro->map, kind);
}

static void store_frames(mf_macro *macro, const mf_mesh *mesh, mf_pool *pool) {
  const mf_patch *patch = macro->reference->patch;
  int packs = patch->basis->packs;
  macro->frames = MF_ALLOCATE(pool, mf_frame, patch->sub_count * packs);
  for (int i = 0; macro->frames && i < patch->sub_count * packs; i++)
    macro->frames[i] = mf_macro_points(macro, mesh, patch->basis, i / packs, i % packs).frame;
  for (int s = 0; s < macro->reference->side_count; s++) {
    patch = macro->reference->sides[s].patch;
    packs = patch->basis->packs;
    mf_facet_frame *frames = MF_ALLOCATE(pool, mf_facet_frame, patch->sub_count * packs);
    for (int i = 0; frames && i < patch->sub_count * packs; i++)
      frames[i] = mf_macro_facet_points(macro, mesh, s, i / packs, i % packs).facet;
    macro->sides[s].frames = frames;
  }
}

void mf_macro_place(mf_macro *macro, const mf_mesh *mesh, mf_pool *pool) {
  macro->map = mf_mesh_centre(mesh, macro->element);
  measure(macro);
  macro->shock = measure_spacings(macro);
  if (mesh->elements[macro->element].curve >= 0)
    store_frames(macro, mesh, pool);
}

mf_macro mf_macro_identity(const mf_reference *reference) {
  mf_macro macro = {.reference = reference,
                    .map = {.inverse = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                            .volume = reference->kind.dimension == 3 ? 1.0 / 6 : 1.0 / 2}};
  measure(&macro);
  return macro;
}
