// Products of matrices. BLAS spends longer on packing a small one than on multiplying it, and an
// OpenBLAS that is older than the processor does not use its widest registers.
#include <cblas.h>

#include "components/base/dense.h"
#include "components/base/lanes.h"

// A tile of the product stays in registers: it is up to `widest` of them wide, and as tall as that
// leaves room for. A strip of b, `deepest` rows long, stays in the first cache. With narrower
// registers BLAS is the faster beyond that depth.
enum {
  tallest = 8,
  widest = MF_LANES == 8 ? 5 : 2,
  tile_registers = MF_LANES == 8 ? 25 : 12,
  deepest = MF_LANES == 8 ? 112 : 32,
  least_packed_rows = 48, // of c, for which it pays to align that strip
};

typedef struct {
  const float *a, *b;
  float *c;
  ptrdiff_t a_stride, b_stride, c_stride;
  int rows, columns, depth;
  float keep, factor;
} strip;

// A mask makes a store slow to be read back. The rows of many small blocks are a whole register or
// half of one, and where that is known in compiling they need none.
MF_INLINE mf_floats load_part(const float *from, int count) {
#if MF_LANES == 8
  if (__builtin_constant_p(count) && count == MF_LANES)
    return _mm512_zextps256_ps512(_mm256_loadu_ps(from));
#endif
  return mf_floats_load(from, count);
}

MF_INLINE void store_part(float *to, int count, mf_floats a) {
#if MF_LANES == 8
  if (__builtin_constant_p(count) && count == MF_LANES) {
    _mm256_storeu_ps(to, _mm512_castps512_ps256(a));
    return;
  }
#endif
  if (__builtin_constant_p(count) && count == MF_FLOATS)
    *(mf_floats *)to = a;
  else
    mf_floats_store(to, count, a);
}

// The height, and the width in registers, are constants where this is used. The last register has
// `rest` columns. Past the last row it repeats that, and drops the sums.
MF_INLINE void multiply_tile(const strip *job, int row, int height, int width, int rest) {
  const int left = job->rows - row;
  const float *a[tallest], *b = job->b;
  mf_floats sums[tallest][widest];
#pragma GCC unroll 8
  for (int i = 0; i < height; i++) {
    a[i] = job->a + (row + (i < left ? i : left - 1)) * job->a_stride;
    MF_EACH (w, width)
      sums[i][w] = (mf_floats){0};
  }
  for (int k = 0; k < job->depth; k++, b += job->b_stride) {
    mf_floats line[widest];
    MF_EACH (w, width)
      line[w] = load_part(b + w * MF_FLOATS, w + 1 < width ? MF_FLOATS : rest);
#pragma GCC unroll 8
    for (int i = 0; i < height; i++)
      MF_EACH (w, width)
        sums[i][w] += a[i][k] * line[w];
  }
  float *c = job->c + row * job->c_stride;
  const ptrdiff_t stride = job->c_stride;
#pragma GCC unroll 8
  for (int i = 0; i < height; i++)
    MF_EACH (w, width) {
      sums[i][w] *= job->factor;
      if (job->keep != 0 && i < left)
        sums[i][w] +=
            job->keep * load_part(c + i * stride + w * MF_FLOATS, w + 1 < width ? MF_FLOATS : rest);
    }
#pragma GCC unroll 8
  for (int i = 0; i < height; i++)
    MF_EACH (w, width)
      if (i < left)
        store_part(c + i * stride + w * MF_FLOATS, w + 1 < width ? MF_FLOATS : rest, sums[i][w]);
}

MF_INLINE void multiply_rows(const strip *job, int width, int rest) {
  const int height = tile_registers / width < tallest ? tile_registers / width : tallest;
  for (int row = 0; row < job->rows; row += height)
    multiply_tile(job, row, height, width, rest);
}

static void multiply_strip(const strip *job) {
  const int width = (job->columns + MF_FLOATS - 1) / MF_FLOATS;
  const int rest = job->columns - (width - 1) * MF_FLOATS;
  if (job->columns == MF_LANES)
    multiply_rows(job, 1, MF_LANES);
  else if (job->columns == MF_FLOATS)
    multiply_rows(job, 1, MF_FLOATS);
  else if (width == 1)
    multiply_rows(job, 1, rest);
  else if (widest > 2 && width == 2)
    multiply_rows(job, 2, rest);
  else if (widest > 3 && width == 3)
    multiply_rows(job, widest - 2 * (widest > 3), rest);
  else if (widest > 3 && width == 4)
    multiply_rows(job, widest - 1, rest);
  else
    multiply_rows(job, widest, rest);
}

static void multiply_packed(strip job) {
  _Alignas(mf_pack) float packed[deepest * widest * MF_FLOATS];
  const int stride = (job.columns + MF_FLOATS - 1) / MF_FLOATS * MF_FLOATS;
  for (int k = 0; k < job.depth; k++)
    mf_floats_copy(packed + k * stride, job.b + k * job.b_stride, job.columns);
  job.b = packed;
  job.b_stride = stride;
  multiply_strip(&job);
}

static void multiply_in_strips(const strip *whole) {
  strip job = *whole;
  for (int k = 0; k < whole->depth; k += job.depth) {
    job.keep = k == 0 ? whole->keep : 1;
    job.depth = mf_even_share(whole->depth - k, deepest);
    job.a = whole->a + k;
    for (int column = 0; column < whole->columns; column += job.columns) {
      const int left = whole->columns - column;
      const int width = MF_FLOATS * mf_even_share((left + MF_FLOATS - 1) / MF_FLOATS, widest);
      job.columns = width < left ? width : left;
      job.b = whole->b + k * whole->b_stride + column;
      job.c = whole->c + column;
      if (job.rows >= least_packed_rows)
        multiply_packed(job);
      else
        multiply_strip(&job);
    }
  }
}

void mf_dense_multiply(double keep, mf_dense c, double factor, mf_dense a, mf_dense b) {
  const strip whole = {a.data, b.data,    c.data,    a.stride,    b.stride,     c.stride,
                       c.rows, c.columns, a.columns, (float)keep, (float)factor};
  if (c.rows == 0 || c.columns == 0)
    return;
  if (c.precision == MF_DOUBLE)
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns, factor,
                a.data, a.stride, b.data, b.stride, keep, c.data, c.stride);
  else if (a.columns <= deepest && c.columns <= 2 * MF_FLOATS)
    multiply_strip(&whole);
  else if (a.columns <= deepest || MF_LANES == 8)
    multiply_in_strips(&whole);
  else
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns,
                (float)factor, a.data, a.stride, b.data, b.stride, (float)keep, c.data, c.stride);
}
