#include "components/linear/coarse_space.h"

#include <string.h>

#include "components/condensation/cost.h"

// As many as one rank can factor in about the time that the ranks take for their local set-up.
// Sparse LU of n unknowns takes n^2 operations in 3-D and n^1.5 in 2-D. The factors are measured.
static double affordable(const mf_layout *layout, int ranks) {
  double work = 0;
  for (mf_global e = 0; e < layout->mesh->element_count; e++)
    work += mf_cost_work(mf_layout_kind(layout, e)) / ranks;
  return layout->mesh->dimension == 3 ? 0.25 * sqrt(work) : 0.015 * pow(work, 2.0 / 3);
}

// Disjoint sets of vertices. Vertex v is 2v on inner faces, and 2v + 1 on the boundary.
static int root_of(int *parents, int member) {
  while (parents[member] != member)
    member = parents[member] = parents[parents[member]];
  return member;
}

static void corners_of(const mf_mesh *mesh, const mf_mesh_face *face, int which,
                       mf_global corners[3]) {
  mf_mesh_side_vertices(mesh, (mf_mesh_side){face->elements[which], face->sides[which]}, corners);
}

static void join_periodic(const mf_mesh *mesh, int *parents) {
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    if (face->elements[1] < 0)
      continue;
    mf_global first[3], second[3];
    corners_of(mesh, face, 0, first);
    corners_of(mesh, face, 1, second);
    for (int i = 0; i < mesh->dimension; i++)
      for (int copy = 0; copy < 2; copy++) {
        const int root = root_of(parents, (int)(2 * first[face->corners[i]] + copy));
        parents[root_of(parents, (int)(2 * second[i] + copy))] = root;
      }
  }
}

// Replaces each function by the number of its set, and leaves each in a set of its own.
static void renumber(mf_coarse_space *space, mf_global face_count, int *parents, int *numbers) {
  memset(numbers, -1, space->count * sizeof *numbers);
  space->count = 0;
  for (mf_global f = 0; f < face_count; f++)
    for (int i = 0; i < space->per_face; i++) {
      int *number = &numbers[root_of(parents, space->functions[f][i])];
      if (*number < 0)
        *number = space->count++;
      space->functions[f][i] = *number;
    }
  for (int i = 0; i < space->count; i++)
    parents[i] = i;
}

// Joins up to `wanted` pairs of neighbours, none of them twice. Returns how many.
static int pair_up(const mf_coarse_space *space, mf_global face_count, int wanted, int *parents,
                   int *taken) {
  int pairs = 0;
  memset(taken, 0, space->count * sizeof *taken);
  for (mf_global f = 0; f < face_count; f++)
    for (int i = 0; i < space->per_face && pairs < wanted; i++) {
      const int a = space->functions[f][i], b = space->functions[f][(i + 1) % space->per_face];
      if (a != b && !taken[a] && !taken[b]) {
        taken[a] = taken[b] = 1;
        parents[b] = a;
        pairs++;
      }
    }
  return pairs;
}

static void use_vertices(mf_pool *pool, const mf_mesh *mesh, int most, mf_coarse_space *space) {
  space->count = (int)(2 * mesh->vertex_count);
  space->per_face = mesh->dimension;
  int *parents = MF_ALLOCATE(pool, int, space->count), *work = MF_ALLOCATE(pool, int, space->count);
  if (!parents || !work)
    return;
  for (int i = 0; i < space->count; i++)
    parents[i] = i;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    mf_global corners[3];
    corners_of(mesh, &mesh->faces[f], 0, corners);
    for (int i = 0; i < mesh->dimension; i++)
      space->functions[f][i] = (int)(2 * corners[i] + (mesh->faces[f].elements[1] < 0));
  }
  join_periodic(mesh, parents);
  do
    renumber(space, mesh->face_count, parents, work);
  while (pair_up(space, mesh->face_count, space->count - most, parents, work) > 0);
}

mf_coarse_space mf_coarse_space_find(mf_pool *pool, const mf_layout *layout, int ranks) {
  const mf_mesh *mesh = layout->mesh;
  const double most = affordable(layout, ranks);
  mf_coarse_space space = {.per_face = 1};
  space.functions = mf_pool_allocate(pool, mesh->face_count, sizeof *space.functions);
  if (!space.functions)
    return space;
  // Grouping vertices costs so many iterations that a few times as large a factor pays.
  if ((double)mesh->face_count > fmax(2000, most))
    use_vertices(pool, mesh, (int)fmax(1000, (mesh->dimension == 3 ? 2 : 4) * most), &space);
  else
    for (; space.count < mesh->face_count; space.count++)
      space.functions[space.count][0] = space.count;
  return space;
}
