#include "components/mesh/offsets.h"

#include "components/mesh/vector.h"

mf_key mf_control_point(const mf_global *vertices, mf_powers powers) {
  mf_global parts[4] = {-1, -1, -1, -1};
  for (int b = 0, count = 0; b < 4; b++)
    if (powers.at[b] > 0)
      parts[count++] = vertices[b] * (MF_MAX_GEOMETRY_ORDER + 1) + powers.at[b];
  return mf_key_of(parts[0], parts[1], parts[2]);
}

// Up to the fourth order a tetrahedron has at most one inside it.
mf_key mf_mesh_control_point(const mf_mesh *mesh, mf_global element, mf_powers powers) {
  return mf_powers_support(powers) == 4
             ? mf_key_of(element, -2, -2)
             : mf_control_point(mesh->elements[element].vertices, powers);
}

void mf_offsets_get(const mf_offsets *offsets, mf_key point, double offset[3]) {
  const double *found = mf_table_find(&offsets->table, point);
  mf_copy3(offset, found ? found : (double[3]){0});
}

void mf_offsets_set(mf_offsets *offsets, mf_key point, const double offset[3]) {
  offsets->table.value_size = sizeof(double[3]);
  if (mf_is_zero3(offset) && !mf_table_find(&offsets->table, point))
    return;
  double *value = mf_table_insert(&offsets->table, point, offset);
  if (value)
    mf_copy3(value, offset);
  offsets->failed |= !value;
}

void mf_offsets_add_element(mf_offsets *offsets, const mf_mesh *mesh, mf_global element,
                            const double (*values)[3]) {
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  const int count = mf_bernstein_list(mesh->dimension, mesh->order, powers);
  for (int i = 0; i < count; i++)
    if (!mf_is_zero3(values[i]))
      mf_offsets_set(offsets, mf_mesh_control_point(mesh, element, powers[i]), values[i]);
}

mf_offsets mf_offsets_of(const mf_mesh *mesh) {
  mf_offsets offsets = {0};
  for (mf_global e = 0; e < mesh->element_count; e++)
    if (mesh->elements[e].curve >= 0)
      mf_offsets_add_element(&offsets, mesh, e, mf_mesh_simplex(mesh, e).offsets);
  return offsets;
}

void mf_offsets_mark_vertices(const mf_offsets *offsets, bool *marked) {
  for (size_t i = 0; i < offsets->table.count; i++) {
    const mf_key point = mf_table_key(&offsets->table, i);
    for (int end = 0; point.at[2] == -1 && end < 2; end++)
      marked[point.at[end] / (MF_MAX_GEOMETRY_ORDER + 1)] = true;
  }
}

// False if the element is straight.
static bool gather(const mf_offsets *offsets, const mf_mesh *mesh, mf_global element,
                   double (*values)[3]) {
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  bool curved = false;
  for (int i = mf_bernstein_list(mesh->dimension, mesh->order, powers); i-- > 0;)
    if (mf_powers_support(powers[i]) > 1) {
      mf_offsets_get(offsets, mf_mesh_control_point(mesh, element, powers[i]), values[i]);
      curved |= !mf_is_zero3(values[i]);
    }
  return curved;
}

// A mesh that has offsets keeps their order, so their room is used again if it is large enough.
mf_status mf_offsets_apply(const mf_offsets *offsets, mf_mesh *mesh, mf_error *error) {
  const int points = mf_bernstein_count(mesh->dimension, mesh->order);
  mf_global count = 0;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    double values[MF_MAX_CONTROL_POINTS][3];
    mesh->elements[e].curve =
        offsets->table.count > 0 && gather(offsets, mesh, e, values) ? count++ : -1;
  }
  if (count > mesh->curve_count)
    mesh->offsets = mf_pool_allocate(&mesh->pool, count * points, sizeof *mesh->offsets);
  mesh->curve_count = count;
  const bool fits = !mesh->pool.failed && !offsets->failed;
  for (mf_global e = 0; fits && e < mesh->element_count; e++)
    if (mesh->elements[e].curve >= 0)
      gather(offsets, mesh, e, mesh->offsets + mesh->elements[e].curve * points);
  if (count == 0)
    mesh->order = 1;
  return fits ? MF_OK : mf_error_no_memory(error, "the curved elements");
}

mf_status mf_offsets_finish(mf_offsets *offsets, mf_mesh *mesh, mf_error *error) {
  const mf_status status = mf_offsets_apply(offsets, mesh, error);
  mf_offsets_clear(offsets);
  return status;
}

void mf_offsets_clear(mf_offsets *offsets) {
  mf_table_clear(&offsets->table);
}
