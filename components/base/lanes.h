// What the operators on packs lack: loads and stores of a part of a register, and moves between
// lanes. Written lane by lane, each would go through memory and stall the next load.
#ifndef MF_BASE_LANES_H
#define MF_BASE_LANES_H

#ifdef __AVX__
#include <immintrin.h>
#endif

#include "components/base/precision.h"

// A register of floats. It may lie anywhere in an array of them.
typedef float mf_floats __attribute__((vector_size(sizeof(mf_pack)), aligned(4), may_alias));
enum { MF_FLOATS = 2 * MF_LANES };

// A bit for each of the first `count` lanes.
MF_INLINE unsigned mf_first_bits(int count) {
  return count < MF_FLOATS ? (1U << count) - 1 : ~0U;
}

// These four touch only the first `count` entries, or all if there are more. The lanes that a load
// leaves out are 0.
MF_INLINE mf_floats mf_floats_load(const float *from, int count) {
#if defined(__AVX512VL__)
  return _mm512_maskz_loadu_ps((__mmask16)mf_first_bits(count), from);
#else
  if (count >= MF_FLOATS)
    return *(const mf_floats *)from;
#if MF_LANES == 4
  return _mm256_maskload_ps(from, (__m256i)((mf_floats){0, 1, 2, 3, 4, 5, 6, 7} < (float)count));
#else
  mf_floats loaded = {0};
  for (int lane = 0; lane < count; lane++)
    loaded[lane] = from[lane];
  return loaded;
#endif
#endif
}

MF_INLINE void mf_floats_store(float *to, int count, mf_floats a) {
#ifdef __AVX512VL__
  _mm512_mask_storeu_ps(to, (__mmask16)mf_first_bits(count), a);
#else
  if (count >= MF_FLOATS)
    *(mf_floats *)to = a;
  else
    for (int lane = 0; lane < count; lane++)
      to[lane] = a[lane];
#endif
}

// For short rows, a call of memcpy would cost more than the copy.
MF_INLINE void mf_floats_copy(float *to, const float *from, int count) {
  for (int j = 0; j < count; j += MF_FLOATS)
    mf_floats_store(to + j, count - j, mf_floats_load(from + j, count - j));
}

// Lane i of the result is values[at[i]].
MF_INLINE mf_pack mf_gather(const double *values, const int at[MF_LANES]) {
#if MF_LANES == 8
  return (mf_pack){values[at[0]], values[at[1]], values[at[2]], values[at[3]],
                   values[at[4]], values[at[5]], values[at[6]], values[at[7]]};
#elif MF_LANES == 4
  return (mf_pack){values[at[0]], values[at[1]], values[at[2]], values[at[3]]};
#else
  return (mf_pack){values[at[0]], values[at[1]]};
#endif
}

// The first of as few and as equal parts of `count` as have at most `most` each.
MF_INLINE int mf_even_share(int count, int most) {
  const int parts = (count + most - 1) / most;
  return count <= most ? count : (count + parts - 1) / parts;
}

MF_INLINE mf_pack mf_load_first(const void *from, mf_precision precision, int count) {
#ifdef __AVX512VL__
  const __mmask8 mask = (__mmask8)mf_first_bits(count);
  return precision == MF_SINGLE ? _mm512_cvtps_pd(_mm256_maskz_loadu_ps(mask, from))
                                : _mm512_maskz_loadu_pd(mask, from);
#else
  if (count >= MF_LANES)
    return mf_load_pack(from, precision, 0);
  mf_pack pack = {0};
  MF_EACH (lane, MF_LANES)
    if (lane < count)
      pack[lane] =
          precision == MF_SINGLE ? ((const float *)from)[lane] : ((const double *)from)[lane];
  return pack;
#endif
}

MF_INLINE void mf_store_first(void *to, mf_precision precision, int count, mf_pack pack) {
#ifdef __AVX512VL__
  if (precision == MF_SINGLE)
    _mm256_mask_storeu_ps(to, (__mmask8)mf_first_bits(count), _mm512_cvtpd_ps(pack));
  else
    _mm512_mask_storeu_pd(to, (__mmask8)mf_first_bits(count), pack);
#else
  if (count >= MF_LANES)
    mf_store_pack(to, precision, 0, pack);
  for (int lane = 0; count < MF_LANES && lane < count; lane++)
    if (precision == MF_SINGLE)
      ((float *)to)[lane] = (float)pack[lane];
    else
      ((double *)to)[lane] = pack[lane];
#endif
}

MF_INLINE mf_mask mf_lane_numbers(void) {
  static const int64_t counted[] = {0, 1, 2, 3, 4, 5, 6, 7};
  mf_mask numbers;
  memcpy(&numbers, counted, sizeof numbers);
  return numbers;
}

// Lane i of the result is a[from[i]].
MF_INLINE mf_pack mf_permute(mf_pack a, mf_mask from) {
#ifdef __clang__
  mf_pack moved = a;
  for (int lane = 0; lane < MF_LANES; lane++)
    moved[lane] = a[from[lane]];
  return moved;
#else
  return __builtin_shuffle(a, from);
#endif
}

// Swaps the lanes that lie `distance` apart, a power of two.
MF_INLINE mf_pack mf_exchange(mf_pack a, int distance) {
  return mf_permute(a, mf_lane_numbers() ^ distance);
}

// Lane i of the result is the sum over packs[i]. The packs are overwritten.
MF_INLINE mf_pack mf_lane_sums(mf_pack packs[MF_LANES]) {
  MF_EACH (level, 3) {
    const int distance = MF_LANES / 2 >> level;
    const mf_mask upper = (mf_lane_numbers() & distance) != 0;
    MF_EACH (i, distance) {
      const mf_pack a = packs[i], b = packs[i + distance];
      packs[i] = mf_select(upper, b, a) + mf_exchange(mf_select(upper, a, b), distance);
    }
  }
  return packs[0];
}

#endif
