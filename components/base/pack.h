// A pack is as many doubles as one vector register holds. Pointwise code is written once, in packs,
// with the ordinary operators, and works on that many points at a time.
#ifndef MF_BASE_PACK_H
#define MF_BASE_PACK_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__AVX512F__)
#define MF_LANES 8
#elif defined(__AVX__)
#define MF_LANES 4
#else
#define MF_LANES 2
#endif

// Structs of packs stay in registers, and their unused members cost nothing, only when inlined.
#define MF_INLINE static inline __attribute__((always_inline))

// For the same reason, a loop over a struct's few members must be unrolled early.
// NOLINTBEGIN(bugprone-macro-parentheses): the index is declared here
#define MF_EACH(index, count)                                                                      \
  _Pragma("GCC unroll 6") for (int index = 0; (index) < (count); (index)++)
// NOLINTEND(bugprone-macro-parentheses)

// The packs needed for `count` values.
#define MF_PACKS(count) (((count) + MF_LANES - 1) / MF_LANES)

typedef double mf_pack __attribute__((vector_size(8 * MF_LANES)));
typedef int64_t mf_mask __attribute__((vector_size(8 * MF_LANES))); // what comparing packs gives

// In a kernel for 2-D the operations on vectors leave z alone, which is 0.
#ifdef MF_DIMENSION
#define MF_AXES MF_DIMENSION
#else
#define MF_AXES 3
#endif

typedef struct {
  mf_pack at[3];
} mf_vector;

MF_INLINE mf_pack mf_splat(double value) {
  return value - (mf_pack){0};
}

MF_INLINE mf_pack mf_select(mf_mask condition, mf_pack yes, mf_pack no) {
  return (mf_pack)((condition & (mf_mask)yes) | (~condition & (mf_mask)no));
}

MF_INLINE mf_pack mf_keep(mf_mask condition, mf_pack a) {
  return (mf_pack)(condition & (mf_mask)a);
}

MF_INLINE mf_pack mf_sign(mf_pack a) {
  return mf_keep(a > 0, mf_splat(1)) - mf_keep(a < 0, mf_splat(1));
}

MF_INLINE mf_pack mf_max(mf_pack a, mf_pack b) {
  return mf_select(a > b, a, b);
}

MF_INLINE mf_pack mf_sqrt(mf_pack a) {
  for (int lane = 0; lane < MF_LANES; lane++)
    a[lane] = sqrt(a[lane]);
  return a;
}

MF_INLINE mf_pack mf_power(mf_pack a, double exponent) {
  for (int lane = 0; lane < MF_LANES; lane++)
    a[lane] = pow(a[lane], exponent);
  return a;
}

MF_INLINE double mf_total(mf_pack a) {
  double sum = 0;
  for (int lane = 0; lane < MF_LANES; lane++)
    sum += a[lane];
  return sum;
}

MF_INLINE double mf_largest(mf_pack a) {
  double largest = a[0];
  for (int lane = 1; lane < MF_LANES; lane++)
    largest = a[lane] > largest ? a[lane] : largest;
  return largest;
}

// The first lane in which the condition does not hold, or -1.
MF_INLINE int mf_first_false(mf_mask condition) {
  for (int lane = 0; lane < MF_LANES; lane++)
    if (!condition[lane])
      return lane;
  return -1;
}

// Asks for memory that will soon be read. It need not exist.
MF_INLINE void mf_prefetch(const void *start, size_t bytes) {
  for (size_t line = 0; line < bytes; line += 64)
    __builtin_prefetch((const char *)start + line);
}

MF_INLINE mf_vector mf_vector_splat(const double a[3]) {
  return (mf_vector){{mf_splat(a[0]), mf_splat(a[1]), mf_splat(a[2])}};
}

MF_INLINE mf_pack mf_dot(mf_vector a, mf_vector b) {
  const mf_pack planar = a.at[0] * b.at[0] + a.at[1] * b.at[1];
  return MF_AXES == 2 ? planar : planar + a.at[2] * b.at[2];
}

MF_INLINE mf_vector mf_vector_scale(mf_pack factor, mf_vector a) {
  MF_EACH (k, MF_AXES)
    a.at[k] *= factor;
  return a;
}

// a + factor b
MF_INLINE mf_vector mf_vector_add(mf_vector a, mf_pack factor, mf_vector b) {
  MF_EACH (k, MF_AXES)
    a.at[k] += factor * b.at[k];
  return a;
}

// The part of a that is perpendicular to a unit vector.
MF_INLINE mf_vector mf_tangential(mf_vector a, mf_vector normal) {
  return mf_vector_add(a, -mf_dot(a, normal), normal);
}

#endif
