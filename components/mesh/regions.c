#include "components/mesh/regions.h"

#include "components/mesh/groups.h"

int mf_mesh_find_regions(const mf_mesh *mesh, int *regions) {
  mf_groups_start(regions, (int)mesh->element_count);
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
    if (face->elements[1] >= 0)
      mf_groups_unite(regions, (int)face->elements[0], (int)face->elements[1]);
  int count = 0;
  for (int e = 0; e < mesh->element_count; e++)
    regions[e] = regions[e] == e ? count++ : regions[regions[e]];
  return count;
}
