// The offsets of a faulty element are cut down in steps, which may spoil a neighbour, and so on. It
// ends at the latest when all are straight. Points that lie closer together than their offsets
// are long, as those across a boundary layer do, go down as one group.
#include "components/mesh/easing.h"

#include "components/mesh/control_net.h"
#include "components/mesh/groups.h"
#include "components/mesh/vector.h"

enum { step_count = 10 }; // from the whole offset to none
// The least determinant of the Jacobian, as a part of its mean. Less spoils the element's accuracy.
static const double margin = 0.1;

typedef struct {
  mf_mesh *mesh;
  const mf_offsets *offsets;
  const bool *strict;
  int point_count; // of an element
  int *parents;    // [point of the table]: its group
  int *steps;      // [group]: taken so far
  int *rounds;     // [group]: in which it took the last
  int *points;     // [curved element][control point]: in the table, or -1
  bool *faulty;    // [curved element]: in any round
} easing;

static bool is_fit(const mf_simplex *simplex, const bool *strict, mf_global element) {
  return mf_simplex_check_margin(simplex, !strict || strict[element] ? margin : 0) == MF_SOUND;
}

static void group_points(easing *job, mf_global element) {
  const mf_simplex simplex = mf_mesh_simplex(job->mesh, element);
  int *points = job->points + job->mesh->elements[element].curve * job->point_count;
  mf_control_net net;
  mf_control_net_of_element(&net, job->mesh, element);
  for (int i = 0; i < net.point_count; i++) {
    const void *found = mf_table_find(&job->offsets->table, net.points[i]);
    points[i] = found ? (int)mf_table_index(&job->offsets->table, found) : -1;
  }
  for (const mf_control_link *link = net.links; link < net.links + net.link_count; link++) {
    const int a = link->ends[0], b = link->ends[1];
    if (link->is_short && points[a] >= 0 && points[b] >= 0 &&
        mf_norm3(simplex.offsets[a]) + mf_norm3(simplex.offsets[b]) > link->height)
      mf_groups_unite(job->parents, points[a], points[b]);
  }
}

// Looks at an element if its offsets have changed. Returns whether it has cut them down further.
static bool ease_element(easing *job, mf_global element, int round) {
  const mf_global curve = job->mesh->elements[element].curve;
  const int *points = job->points + curve * job->point_count;
  mf_simplex simplex = mf_mesh_simplex(job->mesh, element);
  double offsets[MF_MAX_CONTROL_POINTS][3] = {{0}};
  bool changed = round == 1 && job->faulty[curve], eased = false;
  for (int i = 0; i < job->point_count; i++) {
    const int group = points[i] < 0 ? -1 : mf_groups_first(job->parents, points[i]);
    if (group < 0)
      continue;
    changed |= job->steps[group] > 0 && job->rounds[group] >= round - 1;
    mf_add3(offsets[i], 1 - (double)job->steps[group] / step_count, simplex.offsets[i]);
  }
  simplex.offsets = (const double(*)[3])offsets;
  if (!changed || is_fit(&simplex, job->strict, element))
    return false;
  job->faulty[curve] = true;
  for (int i = 0; i < job->point_count; i++) {
    const int group = points[i] < 0 ? -1 : mf_groups_first(job->parents, points[i]);
    if (group >= 0 && job->steps[group] < step_count && job->rounds[group] < round) {
      job->steps[group]++;
      job->rounds[group] = round;
      eased = true;
    }
  }
  return eased;
}

static void ease_all(easing *job) {
  const mf_mesh *mesh = job->mesh;
  mf_groups_start(job->parents, (int)job->offsets->table.count);
  for (mf_global e = 0; e < mesh->element_count; e++)
    if (mesh->elements[e].curve >= 0)
      group_points(job, e);
  bool eased = true;
  for (int round = 1; eased; round++) {
    eased = false;
    for (mf_global e = 0; e < mesh->element_count; e++)
      eased |= mesh->elements[e].curve >= 0 && ease_element(job, e, round);
  }
  for (size_t i = 0; i < job->offsets->table.count; i++)
    mf_scale3(mf_table_value(&job->offsets->table, i),
              1 - (double)job->steps[mf_groups_first(job->parents, (int)i)] / step_count);
}

static mf_global count_faulty(const easing *job) {
  mf_global count = 0;
  for (mf_global c = 0; c < job->mesh->curve_count; c++)
    count += job->faulty[c];
  return count;
}

static mf_status ease(easing *job, mf_pool *pool, mf_global *count, mf_error *error) {
  mf_mesh *mesh = job->mesh;
  job->faulty = MF_ALLOCATE(pool, bool, mesh->curve_count);
  if (pool->failed)
    return mf_error_no_memory(error, "the curved elements");
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    if (simplex.offsets)
      job->faulty[mesh->elements[e].curve] = !is_fit(&simplex, job->strict, e);
  }
  if (count_faulty(job) == 0)
    return MF_OK;
  job->point_count = mf_bernstein_count(mesh->dimension, mesh->order);
  job->parents = MF_ALLOCATE(pool, int, job->offsets->table.count);
  job->steps = MF_ALLOCATE(pool, int, job->offsets->table.count);
  job->rounds = MF_ALLOCATE(pool, int, job->offsets->table.count);
  job->points = MF_ALLOCATE(pool, int, mesh->curve_count * job->point_count);
  if (pool->failed)
    return mf_error_no_memory(error, "the curved elements");
  ease_all(job);
  *count = count_faulty(job);
  return mf_offsets_apply(job->offsets, mesh, error);
}

mf_status mf_mesh_ease(mf_mesh *mesh, mf_offsets *offsets, const bool *strict, mf_global *count,
                       mf_error *error) {
  mf_pool pool = {0};
  easing job = {.mesh = mesh, .offsets = offsets, .strict = strict};
  *count = 0;
  mf_status status = mf_offsets_apply(offsets, mesh, error);
  if (status == MF_OK)
    status = ease(&job, &pool, count, error);
  mf_pool_clear(&pool);
  mf_offsets_clear(offsets);
  return status;
}
