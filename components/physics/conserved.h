// The five conserved variables, and anything else with one value for each: fluxes, residuals.
#ifndef MF_PHYSICS_CONSERVED_H
#define MF_PHYSICS_CONSERVED_H

#include "components/base/pack.h"

enum { MF_DENSITY = 0, MF_MOMENTUM = 1, MF_ENERGY = 4, MF_VARIABLES = 5 };

typedef struct {
  mf_pack at[MF_VARIABLES];
} mf_conserved;

// One for each direction in space: a gradient, or a flux.
typedef struct {
  mf_conserved along[3];
} mf_tensor;

MF_INLINE mf_conserved mf_conserved_of(mf_pack density, mf_vector momentum, mf_pack energy) {
  return (mf_conserved){{density, momentum.at[0], momentum.at[1], momentum.at[2], energy}};
}

MF_INLINE mf_vector mf_momentum(mf_conserved u) {
  return (mf_vector){{u.at[MF_MOMENTUM], u.at[MF_MOMENTUM + 1], u.at[MF_MOMENTUM + 2]}};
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
  MF_EACH (k, 3)
    a.along[k] = mf_sum(a.along[k], b.along[k]);
  return a;
}

MF_INLINE mf_conserved mf_project(mf_tensor a, mf_vector direction) {
  const mf_conserved x = mf_scale(direction.at[0], a.along[0]);
  return mf_add(mf_add(x, direction.at[1], a.along[1]), direction.at[2], a.along[2]);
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
  MF_EACH (k, 3)
    unit.along[k] = mf_unit(k == direction ? variable : -1);
  return unit;
}

#endif
