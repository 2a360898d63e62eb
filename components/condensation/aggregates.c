#include "components/condensation/aggregates.h"

#include <string.h>

#include "components/condensation/cost.h"

// Sparse LU of n unknowns takes n^2 operations in 3-D and n^1.5 in 2-D. The factors are measured.
static double affordable(const mf_layout *layout, int ranks) {
  double work = 0;
  for (mf_global e = 0; e < layout->mesh->element_count; e++)
    work += mf_cost_work(mf_layout_kind(layout, e)) / ranks;
  return fmax(2000, layout->mesh->dimension == 3 ? 0.25 * sqrt(work) : 0.015 * pow(work, 2.0 / 3));
}

// The faces of the elements at a face, itself among them.
static int neighbours_of(const mf_mesh *mesh, mf_global face, mf_global neighbours[8]) {
  int count = 0;
  for (int i = 0; i < 2 && mesh->faces[face].elements[i] >= 0; i++)
    for (int s = 0; s <= mesh->dimension; s++)
      neighbours[count++] = mesh->elements[mesh->faces[face].elements[i]].faces[s];
  return count;
}

// Breadth first from members[0], among the faces that have no group yet.
static int grow(const mf_mesh *mesh, int *groups, int group, int size, mf_global *members) {
  int count = 1;
  groups[members[0]] = group;
  for (int next = 0; next < count && count < size; next++) {
    mf_global neighbours[8];
    for (int i = neighbours_of(mesh, members[next], neighbours) - 1; i >= 0 && count < size; i--)
      if (groups[neighbours[i]] < 0) {
        groups[neighbours[i]] = group;
        members[count++] = neighbours[i];
      }
  }
  return count;
}

// A group that was hemmed in at half the size or less joins one beside it.
static bool dissolve(const mf_mesh *mesh, int *groups, int count, const mf_global *members) {
  mf_global neighbours[8];
  int other = -1;
  for (int i = neighbours_of(mesh, members[0], neighbours) - 1; i >= 0; i--)
    if (groups[neighbours[i]] != groups[members[0]])
      other = groups[neighbours[i]];
  for (int i = 0; other >= 0 && i < count; i++)
    groups[members[i]] = other;
  return other >= 0;
}

int *mf_aggregates_find(mf_pool *pool, const mf_layout *layout, int ranks, int *count) {
  const mf_mesh *mesh = layout->mesh;
  const int size = (int)ceil((double)mesh->face_count / affordable(layout, ranks));
  int *groups = MF_ALLOCATE(pool, int, mesh->face_count);
  mf_global *members = MF_ALLOCATE(pool, mf_global, size);
  if (pool->failed)
    return NULL;
  memset(groups, -1, mesh->face_count * sizeof *groups);
  *count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    if (groups[f] >= 0)
      continue;
    members[0] = f;
    const int found = grow(mesh, groups, *count, size, members);
    *count += 2 * found > size || !dissolve(mesh, groups, found, members);
  }
  return groups;
}
