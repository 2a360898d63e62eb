// Arrays that are stored in single or double precision, and computed with in double.
#ifndef MF_BASE_PRECISION_H
#define MF_BASE_PRECISION_H

#include <string.h>

#include "components/base/pack.h"

typedef enum { MF_SINGLE, MF_DOUBLE } mf_precision;

MF_INLINE size_t mf_precision_bytes(mf_precision precision) {
  return precision == MF_SINGLE ? sizeof(float) : sizeof(double);
}

// The pack that starts at entry i, which need not be aligned.
MF_INLINE mf_pack mf_load_pack(const void *array, mf_precision precision, size_t i) {
  mf_pack pack = {0};
  if (precision == MF_DOUBLE) {
    memcpy(&pack, (const double *)array + i, sizeof pack);
    return pack;
  }
  float __attribute__((vector_size(4 * MF_LANES))) narrow;
  memcpy(&narrow, (const float *)array + i, sizeof narrow);
  for (int lane = 0; lane < MF_LANES; lane++)
    pack[lane] = narrow[lane];
  return pack;
}

MF_INLINE void mf_store_pack(void *array, mf_precision precision, size_t i, mf_pack pack) {
  for (int lane = 0; lane < MF_LANES; lane++)
    if (precision == MF_DOUBLE)
      ((double *)array)[i + lane] = pack[lane];
    else
      ((float *)array)[i + lane] = (float)pack[lane];
}

#endif
