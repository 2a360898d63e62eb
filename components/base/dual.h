// A pack with its change in one direction, for formulas whose derivative by hand would bury them.
// Once inlined, a change that nobody reads costs nothing.
#ifndef MF_BASE_DUAL_H
#define MF_BASE_DUAL_H

#include "components/base/pack.h"

typedef struct {
  mf_pack value, change;
} mf_dual;

MF_INLINE mf_dual mf_dual_constant(double value) {
  return (mf_dual){.value = mf_splat(value)};
}

// a + factor b
MF_INLINE mf_dual mf_dual_add(mf_dual a, double factor, mf_dual b) {
  return (mf_dual){a.value + factor * b.value, a.change + factor * b.change};
}

// offset + factor a
MF_INLINE mf_dual mf_dual_affine(double offset, double factor, mf_dual a) {
  return (mf_dual){offset + factor * a.value, factor * a.change};
}

MF_INLINE mf_dual mf_dual_scale(mf_pack factor, mf_dual a) {
  return (mf_dual){factor * a.value, factor * a.change};
}

MF_INLINE mf_dual mf_dual_times(mf_dual a, mf_dual b) {
  return (mf_dual){a.value * b.value, a.change * b.value + a.value * b.change};
}

MF_INLINE mf_dual mf_dual_over(mf_dual a, mf_dual b) {
  const mf_pack inverse = 1 / b.value, ratio = a.value * inverse;
  return (mf_dual){ratio, (a.change - ratio * b.change) * inverse};
}

MF_INLINE mf_dual mf_dual_sqrt(mf_dual a) {
  const mf_pack root = mf_sqrt(a.value);
  return (mf_dual){root, 0.5 * a.change / root};
}

MF_INLINE mf_dual mf_dual_select(mf_mask condition, mf_dual yes, mf_dual no) {
  return (mf_dual){mf_select(condition, yes.value, no.value),
                   mf_select(condition, yes.change, no.change)};
}

MF_INLINE mf_dual mf_dual_keep(mf_mask condition, mf_dual a) {
  return (mf_dual){mf_keep(condition, a.value), mf_keep(condition, a.change)};
}

// a . a
MF_INLINE mf_dual mf_dual_square(mf_vector a, mf_vector change) {
  return (mf_dual){mf_dot(a, a), 2 * mf_dot(a, change)};
}

// The same member of a struct and of its change.
#define MF_DUAL(whole, change, member) ((mf_dual){(whole).member, (change).member})

#endif
