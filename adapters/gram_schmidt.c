#include "adapters/gram_schmidt.h"

#include <cblas.h>
#include <float.h>
#include <math.h>
#include <string.h>

// Entries of each vector that are taken together: the second use finds them in the cache.
enum { strip = 2048 };

static int strip_length(int size, int start) {
  return size - start < strip ? size - start : strip;
}

// products[2][count]: those of the basis with its last vector, and with w.
static void multiply_by_basis(const mf_gram_schmidt *self, const double *basis, int count,
                              const double *w, double *products) {
  const double *const factors[] = {basis + (size_t)(count - 1) * self->size, w};
  memset(products, 0, 2 * sizeof *products * count);
  for (int start = 0; start < self->size; start += strip)
    for (int i = 0; i < 2; i++)
      cblas_dgemv(CblasColMajor, CblasTrans, strip_length(self->size, start), count, 1,
                  basis + start, self->size, factors[i] + start, 1, 1, products + i * count, 1);
  self->comm->reduce(self->comm, MF_SUM, products, 2 * (size_t)count);
}

// Returns the length of what remains of w.
static double subtract_from(const mf_gram_schmidt *self, const double *basis, int count, double *w,
                            const double *coefficients) {
  double square = 0;
  for (int start = 0; start < self->size; start += strip) {
    const int length = strip_length(self->size, start);
    cblas_dgemv(CblasColMajor, CblasNoTrans, length, count, -1, basis + start, self->size,
                coefficients, 1, 1, w + start, 1);
    square += cblas_ddot(length, w + start, 1, w + start, 1);
  }
  return sqrt(mf_comm_reduce_one(self->comm, MF_SUM, square));
}

double mf_gram_schmidt_extend(const mf_gram_schmidt *self, const double *basis, int count,
                              double *w, double *coefficients) {
  double *last_row = self->overlaps + (size_t)count * (count - 1) / 2;
  multiply_by_basis(self, basis, count, w, last_row);
  memcpy(coefficients, last_row + count, count * sizeof *coefficients);
  cblas_dtpsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasUnit, count, self->overlaps,
              coefficients, 1);
  const double length = subtract_from(self, basis, count, w, coefficients);
  if (length <= 16 * DBL_EPSILON * cblas_dnrm2(count, coefficients, 1))
    return 0;
  cblas_dscal(self->size, 1 / length, w, 1);
  return length;
}
