// The rows are taken in panels of up to `tallest` registers. A panel is its rows' scales and then
// [pair of columns][register], with the two entries of a pair in the halves of one 32-bit word.
#include "components/base/compact.h"

#include <string.h>

enum { lanes = 2 * MF_LANES, tallest = 4, lead = 2048 };

typedef float reals __attribute__((vector_size(4 * lanes), aligned(4)));
typedef int32_t words __attribute__((vector_size(4 * lanes), aligned(4), may_alias));
typedef uint32_t bits __attribute__((vector_size(4 * lanes), aligned(4), may_alias));

static int panel_height(int rows_left) {
  const int registers = (rows_left + lanes - 1) / lanes;
  return registers > tallest + 1 ? tallest : registers > tallest ? tallest - 1 : registers;
}

// The upper half is read with the lower as its last bits, so it is rounded with those in place.
static void convert_row(const float *row, int columns, int stride, float *scale, int32_t *pairs) {
  int32_t largest = 0; // magnitudes are ordered as their bits are, and those compare in vectors
  for (int j = 0; j < columns; j++) {
    int32_t magnitude;
    memcpy(&magnitude, &row[j], sizeof magnitude);
    magnitude &= INT32_MAX;
    largest = magnitude > largest ? magnitude : largest;
  }
  memcpy(scale, &largest, sizeof *scale);
  *scale /= 32000 * 65536.0F;
  // A row that is not finite keeps that in its scale.
  const bool plain = *scale > 1e-37F && *scale < 1e28F;
  if (!plain) {
    for (int j = 0; j < columns; j += 2)
      pairs[j / 2 * stride] = 0;
    return;
  }
  int32_t whole[MF_COMPACT_MOST + 1];
  const float inverse = 1 / *scale;
  for (int j = 0; j < columns; j++)
    whole[j] = (int32_t)(row[j] * inverse);
  whole[columns] = 0;
  for (int j = 0; j < columns; j += 2) {
    const uint32_t low = ((uint32_t)whole[j] + 0x8000) >> 16;
    pairs[j / 2 * stride] = (int32_t)((((uint32_t)whole[j + 1] - low + 0x8000) & ~0xFFFFU) | low);
  }
}

size_t mf_compact_bytes(int rows, int columns) {
  return sizeof(reals) * ((rows + lanes - 1) / lanes) * (1 + (columns + 1) / 2);
}

void mf_compact_store(mf_dense a, void *compact) {
  float *panel = compact;
  for (int first = 0, height; first < a.rows; first += height) {
    height = lanes * panel_height(a.rows - first);
    const size_t length = (size_t)height * (1 + (a.columns + 1) / 2);
    if (first + height > a.rows)
      memset(panel, 0, length * sizeof *panel);
    for (int i = 0; i < height && first + i < a.rows; i++)
      convert_row((const float *)a.data + (first + i) * a.stride, a.columns, height, panel + i,
                  (int32_t *)panel + height + i);
    panel += length;
  }
}

void mf_compact_expand(const void *compact, mf_dense a) {
  const float *panel = compact;
  for (int first = 0, height; first < a.rows; first += height) {
    height = lanes * panel_height(a.rows - first);
    for (int i = 0; i < height && first + i < a.rows; i++) {
      const int32_t *pair = (const int32_t *)panel + height + i;
      float *row = (float *)a.data + (first + i) * a.stride;
      for (int j = 0; j < a.columns; j += 2, pair += height) {
        row[j] = panel[i] * (float)(int32_t)((uint32_t)*pair << 16);
        if (j + 1 < a.columns)
          row[j + 1] = panel[i] * (float)*pair;
      }
    }
    panel += (size_t)height * (1 + (a.columns + 1) / 2);
  }
}

void mf_compact_convert(mf_dense a, void *work) {
  memcpy(work, a.data, mf_dense_bytes(MF_SINGLE, a.rows, a.columns));
  mf_compact_store(mf_dense_view(work, MF_SINGLE, a.rows, a.columns), a.data);
}

// Where to ask for memory: `lead` bytes on, which past the end is in the next matrix.
typedef struct {
  const char *end, *next;
} stream;

MF_INLINE const words *apply_panel(const words *panel, int height, stream ahead, int pairs,
                                   const float *x, reals *y) {
  const reals *scales = (const reals *)panel;
  reals sums[2][tallest] = {0};
  panel += height;
  for (int j = 0; j < pairs; j++, panel += height) {
    const char *wanted = (const char *)panel + lead;
    mf_prefetch(wanted < ahead.end ? wanted : ahead.next + (wanted - ahead.end),
                height * sizeof *panel);
    MF_EACH (k, height) {
      sums[0][k] += __builtin_convertvector((words)((bits)panel[k] << 16), reals) * x[2 * j];
      sums[1][k] += __builtin_convertvector(panel[k], reals) * x[2 * j + 1];
    }
  }
  MF_EACH (k, height)
    y[k] = scales[k] * (sums[0][k] + sums[1][k]);
  return panel;
}

void mf_compact_apply(mf_dense a, double factor, const double *x, double *y, const void *next) {
  const int pairs = (a.columns + 1) / 2, registers = (a.rows + lanes - 1) / lanes;
  float narrow[MF_COMPACT_MOST + 1];
  reals sums[MF_COMPACT_MOST / lanes];
  for (int j = 0; j < a.columns; j++)
    narrow[j] = (float)x[j];
  narrow[a.columns] = 0;
  const words *panel = a.data;
  const stream ahead = {(const char *)(panel + registers * (1 + pairs)), next};
  for (int first = 0, height; first * lanes < a.rows; first += height) {
    height = panel_height(a.rows - first * lanes);
    panel = height == 4   ? apply_panel(panel, 4, ahead, pairs, narrow, sums + first)
            : height == 3 ? apply_panel(panel, 3, ahead, pairs, narrow, sums + first)
            : height == 2 ? apply_panel(panel, 2, ahead, pairs, narrow, sums + first)
                          : apply_panel(panel, 1, ahead, pairs, narrow, sums + first);
  }
  for (int i = 0; i < a.rows; i++)
    y[i] += factor * ((const float *)sums)[i];
}
