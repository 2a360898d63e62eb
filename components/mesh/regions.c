#include "components/mesh/regions.h"

// Disjoint sets, in which each element points to an earlier one of its region or to itself.
static int root_of(int *parents, int element) {
  while (parents[element] != element)
    element = parents[element] = parents[parents[element]];
  return element;
}

int mf_mesh_find_regions(const mf_mesh *mesh, int *regions) {
  for (int e = 0; e < mesh->element_count; e++)
    regions[e] = e;
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    if (face->elements[1] < 0)
      continue;
    const int a = root_of(regions, (int)face->elements[0]);
    const int b = root_of(regions, (int)face->elements[1]);
    regions[a > b ? a : b] = a > b ? b : a;
  }
  int count = 0;
  for (int e = 0; e < mesh->element_count; e++)
    regions[e] = regions[e] == e ? count++ : regions[regions[e]];
  return count;
}
