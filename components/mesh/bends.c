#include "components/mesh/bends.h"

#include "components/mesh/simplex.h"
#include "components/mesh/vector.h"

void mf_bends_get(const mf_bends *bends, mf_global a, mf_global b, double bend[3]) {
  const double *found = mf_table_find(&bends->table, mf_key_of(a, b, -1));
  mf_copy3(bend, found ? found : (double[3]){0});
}

void mf_bends_set(mf_bends *bends, mf_global a, mf_global b, const double bend[3]) {
  const mf_key key = mf_key_of(a, b, -1);
  bends->table.value_size = sizeof(double[3]);
  if (mf_is_zero3(bend) && !mf_table_find(&bends->table, key))
    return;
  double *value = mf_table_insert(&bends->table, key, bend);
  if (value)
    mf_copy3(value, bend);
  bends->failed |= !value;
}

mf_bends mf_bends_of(const mf_mesh *mesh) {
  mf_bends bends = {0};
  for (mf_global e = 0; e < mesh->element_count; e++) {
    if (mesh->elements[e].curve < 0)
      continue;
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    const mf_global *vertices = mesh->elements[e].vertices;
    for (int i = 0; i < mf_simplex_edge_count(mesh->dimension); i++)
      mf_bends_set(&bends, vertices[mf_mesh_edges[i][0]], vertices[mf_mesh_edges[i][1]],
                   simplex.bends[i]);
  }
  return bends;
}

// False if the element is straight.
static bool find_curve(const mf_bends *bends, const mf_mesh *mesh, mf_global element,
                       mf_mesh_curve *curve) {
  bool curved = false;
  for (int i = 0; bends->table.count > 0 && i < mf_simplex_edge_count(mesh->dimension); i++) {
    const mf_global a = mesh->elements[element].vertices[mf_mesh_edges[i][0]];
    const mf_global b = mesh->elements[element].vertices[mf_mesh_edges[i][1]];
    double bend[3];
    mf_bends_get(bends, a, b, bend);
    curved |= !mf_is_zero3(bend);
    for (int k = 0; k < 3; k++)
      curve->middles[i][k] = (mesh->vertices[a][k] + mesh->vertices[b][k]) / 2 + bend[k];
  }
  return curved;
}

mf_status mf_bends_finish(mf_bends *bends, mf_mesh *mesh, mf_error *error) {
  mf_global count = 0;
  for (mf_global e = 0; e < mesh->element_count; e++)
    mesh->elements[e].curve = find_curve(bends, mesh, e, &(mf_mesh_curve){0}) ? count++ : -1;
  if (count > mesh->curve_count)
    mesh->curves = MF_ALLOCATE(&mesh->pool, mf_mesh_curve, count);
  mesh->curve_count = count;
  const bool fits = !mesh->pool.failed && !bends->failed;
  for (mf_global e = 0; fits && e < mesh->element_count; e++)
    if (mesh->elements[e].curve >= 0)
      find_curve(bends, mesh, e, &mesh->curves[mesh->elements[e].curve]);
  mf_bends_clear(bends);
  return fits ? MF_OK : mf_error_no_memory(error, "the curved elements");
}

void mf_bends_clear(mf_bends *bends) {
  mf_table_clear(&bends->table);
}
