#include "components/mesh/contact.h"

#include "components/mesh/nearest.h"
#include "components/mesh/regions.h"
#include "components/mesh/sets.h"
#include "components/mesh/vector.h"

// A gap below this part of a face's width is a mesher's round-off, and no thin wall.
static const double gap_tolerance = 1e-4;

// A boundary face as a flat triangle. In 2-D its third corner lies off the plane, by its length.
typedef struct {
  double corners[3][3], centre[3];
  double normal[3]; // outward, of unit length
  double radius, width;
} facet;

typedef struct {
  const mf_mesh *mesh;
  int *regions;   // [element]
  bool *named;    // [face]
  bool *touching; // [face]
  mf_global face; // whose surroundings are being searched
  facet shape;    // of that face
  bool mismatched;
} search;

static facet facet_of(const mf_mesh *mesh, mf_global face) {
  const mf_mesh_side side = mf_mesh_first_side(mesh, face);
  facet made = {0};
  mf_global vertices[3];
  mf_mesh_side_vertices(mesh, side, vertices);
  for (int i = 0; i < 3; i++)
    mf_copy3(made.corners[i], mesh->vertices[vertices[i % mesh->dimension]]);
  for (int i = 0; i < mesh->dimension; i++)
    mf_add3(made.centre, 1.0 / mesh->dimension, made.corners[i]);
  for (int i = 0; i < mesh->dimension; i++)
    made.radius = fmax(made.radius, mf_distance3(made.centre, made.corners[i]));
  if (mesh->dimension == 2)
    made.corners[2][2] = 2 * made.radius;
  double edges[2][3];
  mf_subtract3(made.corners[1], made.corners[0], edges[0]);
  mf_subtract3(made.corners[2], made.corners[0], edges[1]);
  mf_cross3(edges[0], edges[1], made.normal);
  made.width = mf_normalize3(made.normal) / (2 * made.radius);
  mf_scale3(made.normal, side.side % 2 ? -1 : 1);
  return made;
}

static bool holds(const facet *face, const double point[3], double tolerance) {
  double rays[3][3];
  for (int i = 0; i < 3; i++)
    mf_subtract3(face->corners[i], point, rays[i]);
  double least = 0, most = 0; // of the areas that the point makes with the edges
  for (int i = 0; i < 3; i++) {
    const double area = mf_determinant3(face->normal, rays[i], rays[(i + 1) % 3]);
    least = fmin(least, area);
    most = fmax(most, area);
  }
  return fabs(mf_dot3(rays[0], face->normal)) <= tolerance &&
         fmin(-least, most) <= tolerance * face->radius;
}

static void try_centre(void *context, const mf_tree_point *centre) {
  search *state = context;
  const mf_mesh *mesh = state->mesh;
  const mf_global a = state->face, b = centre->index;
  const mf_global own = mesh->faces[a].elements[0], met = mesh->faces[b].elements[0];
  const double tolerance =
      gap_tolerance * state->shape.width + 2 * mesh->precision * mf_norm3(centre->position);
  const bool matching = mf_distance3(state->shape.centre, centre->position) <= tolerance;
  const bool plate = state->regions[own] == state->regions[met] && state->named[a] &&
                     state->named[b] &&
                     (matching || mesh->elements[own].block == mesh->elements[met].block);
  if (a == b || plate || !holds(&state->shape, centre->position, tolerance))
    return;
  const facet other = facet_of(mesh, b);
  const bool back_to_back = mf_dot3(state->shape.normal, other.normal) < -0.99;
  state->touching[b] |= back_to_back;
  state->mismatched |= back_to_back && !matching;
}

mf_status mf_mesh_find_contact(const mf_mesh *mesh, mf_contact *contact, mf_error *error) {
  mf_pool pool = {0};
  search state = {.mesh = mesh,
                  .regions = MF_ALLOCATE(&pool, int, mesh->element_count),
                  .named = MF_ALLOCATE(&pool, bool, mesh->face_count),
                  .touching = MF_ALLOCATE(&pool, bool, mesh->face_count)};
  mf_tree_point *centres = MF_ALLOCATE(&pool, mf_tree_point, mf_mesh_count_boundary_faces(mesh));
  if (pool.failed) {
    mf_pool_clear(&pool);
    return mf_error_no_memory(error, "the boundary");
  }
  *contact = (mf_contact){.region_count = mf_mesh_find_regions(mesh, state.regions)};
  mf_mesh_mark_named_faces(mesh, state.named);
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++)
    if (mesh->faces[f].elements[1] < 0) {
      const facet shape = facet_of(mesh, f);
      centres[count].index = f;
      mf_copy3(centres[count++].position, shape.centre);
    }
  mf_nearest_arrange(centres, count);
  for (mf_global i = 0; i < count; i++) {
    state.face = centres[i].index;
    state.shape = facet_of(mesh, state.face);
    mf_nearest_visit(centres, count, state.shape.centre, state.shape.radius, try_centre, &state);
  }
  for (mf_global i = 0; i < count; i++)
    if (state.touching[centres[i].index] && contact->face_count++ == 0)
      mf_copy3(contact->position, centres[i].position);
  contact->mismatched = state.mismatched;
  mf_pool_clear(&pool);
  return MF_OK;
}
