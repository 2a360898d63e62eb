#include "components/linear/coarse_space.h"

#include <string.h>

#include "components/condensation/cost.h"
#include "components/mesh/groups.h"

static const char subject[] = "the coarse level";

// So many are kept however little work a rank has. Ranks that share the factors could afford still
// more, but the vectors pass through each of them.
enum { least_vertices = 1000, least_shared_vertices = 4000 };

// As many as one rank can factor in about the time that the ranks take for their local set-up.
// Sparse LU of n unknowns takes n^2 operations in 3-D and n^1.5 in 2-D. The factors are measured.
static double affordable(const mf_layout *layout, int ranks) {
  double work = 0;
  for (mf_global e = 0; e < layout->mesh->element_count; e++)
    work += mf_cost_work(mf_layout_kind(layout, e)) / ranks;
  work = mf_comm_reduce_one(layout->part->comm, MF_SUM, work);
  return layout->mesh->dimension == 3 ? 0.25 * sqrt(work) : 0.015 * pow(work, 2.0 / 3);
}

// The vertices of this rank's faces. Each is grouped by the lowest rank that has it.
typedef struct {
  const mf_part *part;
  mf_coarse_space *space; // its functions are places among the keys, until the end
  mf_indices keys; // vertex v of the whole mesh is 2v on inner faces, and 2v + 1 on the boundary
  int *owners, *groups; // [key]; the groups are this rank's, and -1 for another's key
  int group_count;
  int *parents, *work; // [group]
} grouping;

static mf_global key_of(const mf_part *part, mf_global face, int corner) {
  mf_global corners[3];
  mf_mesh_side_vertices(part->mesh, mf_mesh_first_side(part->mesh, face), corners);
  return 2 * part->images[corners[corner]] + (part->mesh->faces[face].elements[1] < 0);
}

static void list_keys(grouping *job, mf_global *keys) {
  const mf_mesh *mesh = job->part->mesh;
  for (mf_global f = 0; f < mesh->face_count; f++)
    for (int i = 0; i < mesh->dimension; i++)
      keys[f * mesh->dimension + i] = key_of(job->part, f, i);
  job->keys = (mf_indices){(int)mf_indices_sort(keys, mesh->face_count * mesh->dimension), keys};
  for (mf_global f = 0; f < mesh->face_count; f++)
    for (int i = 0; i < mesh->dimension; i++)
      job->space->functions[f][i] = mf_indices_find(job->keys, key_of(job->part, f, i));
}

// Replaces values[key] by those of the lowest rank that has the key.
static mf_status take_lowest(const grouping *job, int *values, mf_error *error) {
  const mf_holdings holdings = {job->part->comm, 2 * job->part->whole.vertex_count, job->keys};
  return mf_spread_pass(holdings, values, sizeof *values, job->keys, values, error);
}

// Makes each set of groups one, numbered in the order of the faces.
static void renumber(grouping *job) {
  int *numbers = job->work;
  memset(numbers, -1, job->keys.count * sizeof *numbers);
  job->group_count = 0;
  for (mf_global f = 0; f < job->part->mesh->face_count; f++)
    for (int i = 0; i < job->space->per_face; i++) {
      const int group = job->groups[job->space->functions[f][i]];
      if (group >= 0 && numbers[job->parents[group]] < 0)
        numbers[job->parents[group]] = job->group_count++;
    }
  for (int k = 0; k < job->keys.count; k++)
    if (job->groups[k] >= 0)
      job->groups[k] = numbers[job->parents[job->groups[k]]];
  mf_groups_start(job->parents, job->group_count);
}

// Joins up to `wanted` pairs of neighbours, none of them twice. Returns how many.
static int pair_up(const grouping *job, int wanted) {
  const mf_coarse_space *space = job->space;
  int pairs = 0, *taken = job->work;
  memset(taken, 0, job->group_count * sizeof *taken);
  for (mf_global f = 0; f < job->part->mesh->face_count; f++)
    for (int i = 0; i < space->per_face && pairs < wanted; i++) {
      const int a = job->groups[space->functions[f][i]];
      const int b = job->groups[space->functions[f][(i + 1) % space->per_face]];
      if (a >= 0 && b >= 0 && a != b && !taken[a] && !taken[b]) {
        taken[a] = taken[b] = 1;
        job->parents[b] = a;
        pairs++;
      }
    }
  return pairs;
}

// Each rank keeps the same share of its own, so that all have `most` together.
static void form_groups(grouping *job, double most) {
  const mf_comm *comm = job->part->comm;
  for (int k = 0; k < job->keys.count; k++)
    job->groups[k] = job->owners[k] == comm->rank ? k : -1;
  mf_groups_start(job->parents, job->keys.count);
  renumber(job);
  const double all = mf_comm_reduce_one(comm, MF_SUM, job->group_count);
  const int kept = (int)round(job->group_count * fmin(1, most / all));
  while (pair_up(job, job->group_count - kept) > 0)
    renumber(job);
}

static mf_status use_vertices(mf_pool *pool, const mf_part *part, double most,
                              mf_coarse_space *space, mf_error *error) {
  const mf_comm *comm = part->comm;
  const mf_mesh *mesh = part->mesh;
  const size_t room = 2 * mesh->vertex_count;
  mf_global *keys = MF_ALLOCATE(pool, mf_global, mesh->face_count * mesh->dimension);
  grouping job = {part,
                  space,
                  .owners = MF_ALLOCATE(pool, int, room),
                  .groups = MF_ALLOCATE(pool, int, room),
                  .parents = MF_ALLOCATE(pool, int, room),
                  .work = MF_ALLOCATE(pool, int, room)};
  MF_TRY(mf_comm_check_pool(comm, pool, subject, error));
  space->per_face = mesh->dimension;
  list_keys(&job, keys);
  for (int k = 0; k < job.keys.count; k++)
    job.owners[k] = comm->rank;
  MF_TRY(take_lowest(&job, job.owners, error));
  form_groups(&job, most);
  const int first = (int)comm->sum_before(comm, job.group_count);
  space->count = (int)mf_comm_reduce_one(comm, MF_SUM, job.group_count);
  for (int k = 0; k < job.keys.count; k++)
    job.groups[k] += first;
  MF_TRY(take_lowest(&job, job.groups, error));
  for (mf_global f = 0; f < mesh->face_count; f++)
    for (int i = 0; i < space->per_face; i++)
      space->functions[f][i] = job.groups[space->functions[f][i]];
  return MF_OK;
}

// The most functions on vertices, or 0 if the faces are few enough to have one each. Grouping
// vertices costs so many iterations that a few times as large a factor pays.
static double limit_vertices(const mf_layout *layout, mf_coarse_means means) {
  const double least = means.is_shared ? least_shared_vertices : least_vertices;
  const double most = affordable(layout, means.ranks);
  if ((double)layout->part->whole.face_count <= fmax(2000, most))
    return 0;
  return floor(fmax(least, (layout->mesh->dimension == 3 ? 2 : 4) * most));
}

mf_coarse_space mf_coarse_space_foresee(const mf_layout *layout, mf_coarse_means means) {
  const mf_whole *whole = &layout->part->whole;
  const double most = limit_vertices(layout, means);
  if (most == 0)
    return (mf_coarse_space){(int)whole->face_count, .per_face = 1};
  return (mf_coarse_space){(int)fmin(most, (double)whole->vertex_count),
                           .per_face = layout->mesh->dimension};
}

mf_status mf_coarse_space_on_faces(mf_pool *pool, const mf_part *part, mf_coarse_space *space,
                                   mf_error *error) {
  *space = (mf_coarse_space){(int)part->whole.face_count, .per_face = 1};
  space->functions = mf_pool_allocate(pool, part->mesh->face_count, sizeof *space->functions);
  MF_TRY(mf_comm_check_pool(part->comm, pool, subject, error));
  for (mf_global f = 0; f < part->mesh->face_count; f++)
    space->functions[f][0] = (int)part->faces[f];
  return MF_OK;
}

mf_status mf_coarse_space_find(mf_pool *pool, const mf_layout *layout, mf_coarse_means means,
                               mf_coarse_space *space, mf_error *error) {
  const double most = limit_vertices(layout, means);
  MF_TRY(mf_coarse_space_on_faces(pool, layout->part, space, error));
  return most > 0 ? use_vertices(pool, layout->part, most, space, error) : MF_OK;
}
