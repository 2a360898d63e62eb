// A model says which variables a flow has: four in 2-D, five in 3-D, and one more with turbulence.
// Only the kernels, which are compiled for each model, work on them at points. To all other code
// their count is a stride.
#ifndef MF_PHYSICS_MODEL_H
#define MF_PHYSICS_MODEL_H

#include <stdbool.h>

#include "components/base/pack.h"

// Every variable that some model has. A model keeps this order, and so all start alike.
typedef enum {
  MF_DENSITY,
  MF_MOMENTUM, // along x, y and z
  MF_TOTAL_ENERGY = MF_MOMENTUM + 3,
  MF_DENSITY_NU_TILDE, // of the Spalart-Allmaras model
  MF_MAX_VARIABLES
} mf_variable;

typedef struct {
  const char *name;  // in checkpoints
  bool is_conserved; // no source of the model's own changes it
} mf_variable_traits;

extern const mf_variable_traits mf_variables[MF_MAX_VARIABLES];

typedef struct {
  int count;
  mf_variable variables[MF_MAX_VARIABLES];
} mf_model;

mf_model mf_model_of(int dimension, bool is_turbulent);

// The place of a variable among the model's, or -1.
int mf_model_find(const mf_model *model, mf_variable variable);

// A value for every variable: how states and sources pass between the kernels and other code.
typedef struct {
  mf_pack at[MF_MAX_VARIABLES];
} mf_values;

#endif
