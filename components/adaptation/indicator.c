#include "components/adaptation/indicator.h"

#include "components/models/kernels.h"

_Static_assert(sizeof(mf_indicator) <= MF_PART_MOST_BYTES, "the ghosts can be told");

mf_status mf_indicator_measure(const mf_space *space, const double *state, mf_indicator *indicators,
                               mf_error *error) {
  const mf_mesh *mesh = space->layout.mesh;
  mf_pool pool = {0};
  const mf_patch *halves[1 + MF_MAX_SUBDIVISIONS] = {0};
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    const int m = macro->reference->kind.subdivisions;
    if (m % 2 == 0 && !halves[m])
      halves[m] =
          mf_patch_create(&pool, mesh->dimension, m / 2, space->layout.degree, space->variables);
    indicators[macro->element] = space->kernels->indicate(space, macro, state, halves[m]);
  }
  const mf_status status = pool.failed ? mf_error_no_memory(error, "the error indicator") : MF_OK;
  mf_pool_clear(&pool);
  mf_part_update_ghosts(space->layout.part, indicators, sizeof *indicators);
  return mf_comm_agree(space->comm, status, error);
}
