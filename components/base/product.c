// Products of matrices. BLAS spends longer on packing a small one than on multiplying it, and an
// OpenBLAS that is older than the processor does not use its widest registers.
#include <cblas.h>

#include "components/base/dense.h"
#include "components/base/lanes.h"

// A tile of the product stays in registers. Beyond this depth, packing pays.
enum {
  tallest = 4,
  widest = MF_LANES == 8 ? 4 : 2,
  deepest = MF_LANES == 8 ? 128 : 32,
};

typedef struct {
  mf_dense a, b, c;
  float keep, factor;
} product;

// The height, and the width in registers, are constants where this is used.
MF_INLINE void multiply_tile(const product *job, int row, int height, int column, int width) {
  const int rest = job->c.columns - column - (width - 1) * MF_FLOATS;
  const ptrdiff_t a_stride = job->a.stride, b_stride = job->b.stride, c_stride = job->c.stride;
  const float *a = (const float *)job->a.data + row * a_stride;
  const float *b = (const float *)job->b.data + column;
  float *c = (float *)job->c.data + row * c_stride + column;
  mf_floats sums[tallest][widest];
  MF_EACH (i, height)
    MF_EACH (w, width)
      sums[i][w] = (mf_floats){0};
  for (int k = 0; k < job->a.columns; k++, b += b_stride)
    MF_EACH (w, width) {
      const mf_floats line = mf_floats_load(b + w * MF_FLOATS, w + 1 < width ? MF_FLOATS : rest);
      MF_EACH (i, height)
        sums[i][w] += a[i * a_stride + k] * line;
    }
  MF_EACH (i, height)
    MF_EACH (w, width) {
      const int count = w + 1 < width ? MF_FLOATS : rest;
      sums[i][w] *= job->factor;
      if (job->keep != 0)
        sums[i][w] += job->keep * mf_floats_load(c + i * c_stride + w * MF_FLOATS, count);
    }
  MF_EACH (i, height)
    MF_EACH (w, width)
      mf_floats_store(c + i * c_stride + w * MF_FLOATS, w + 1 < width ? MF_FLOATS : rest,
                      sums[i][w]);
}

MF_INLINE void multiply_strip(const product *job, int column, int width) {
  int row = 0;
  for (; row + tallest <= job->c.rows; row += tallest)
    multiply_tile(job, row, tallest, column, width);
  for (; row < job->c.rows; row++)
    multiply_tile(job, row, 1, column, width);
}

static void multiply_shallow(product job) {
  for (int column = 0; column < job.c.columns; column += widest * MF_FLOATS) {
    const int width = (job.c.columns - column + MF_FLOATS - 1) / MF_FLOATS;
    if (width >= widest)
      multiply_strip(&job, column, widest);
    else if (widest > 3 && width == 3)
      multiply_strip(&job, column, widest - 1);
    else if (width == 2)
      multiply_strip(&job, column, 2);
    else
      multiply_strip(&job, column, 1);
  }
}

void mf_dense_multiply(double keep, mf_dense c, double factor, mf_dense a, mf_dense b) {
  if (c.precision == MF_DOUBLE)
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns, factor,
                a.data, a.stride, b.data, b.stride, keep, c.data, c.stride);
  else if (a.columns <= deepest)
    multiply_shallow((product){a, b, c, (float)keep, (float)factor});
  else if (c.rows > 0 && c.columns > 0)
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, c.rows, c.columns, a.columns,
                (float)factor, a.data, a.stride, b.data, b.stride, (float)keep, c.data, c.stride);
}
