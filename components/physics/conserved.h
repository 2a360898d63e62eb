// For kernels: the model's conserved variables, and anything else with one value for each, such as
// fluxes and residuals.
#ifndef MF_PHYSICS_CONSERVED_H
#define MF_PHYSICS_CONSERVED_H

#include "components/physics/model.h"

#ifndef MF_DIMENSION
#error "This is for kernels: list the file under KERNELS in its CMakeLists.txt"
#endif

// Places among the model's variables. The last is there only to be named where MF_TURBULENT is 0.
enum {
  MF_ENERGY = MF_MOMENTUM + MF_DIMENSION,
  MF_VARIABLES = MF_ENERGY + 1 + MF_TURBULENT,
  MF_NU_TILDE = MF_VARIABLES - 1
};

typedef struct {
  mf_pack at[MF_VARIABLES];
} mf_conserved;

// One for each direction in space: a gradient, or a flux.
typedef struct {
  mf_conserved along[MF_DIMENSION];
} mf_tensor;

// Any further variable is 0.
MF_INLINE mf_conserved mf_conserved_of(mf_pack density, mf_vector momentum, mf_pack energy) {
  mf_conserved u = {{density}};
  MF_EACH (k, MF_DIMENSION)
    u.at[MF_MOMENTUM + k] = momentum.at[k];
  u.at[MF_ENERGY] = energy;
  return u;
}

MF_INLINE mf_conserved mf_with_nu_tilde(mf_conserved u, mf_pack value) {
  if (MF_TURBULENT)
    u.at[MF_NU_TILDE] = value;
  return u;
}

MF_INLINE mf_vector mf_momentum(mf_conserved u) {
  mf_vector momentum = {0};
  MF_EACH (k, MF_DIMENSION)
    momentum.at[k] = u.at[MF_MOMENTUM + k];
  return momentum;
}

MF_INLINE mf_conserved mf_conserved_from(const mf_values *values) {
  mf_conserved u;
  MF_EACH (v, MF_VARIABLES)
    u.at[v] = values->at[v < MF_ENERGY ? v : v - MF_ENERGY + MF_TOTAL_ENERGY];
  return u;
}

MF_INLINE mf_conserved mf_scale(mf_pack factor, mf_conserved a) {
  MF_EACH (v, MF_VARIABLES)
    a.at[v] *= factor;
  return a;
}

// a + factor b
MF_INLINE mf_conserved mf_add(mf_conserved a, mf_pack factor, mf_conserved b) {
  MF_EACH (v, MF_VARIABLES)
    a.at[v] += factor * b.at[v];
  return a;
}

MF_INLINE mf_conserved mf_sum(mf_conserved a, mf_conserved b) {
  return mf_add(a, mf_splat(1), b);
}

MF_INLINE mf_conserved mf_difference(mf_conserved a, mf_conserved b) {
  return mf_add(a, mf_splat(-1), b);
}

MF_INLINE mf_tensor mf_tensor_sum(mf_tensor a, mf_tensor b) {
  MF_EACH (k, MF_DIMENSION)
    a.along[k] = mf_sum(a.along[k], b.along[k]);
  return a;
}

MF_INLINE mf_conserved mf_project(mf_tensor a, mf_vector direction) {
  mf_conserved sum = mf_scale(direction.at[0], a.along[0]);
  MF_EACH (k, MF_DIMENSION - 1)
    sum = mf_add(sum, direction.at[1 + k], a.along[1 + k]);
  return sum;
}

// Zero for a variable or a direction that does not exist.
MF_INLINE mf_conserved mf_unit(int variable) {
  mf_conserved unit = {0};
  MF_EACH (v, MF_VARIABLES)
    unit.at[v] = mf_splat(v == variable);
  return unit;
}

MF_INLINE mf_tensor mf_unit_gradient(int direction, int variable) {
  mf_tensor unit;
  MF_EACH (k, MF_DIMENSION)
    unit.along[k] = mf_unit(k == direction ? variable : -1);
  return unit;
}

#endif
