#include "components/hdg/bundle.h"

#include <stdlib.h>

#include "components/mesh/vector.h"

bool mf_bundles_admit(const mf_problem *problem, mf_kind kind) {
  bool is_linear = kind.degree == 1 && kind.subdivisions == 1;
  for (int s = 0; s <= kind.dimension; s++)
    is_linear &= kind.side_subdivisions[s] == 1;
  return is_linear && !problem->supg && !problem->data.source && !problem->gas.turbulence.qcr;
}

static bool may_join(const mf_macro *macro) {
  bool is_plain = !macro->frames;
  for (int s = 0; s < macro->reference->side_count; s++)
    is_plain &= !macro->sides[s].rotation;
  return is_plain && mf_bundles_admit(macro->problem, macro->reference->kind);
}

// Those with the same key may share a bundle.
typedef struct {
  int64_t key;
  int macro;
} candidate;

static int64_t key_of(const mf_macro *macro, int run) {
  int64_t key = run;
  for (int s = 0; s < macro->reference->side_count; s++)
    key = key << 8 | macro->sides[s].boundary;
  return key;
}

static int by_key_and_place(const void *left, const void *right) {
  const candidate *a = left, *b = right;
  return a->key != b->key ? (a->key > b->key) - (a->key < b->key) : a->macro - b->macro;
}

// How many of the first candidates make a bundle.
static int count_alike(const candidate *first, int left) {
  int count = 1;
  while (count < left && count < MF_LANES && first[count].key == first->key)
    count++;
  return count;
}

static void measure_lane(mf_bundle *bundle, int lane, const mf_mesh *mesh) {
  const mf_macro *macro = bundle->macros[lane];
  const mf_global *corners = mesh->elements[macro->element].vertices;
  bundle->volume[lane] = macro->map.volume;
  bundle->surface[lane] = macro->surface;
  bundle->size[lane] = macro->size;
  bundle->viscous_length[lane] = macro->viscous_length;
  bundle->cutoff[lane] = macro->cutoff;
  bundle->fix_floor[lane] = macro->fix_floor;
  for (int a = 0; a < mesh->dimension; a++)
    for (int k = 0; k < mesh->dimension; k++) {
      bundle->slopes[1 + a].at[k][lane] = macro->map.inverse[a][k];
      bundle->slopes[0].at[k][lane] -= macro->map.inverse[a][k];
    }
  for (int e = 0; e < 3 * (mesh->dimension - 1); e++) {
    const double length = mf_distance3(mesh->vertices[corners[mf_mesh_edges[e][0]]],
                                       mesh->vertices[corners[mf_mesh_edges[e][1]]]);
    bundle->conductances[e][lane] = 2 * macro->map.volume / ((mesh->dimension + 1) * length);
  }
}

static void connect_lane(mf_bundle *bundle, int lane, const size_t *face_offsets) {
  const mf_macro *macro = bundle->macros[lane];
  bundle->nodes[lane] = (int)macro->offset;
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_side *side = &macro->sides[s];
    bundle->areas[s][lane] = side->area;
    bundle->boundaries[s] = side->boundary;
    bundle->faces[s][lane] = side->face;
    for (int i = 0; i < side->dimension; i++)
      bundle->traces[s][i][lane] = (int)face_offsets[side->face] + side->order[i];
  }
}

static void fill(mf_bundle *bundle, const mf_mesh *mesh, const mf_macro *macros,
                 const candidate *members, const size_t *face_offsets) {
  const mf_macro *first = &macros[members->macro];
  bundle->problem = first->problem;
  bundle->rule = &first->reference->patch->basis->rule;
  bundle->side_rule = &first->reference->sides[0].patch->basis->rule;
  for (int lane = 0; lane < MF_LANES; lane++) {
    bundle->macros[lane] = &macros[members[lane < bundle->count ? lane : bundle->count - 1].macro];
    measure_lane(bundle, lane, mesh);
    connect_lane(bundle, lane, face_offsets);
  }
}

mf_bundles mf_bundles_create(mf_pool *pool, const mf_mesh *mesh, const mf_macro *macros,
                             const int starts[MF_SWEEP_RUNS + 1], const size_t *face_offsets) {
  mf_pool scratch = {0};
  mf_bundles made = {.holds = MF_ALLOCATE(pool, bool, starts[MF_SWEEP_RUNS])};
  candidate *list = MF_ALLOCATE(&scratch, candidate, starts[MF_SWEEP_RUNS]);
  pool->failed |= scratch.failed;
  int count = 0;
  for (int run = 0; run < MF_SWEEP_RUNS && !pool->failed; run++) {
    int next = count;
    for (int e = starts[run]; e < starts[run + 1]; e++) {
      made.holds[e] = may_join(&macros[e]);
      if (made.holds[e])
        list[count++] = (candidate){key_of(&macros[e], run), e};
    }
    qsort(list + next, count - next, sizeof *list, by_key_and_place);
    for (; next < count; made.count++)
      next += count_alike(list + next, count - next);
    made.starts[run + 1] = made.count;
  }
  made.all = MF_ALLOCATE(pool, mf_bundle, made.count);
  for (int b = 0, next = 0; b < made.count && !pool->failed; next += made.all[b++].count) {
    made.all[b].count = count_alike(list + next, count - next);
    fill(&made.all[b], mesh, macros, list + next, face_offsets);
  }
  mf_pool_clear(&scratch);
  return made;
}
