// Parts of a mesh, for tests in which every rank makes the whole.
#ifndef MF_TESTS_UNIT_PARTS_H
#define MF_TESTS_UNIT_PARTS_H

#include <stdlib.h>

#include "components/mesh/part.h"

// Collective. It takes the mesh over, in whose pool conditions[face] and owners[element] may lie.
// Null conditions are all 0. Aborts on failure.
static inline mf_part *part_of(const mf_comm *comm, mf_mesh *mesh, int *conditions, int *owners) {
  mf_error error;
  mf_part *whole, *own;
  if (!conditions)
    conditions = MF_ALLOCATE(&mesh->pool, int, mesh->face_count);
  const bool reads = comm->rank == MF_READER;
  const mf_whole_mesh given = {reads ? mesh : NULL, .conditions = conditions};
  if (mf_part_create(comm, given, &whole, &error) != MF_OK ||
      mf_part_migrate(whole, owners, &own, &error) != MF_OK)
    abort();
  mf_part_destroy(whole);
  if (!reads)
    mf_mesh_destroy(mesh);
  return own;
}

#endif
