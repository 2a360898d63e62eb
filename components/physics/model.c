#include "components/physics/model.h"

const mf_variable_traits mf_variables[MF_MAX_VARIABLES] = {
    {"density", true},    {"momentum_x", true},   {"momentum_y", true},
    {"momentum_z", true}, {"total_energy", true}, {"density_nu_tilde", false}};

mf_model mf_model_of(int dimension, bool is_turbulent) {
  mf_model model = {0};
  for (mf_variable variable = 0; variable < MF_MAX_VARIABLES; variable++)
    if ((variable != MF_MOMENTUM + 2 || dimension == 3) &&
        (variable != MF_DENSITY_NU_TILDE || is_turbulent))
      model.variables[model.count++] = variable;
  return model;
}

int mf_model_find(const mf_model *model, mf_variable variable) {
  for (int v = 0; v < model->count; v++)
    if (model->variables[v] == variable)
      return v;
  return -1;
}
