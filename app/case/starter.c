#include "app/case/starter.h"

#include "app/case/boundaries.h"
#include "app/case/memory_plan.h"
#include "components/mesh/curve.h"
#include "components/mesh/periodic.h"
#include "components/mesh/vector.h"

static void measure_set(const mf_mesh *mesh, const mf_side_set *set,
                        mf_starter_side_set *described) {
  for (mf_global i = 0; i < set->count; i++) {
    const double area = mf_mesh_side_area(mesh, set->sides[i]);
    const mf_face_centre centre =
        mf_face_centre_of(mesh, &mesh->faces[mf_mesh_face_of(mesh, set->sides[i])]);
    described->area += area;
    mf_add3(described->inward, -area, centre.normal);
  }
  mf_scale3(described->inward, 1 / described->area);
}

static mf_starter_side_set describe_set(const mf_mesh *mesh, const mf_side_set *set, bool *taken) {
  mf_starter_side_set described = {set->id, set->name, set->count, .on_boundary = true};
  for (mf_global i = 0; i < set->count; i++) {
    described.on_boundary &= mf_mesh_is_boundary(mesh, set->sides[i]);
    described.overlaps |= taken[mf_mesh_face_of(mesh, set->sides[i])];
  }
  if (set->count == 0 || !described.on_boundary || described.overlaps)
    return described;
  for (mf_global i = 0; i < set->count; i++)
    taken[mf_mesh_face_of(mesh, set->sides[i])] = true;
  described.role = mf_side_role_guess(set->name);
  measure_set(mesh, set, &described);
  return described;
}

// The longest edge of the box around the sets that have this role; 0 if there are none.
static double size_of(const mf_mesh *mesh, const mf_starter_side_set *sets, mf_side_role role) {
  double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
  double size = 0;
  for (int s = 0; s < mesh->side_set_count; s++)
    for (mf_global i = 0; sets[s].role == role && i < mesh->side_sets[s].count; i++) {
      mf_global vertices[3];
      mf_mesh_side_vertices(mesh, mesh->side_sets[s].sides[i], vertices);
      for (int c = 0; c < mesh->dimension; c++)
        for (int k = 0; k < 3; k++) {
          low[k] = fmin(low[k], mesh->vertices[vertices[c]][k]);
          high[k] = fmax(high[k], mesh->vertices[vertices[c]][k]);
          size = fmax(size, high[k] - low[k]);
        }
    }
  return size;
}

// The walls of a duct are as long as it is, which says nothing of its flow.
static double typical_size(const mf_mesh *mesh, const mf_starter_side_set *sets) {
  const double body = size_of(mesh, sets, MF_ROLE_WALL), inlet = size_of(mesh, sets, MF_ROLE_INLET);
  if (body > 0 || inlet > 0)
    return body > 0 && inlet > 0 ? fmin(body, inlet) : body + inlet;
  double volume = 0;
  for (mf_global e = 0; e < mesh->element_count; e++)
    volume += mf_mesh_element_volume(mesh, e);
  return pow(volume, 1.0 / mesh->dimension);
}

// A name that says periodic counts only if the set has a partner that it matches.
static void pair_periodic(mf_mesh *mesh, mf_starter_side_set *sets) {
  for (int i = 0; i < mesh->side_set_count; i++)
    sets[i].partner = -1;
  for (int i = 0; i < mesh->side_set_count; i++) {
    for (int j = i + 1; j < mesh->side_set_count; j++)
      if (sets[i].role == MF_ROLE_PERIODIC && sets[j].role == MF_ROLE_PERIODIC &&
          sets[i].partner < 0 && sets[j].partner < 0 &&
          mf_mesh_join_periodic(mesh, &mesh->side_sets[i], &mesh->side_sets[j], &(mf_error){""}) ==
              MF_OK) {
        sets[i].partner = j;
        sets[j].partner = i;
      }
    if (sets[i].role == MF_ROLE_PERIODIC && sets[i].partner < 0)
      sets[i].role = MF_ROLE_UNKNOWN;
  }
}

// A mesh that was made for finite volumes resolves the flow by itself, and a coarse one leaves that
// to m and p. So the choice is the finest that gives no more nodes than such a mesh would have.
static void choose_resolution(const mf_mesh *mesh, double memory, mf_starter_mesh *starter) {
  static const int choices[][2] = {{2, 3}, {1, 3}, {1, 2}, {1, 1}};
  const double most_nodes = mesh->dimension == 2 ? 4e4 : 6e4;
  const double most_memory = 0.5 * memory;
  for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
    const int m = starter->subdivisions = choices[i][0], p = starter->degree = choices[i][1];
    starter->bytes =
        mf_memory_plan_uniform_bytes(mesh, mf_model_of(mesh->dimension, false).count, 1, m, p);
    if (starter->bytes <= most_memory &&
        (double)mesh->element_count * mf_lattice_size(mesh->dimension, m * p) <= most_nodes)
      return;
  }
}

mf_status mf_starter_describe(mf_mesh *mesh, double memory, mf_starter_mesh *starter,
                              mf_error *error) {
  mf_starter_side_set *sets = MF_ALLOCATE(&mesh->pool, mf_starter_side_set, mesh->side_set_count);
  bool *taken = MF_ALLOCATE(&mesh->pool, bool, mesh->face_count);
  if (mesh->pool.failed)
    return mf_error_no_memory(error, "the side sets");
  starter->dimension = mesh->dimension;
  starter->side_set_count = mesh->side_set_count;
  starter->side_sets = sets;
  for (int i = 0; i < mesh->side_set_count; i++)
    sets[i] = describe_set(mesh, &mesh->side_sets[i], taken);
  for (mf_global f = 0; f < mesh->face_count; f++)
    starter->has_unclaimed_faces |= mesh->faces[f].elements[1] < 0 && !taken[f];
  starter->size = typical_size(mesh, sets);
  choose_resolution(mesh, memory, starter);
  pair_periodic(mesh, sets);
  return mf_mesh_is_faceted(mesh, &starter->faceted, error);
}
