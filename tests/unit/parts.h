// Parts of a mesh, for tests in which every rank makes the whole.
#ifndef MF_TESTS_UNIT_PARTS_H
#define MF_TESTS_UNIT_PARTS_H

#include <stdlib.h>

#include "components/mesh/part.h"

// Collective. It takes the mesh over, in whose pool conditions[face] and owners[element] may lie.
// Null conditions are all 0. Aborts on failure.
static inline mf_part *part_of(const mf_comm *comm, mf_mesh *mesh, const int *conditions,
                               int *owners) {
  mf_error error;
  mf_part *whole, *own;
  int *of_faces = MF_ALLOCATE(&mesh->pool, int, mesh->face_count);
  for (mf_global f = 0; conditions && f < mesh->face_count; f++)
    of_faces[f] = conditions[f];
  const bool reads = comm->rank == MF_READER;
  const mf_whole_mesh given = {reads ? mesh : NULL, .conditions = of_faces};
  if (mf_part_create(comm, given, &whole, &error) != MF_OK ||
      mf_part_migrate(whole, owners, &own, &error) != MF_OK)
    abort();
  mf_part_destroy(whole);
  if (!reads)
    mf_mesh_destroy(mesh);
  return own;
}

#endif
