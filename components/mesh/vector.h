// Arithmetic on points in space.
#ifndef MF_MESH_VECTOR_H
#define MF_MESH_VECTOR_H

#include <math.h>
#include <stdbool.h>

static inline double mf_dot3(const double a[3], const double b[3]) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double mf_norm3(const double a[3]) {
  return sqrt(mf_dot3(a, a));
}

static inline double mf_distance3(const double a[3], const double b[3]) {
  return mf_norm3((double[3]){a[0] - b[0], a[1] - b[1], a[2] - b[2]});
}

static inline void mf_cross3(const double a[3], const double b[3], double product[3]) {
  product[0] = a[1] * b[2] - a[2] * b[1];
  product[1] = a[2] * b[0] - a[0] * b[2];
  product[2] = a[0] * b[1] - a[1] * b[0];
}

// From 0 to pi, and accurate also near either.
static inline double mf_angle3(const double a[3], const double b[3]) {
  double product[3];
  mf_cross3(a, b, product);
  return atan2(mf_norm3(product), mf_dot3(a, b));
}

static inline double mf_determinant3(const double a[3], const double b[3], const double c[3]) {
  double product[3];
  mf_cross3(b, c, product);
  return mf_dot3(a, product);
}

// sum += factor * a
static inline void mf_add3(double sum[3], double factor, const double a[3]) {
  for (int k = 0; k < 3; k++)
    sum[k] += factor * a[k];
}

static inline void mf_copy3(double to[3], const double from[3]) {
  for (int k = 0; k < 3; k++)
    to[k] = from[k];
}

static inline void mf_subtract3(const double a[3], const double b[3], double difference[3]) {
  for (int k = 0; k < 3; k++)
    difference[k] = a[k] - b[k];
}

static inline void mf_scale3(double a[3], double factor) {
  for (int k = 0; k < 3; k++)
    a[k] *= factor;
}

// Returns the length that it had. A zero vector stays.
static inline double mf_normalize3(double a[3]) {
  const double length = mf_norm3(a);
  mf_scale3(a, length > 0 ? 1 / length : 0);
  return length;
}

static inline bool mf_is_zero3(const double a[3]) {
  return a[0] == 0 && a[1] == 0 && a[2] == 0;
}

#endif
