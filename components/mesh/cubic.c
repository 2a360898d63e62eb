#include "components/mesh/cubic.h"

#include "components/mesh/vector.h"

// The control point of the edge that is next to its end `a`.
static mf_key point_near(mf_global a, mf_global b) {
  return mf_control_point((mf_global[4]){a, b}, (mf_powers){{2, 1}});
}

// The offset that turns a chord's first third into the direction `along`, at the length with which
// a cubic follows a circular arc to the sixth order.
static void turn_chord(const double chord[3], const double along[3], double offset[3]) {
  const double least_cosine =
      0.7; // no chord of a smooth boundary leaves it at more than 45 degrees
  const double length = mf_norm3(chord);
  const double cosine = length > 0 ? fmax(mf_norm3(along) / length, least_cosine) : 1;
  for (int k = 0; k < 3; k++)
    offset[k] = (2 * along[k] / (cosine * (1 + cosine)) - chord[k]) / 3;
}

// An edge stays straight if its offsets are only round-off.
static void set_edge(mf_offsets *offsets, const mf_mesh *mesh, const mf_global ends[2],
                     const double found[2][3]) {
  const double *x = mesh->vertices[ends[0]], length = mf_distance3(x, mesh->vertices[ends[1]]);
  if (!(fmax(mf_norm3(found[0]), mf_norm3(found[1])) > length * mf_flat_angle(mesh, x, length)))
    return;
  for (int end = 0; end < 2; end++)
    mf_offsets_set(offsets, point_near(ends[end], ends[1 - end]), found[end]);
}

void mf_cubic_follow_tangents(mf_offsets *offsets, const mf_mesh *mesh, const mf_segment *segment) {
  const mf_global *ends = segment->vertices;
  double found[2][3];
  for (int end = 0; end < 2; end++) {
    double chord[3], along[3] = {0};
    mf_subtract3(mesh->vertices[ends[1 - end]], mesh->vertices[ends[end]], chord);
    mf_add3(along, mf_dot3(chord, segment->tangents[end]), segment->tangents[end]);
    turn_chord(chord, along, found[end]);
  }
  set_edge(offsets, mesh, ends, (const double(*)[3])found);
}

// The normals turn about an axis. Along that the edge runs straight, and round it in an arc: on a
// cylinder it is a helix.
void mf_cubic_follow_normals(mf_offsets *offsets, const mf_mesh *mesh, const mf_global ends[2],
                             const double *normals[2]) {
  double axis[3], found[2][3];
  mf_cross3(normals[0], normals[1], axis);
  if (mf_normalize3(axis) < 1e-8) // its direction is round-off
    mf_scale3(axis, 0);
  for (int end = 0; end < 2; end++) {
    const int own = mf_is_zero3(normals[end]) ? 1 - end : end;
    double chord[3], along[3];
    mf_subtract3(mesh->vertices[ends[1 - own]], mesh->vertices[ends[own]], chord);
    mf_add3(chord, -mf_dot3(chord, axis), axis);
    mf_copy3(along, chord);
    mf_add3(along, -mf_dot3(chord, normals[own]), normals[own]);
    turn_chord(chord, along, found[end]);
  }
  set_edge(offsets, mesh, ends, (const double(*)[3])found);
}

// Each edge gives a value: that for which the row of points beside it is curved as much as it is.
// All three are exact for a quadratic. The shortest edge has the most say, because its value alone
// keeps the two long edges of a thin triangle apart.
void mf_cubic_fill_triangle(mf_offsets *offsets, const mf_mesh *mesh, const mf_global vertices[3]) {
  double sum[3] = {0}, total = 0;
  for (int i = 0; i < 3; i++) {
    const mf_global far = vertices[i], ends[2] = {vertices[(i + 1) % 3], vertices[(i + 2) % 3]};
    const double weight = pow(mf_distance3(mesh->vertices[ends[0]], mesh->vertices[ends[1]]), -2);
    for (int end = 0; end < 2; end++) {
      double beside[3], own[3];
      mf_offsets_get(offsets, point_near(ends[end], far), beside);
      mf_offsets_get(offsets, point_near(ends[end], ends[1 - end]), own);
      mf_add3(sum, weight / 2, beside);
      mf_add3(sum, weight / 4, own);
    }
    total += weight;
  }
  mf_scale3(sum, 1 / total);
  mf_offsets_set(offsets, mf_control_point(vertices, (mf_powers){{1, 1, 1}}), sum);
}
