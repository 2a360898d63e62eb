#include "components/base/dense.h"

#include <string.h>

#include "components/base/narrow.h"

enum { rows_at_once = 5 };

// Up to this many columns, adding up the lanes of each row would take longer than the products.
enum { most_narrow_columns = 64 };

static char *row_of(mf_dense a, int row) {
  return (char *)a.data + mf_dense_bytes(a.precision, row, a.stride);
}

MF_INLINE double load_one(const void *row, mf_precision precision, int column) {
  return precision == MF_SINGLE ? ((const float *)row)[column] : ((const double *)row)[column];
}

void mf_dense_get_row(mf_dense a, int row, double *values) {
  const void *from = row_of(a, row);
  if (a.precision == MF_DOUBLE)
    memcpy(values, from, a.columns * sizeof *values);
  else
    for (int j = 0; j < a.columns; j++)
      values[j] = ((const float *)from)[j];
}

void mf_dense_set_row(mf_dense a, int row, const double *values) {
  void *to = row_of(a, row);
  if (a.precision == MF_DOUBLE)
    memcpy(to, values, a.columns * sizeof *values);
  else
    for (int j = 0; j < a.columns; j++)
      ((float *)to)[j] = (float)values[j];
}

void mf_dense_copy(mf_dense from, mf_dense to) {
  if (from.stride == from.columns && to.stride == from.columns)
    from = mf_dense_view(from.data, from.precision, 1, from.rows * from.columns);
  const int words = (int)(mf_dense_bytes(from.precision, 1, from.columns) / sizeof(float));
  for (int i = 0; i < from.rows; i++)
    mf_floats_copy((float *)row_of(to, i), (const float *)row_of(from, i), words);
}

void mf_dense_add(mf_dense to, double factor, mf_dense from) {
  for (int i = 0; i < to.rows; i++) {
    void *sum = row_of(to, i);
    const void *row = row_of(from, i);
    for (int j = 0, left = to.columns; to.precision == MF_SINGLE && left > 0;
         j += MF_FLOATS, left -= MF_FLOATS)
      mf_floats_store((float *)sum + j, left,
                      mf_floats_load((float *)sum + j, left) +
                          (float)factor * mf_floats_load((const float *)row + j, left));
    for (int j = 0; to.precision == MF_DOUBLE && j < to.columns; j++)
      ((double *)sum)[j] += factor * ((const double *)row)[j];
  }
}

void mf_dense_add_selected(mf_dense to, double factor, mf_dense from, const int *rows,
                           const int *columns) {
  for (int i = 0; i < to.rows; i++) {
    void *sum = row_of(to, i);
    const void *row = row_of(from, rows[i]);
    if (to.precision == MF_SINGLE)
      for (int j = 0; j < to.columns; j++)
        ((float *)sum)[j] += (float)factor * ((const float *)row)[columns[j]];
    else
      for (int j = 0; j < to.columns; j++)
        ((double *)sum)[j] += factor * ((const double *)row)[columns[j]];
  }
}

MF_INLINE double norm_in(mf_dense a, mf_precision precision) {
  mf_pack sum = {0};
  for (int i = 0; i < a.rows; i++)
    for (int j = 0; j < a.columns; j += MF_LANES) {
      const mf_pack part =
          mf_load_first(row_of(a, i) + j * mf_precision_bytes(precision), precision, a.columns - j);
      sum += part * part;
    }
  return sqrt(mf_total(sum));
}

double mf_dense_norm(mf_dense a) {
  if (a.stride == a.columns)
    a = mf_dense_view(a.data, a.precision, 1, a.rows * a.columns);
  return a.precision == MF_SINGLE ? norm_in(a, MF_SINGLE) : norm_in(a, MF_DOUBLE);
}

double mf_square_of(const double *x, int count) {
  mf_pack sum = {0};
  for (int i = 0; i < count; i += MF_LANES) {
    const mf_pack part = mf_load_first(x + i, MF_DOUBLE, count - i);
    sum += part * part;
  }
  return mf_total(sum);
}

// Takes `count` rows that lie `stride` bytes apart and `step` apart in y, and asks for what is
// `ahead` bytes further on in each.
typedef struct {
  size_t stride, ahead;
  int step, columns;
} row_group;

MF_INLINE void apply_rows(const char *rows, row_group group, mf_precision precision, int count,
                          double factor, const double *x, double *y) {
  const size_t stretch = mf_dense_bytes(precision, 2, MF_LANES);
  const char *ahead = rows + group.ahead;
  mf_pack sums[rows_at_once] = {0};
  int j = 0;
  for (; j + 2 * MF_LANES <= group.columns; j += 2 * MF_LANES, ahead += stretch) {
    const mf_pack low = mf_load_pack(x, MF_DOUBLE, j),
                  high = mf_load_pack(x, MF_DOUBLE, j + MF_LANES);
    MF_EACH (i, count) {
      mf_prefetch(ahead + i * group.stride, stretch);
      sums[i] += mf_load_pack(rows + i * group.stride, precision, j) * low +
                 mf_load_pack(rows + i * group.stride, precision, j + MF_LANES) * high;
    }
  }
  MF_EACH (i, count)
    mf_prefetch(ahead + i * group.stride, stretch);
  for (; j + MF_LANES <= group.columns; j += MF_LANES)
    MF_EACH (i, count)
      sums[i] +=
          mf_load_pack(rows + i * group.stride, precision, j) * mf_load_pack(x, MF_DOUBLE, j);
  MF_EACH (i, count) {
    double sum = mf_total(sums[i]);
    for (int rest = j; rest < group.columns; rest++)
      sum += load_one(rows + i * group.stride, precision, rest) * x[rest];
    y[i * group.step] += factor * sum;
  }
}

MF_INLINE void apply_narrow(mf_dense a, mf_precision precision, double factor, const double *x,
                            double *y) {
  enum { lead = 2048 }; // bytes by which the matrix is asked for ahead of its use
  const size_t stride = mf_dense_bytes(precision, 1, a.stride);
  a.precision = precision;
  for (int first = 0; first < a.rows; first += MF_LANES) {
    const int count = a.rows - first;
    if (count * stride > lead)
      mf_prefetch(row_of(a, first) + lead, MF_LANES * stride);
    mf_narrow_store(y + first, count,
                    mf_load_first(y + first, MF_DOUBLE, count) +
                        factor * mf_narrow_products(a, first, x));
  }
}

// Memory is fastest with several long streams, so a large matrix is read in bands, a row of each at
// a time. A small one is read in order, which runs on into the next if they are stored in turn.
MF_INLINE void apply_in(mf_dense a, mf_precision precision, double factor, const double *x,
                        double *y) {
  const int groups = a.rows / rows_at_once;
  const size_t stride = mf_dense_bytes(precision, 1, a.stride);
  const bool banded = groups * stride > 16384;
  const row_group group = {.stride = banded ? groups * stride : stride,
                           .ahead = banded ? 1536 : rows_at_once * stride + 2048,
                           .step = banded ? groups : 1,
                           .columns = a.columns};
  for (int g = 0; g < groups; g++) {
    const int i = banded ? g : g * rows_at_once;
    apply_rows(row_of(a, i), group, precision, rows_at_once, factor, x, y + i);
  }
  for (int i = groups * rows_at_once; i < a.rows; i++)
    apply_rows(row_of(a, i), group, precision, 1, factor, x, y + i);
}

void mf_dense_apply(mf_dense a, double factor, const double *x, double *y) {
  if (a.columns <= most_narrow_columns && a.precision == MF_SINGLE)
    apply_narrow(a, MF_SINGLE, factor, x, y);
  else if (a.columns <= most_narrow_columns)
    apply_narrow(a, MF_DOUBLE, factor, x, y);
  else if (a.precision == MF_SINGLE)
    apply_in(a, MF_SINGLE, factor, x, y);
  else
    apply_in(a, MF_DOUBLE, factor, x, y);
}
