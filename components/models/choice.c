#include "components/models/kernels.h"

// The copies of mf_kernels_table, by the names of cmake/Kernels.cmake.
typedef const mf_kernels *table(void);
table mf_kernels_table_laminar_2d, mf_kernels_table_laminar_3d;
table mf_kernels_table_turbulent_2d, mf_kernels_table_turbulent_3d;

const mf_kernels *mf_kernels_of(const mf_model *model) {
  const bool is_planar = mf_model_find(model, MF_MOMENTUM + 2) < 0;
  if (mf_model_find(model, MF_DENSITY_NU_TILDE) >= 0)
    return is_planar ? mf_kernels_table_turbulent_2d() : mf_kernels_table_turbulent_3d();
  return is_planar ? mf_kernels_table_laminar_2d() : mf_kernels_table_laminar_3d();
}
