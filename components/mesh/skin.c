#include "components/mesh/skin.h"

#include <string.h>

#include "components/mesh/groups.h"
#include "components/mesh/polyline.h"
#include "components/mesh/table.h"
#include "components/mesh/vector.h"

// Of a fan, only so many corners are looked at for each edge, or a pole would cost their square.
enum { most_corners = 16 };

typedef struct {
  mf_skin *skin;
  double *angles; // [edge]: between the faces
  double *widths; // [edge]: the mean of their heights over it
  bool *flat;     // [edge]: the faces lie in one plane
  bool *marked;   // [edge]: is to become a crease
  int *scratch;   // [corner]
  int *degrees;   // [vertex]
} crease_search;

static void set_across(mf_skin *skin, mf_global edge, mf_global other) {
  skin->faces[edge / 3].across[edge % 3] = other;
}

static mf_global end_of(const mf_skin *skin, mf_global edge, int end) {
  return mf_skin_vertex(skin, mf_skin_turn(edge, 1 + end));
}

// An edge of one face, or of more than two, is a crease. False if memory ran out.
static bool connect_faces(mf_skin *skin) {
  typedef struct {
    mf_global count, edges[2];
  } users;
  mf_table table = {.value_size = sizeof(users)};
  bool fits = true;
  for (mf_global edge = 0; fits && edge < 3 * skin->face_count; edge++) {
    const mf_key key = mf_key_of(end_of(skin, edge, 0), end_of(skin, edge, 1), -1);
    users *found = mf_table_insert(&table, key, &(users){0});
    fits = found;
    if (found)
      found->edges[found->count++ > 0] = edge;
    set_across(skin, edge, -1);
  }
  for (size_t i = 0; fits && i < table.count; i++) {
    const users *found = mf_table_value(&table, i);
    for (int k = 0; found->count == 2 && k < 2; k++)
      set_across(skin, found->edges[k], found->edges[1 - k]);
  }
  mf_table_clear(&table);
  return fits;
}

static void direction_of(const mf_skin *skin, mf_global edge, double along[3]) {
  mf_subtract3(mf_skin_position(skin, mf_skin_turn(edge, 2)),
               mf_skin_position(skin, mf_skin_turn(edge, 1)), along);
  mf_normalize3(along);
}

// From the edge's line at right angles to the opposite corner.
static void height_of(const mf_skin *skin, mf_global edge, double height[3]) {
  double along[3];
  direction_of(skin, edge, along);
  mf_subtract3(mf_skin_position(skin, edge), mf_skin_position(skin, mf_skin_turn(edge, 1)), height);
  mf_add3(height, -mf_dot3(height, along), along);
}

static void measure_edge(crease_search *search, mf_global edge) {
  const mf_skin *skin = search->skin;
  double own[3], other[3];
  height_of(skin, edge, own);
  height_of(skin, mf_skin_across(skin, edge), other);
  mf_scale3(other, -1);
  search->angles[edge] = mf_angle3(own, other);
  search->widths[edge] = (mf_norm3(own) + mf_norm3(other)) / 2;
  search->flat[edge] = search->angles[edge] <=
                       mf_flat_angle(skin->mesh, mf_skin_position(skin, mf_skin_turn(edge, 1)),
                                     fmin(mf_norm3(own), mf_norm3(other)));
}

// ---- Fans

static void find_fans(mf_skin *skin, int *parents) {
  const mf_global count = 3 * skin->face_count;
  mf_groups_start(parents, count);
  for (mf_global edge = 0; edge < count; edge++)
    for (int i = 1; mf_skin_across(skin, edge) >= 0 && i < 3; i++)
      for (int j = 1; j < 3; j++) {
        const mf_global a = mf_skin_turn(edge, i), b = mf_skin_turn(mf_skin_across(skin, edge), j);
        if (mf_skin_vertex(skin, a) == mf_skin_vertex(skin, b))
          mf_groups_unite(parents, a, b);
      }
  skin->fan_count = 0;
  memset(skin->fan_starts, 0, (count + 1) * sizeof *skin->fan_starts);
  for (mf_global corner = 0; corner < count; corner++) {
    const mf_global first = mf_groups_first(parents, corner);
    const mf_global fan = first == corner ? skin->fan_count++ : mf_skin_fan(skin, first);
    skin->faces[corner / 3].fans[corner % 3] = fan;
    skin->fan_starts[fan]++;
  }
  for (mf_global fan = 1; fan <= skin->fan_count; fan++)
    skin->fan_starts[fan] += skin->fan_starts[fan - 1];
  for (mf_global corner = count; corner-- > 0;)
    skin->fan_corners[--skin->fan_starts[mf_skin_fan(skin, corner)]] = corner;
}

static void cut_marked_edges(crease_search *search) {
  for (mf_global edge = 0; edge < 3 * search->skin->face_count; edge++) {
    const mf_global other = mf_skin_across(search->skin, edge);
    if (other >= 0 && search->marked[edge]) {
      set_across(search->skin, edge, -1);
      set_across(search->skin, other, -1);
    }
  }
  memset(search->marked, 0, 3 * search->skin->face_count * sizeof *search->marked);
  find_fans(search->skin, search->scratch);
}

// ---- Creases below the feature angle

// A plane is known by a face whose three fans are flat; the strips of a cylinder have none.
// `bent` is room for each fan.
static void mark_rims_of_planes(crease_search *search, bool *bent, bool *in_plane) {
  const mf_skin *skin = search->skin;
  int *stack = search->scratch, top = 0;
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++)
    for (int i = 1; mf_skin_across(skin, edge) >= 0 && i < 3; i++)
      bent[mf_skin_fan(skin, mf_skin_turn(edge, i))] |= !search->flat[edge];
  for (mf_global f = 0; f < skin->face_count; f++) {
    const mf_global *fans = skin->faces[f].fans;
    in_plane[f] = !bent[fans[0]] && !bent[fans[1]] && !bent[fans[2]];
    if (in_plane[f])
      stack[top++] = f;
  }
  while (top > 0)
    for (mf_global face = stack[--top], edge = 3 * face; edge < 3 * face + 3; edge++) {
      const mf_global other = mf_skin_across(skin, edge);
      search->marked[edge] = other >= 0 && !search->flat[edge];
      if (other >= 0 && search->flat[edge] && !in_plane[other / 3]) {
        in_plane[other / 3] = true;
        stack[top++] = other / 3;
      }
    }
}

// Compares the curvature across an edge with that across the edges round its two fans, as far as
// they run the same way. One side alone tells nothing: it may be at a line of inflection.
static bool stands_out(const crease_search *search, mf_global edge) {
  const mf_skin *skin = search->skin;
  double along[3], height[3], beside = 0;
  bool seen[2] = {false, false};
  direction_of(skin, edge, along);
  height_of(skin, edge, height);
  for (int end = 0; end < 2; end++) {
    const mf_global fan = mf_skin_fan(skin, mf_skin_turn(edge, 1 + end));
    const mf_global first = skin->fan_starts[fan], far = end_of(skin, edge, 1 - end);
    for (mf_global i = first; i < skin->fan_starts[fan + 1] && i < first + most_corners; i++) {
      const mf_global rim = skin->fan_corners[i];
      if (mf_skin_across(skin, rim) < 0 || end_of(skin, rim, 0) == far ||
          end_of(skin, rim, 1) == far)
        continue;
      double other[3];
      mf_subtract3(mf_skin_position(skin, mf_skin_turn(rim, 1)),
                   mf_skin_position(skin, skin->fan_corners[i]), other);
      const bool side = mf_dot3(other, height) > 0;
      direction_of(skin, rim, other);
      seen[side] = true;
      beside =
          fmax(beside, pow(mf_dot3(along, other), 2) * search->angles[rim] / search->widths[rim]);
    }
  }
  return seen[0] && seen[1] &&
         search->angles[edge] / search->widths[edge] > MF_CORNER_CONTRAST * beside;
}

// Of the creases and the marked edges at each vertex. Each counts twice.
static void count_degrees(crease_search *search) {
  const mf_skin *skin = search->skin;
  memset(search->degrees, 0, skin->mesh->vertex_count * sizeof *search->degrees);
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++)
    for (int end = 0; end < 2; end++)
      search->degrees[end_of(skin, edge, end)] +=
          search->marked[edge] + 2 * (mf_skin_across(skin, edge) < 0);
}

// On a coarse mesh of a smooth surface, a lone edge may well be above the feature angle.
static void unmark_lone_edges(crease_search *search, double largest_angle) {
  count_degrees(search);
  for (mf_global edge = 0; edge < 3 * search->skin->face_count; edge++)
    if (search->angles[edge] < largest_angle &&
        search->degrees[end_of(search->skin, edge, 0)] == 2 &&
        search->degrees[end_of(search->skin, edge, 1)] == 2)
      search->marked[edge] = false;
}

// Irregular facets of a smooth surface stand out here and there. A crease has no loose end, so the
// marks are taken back from each.
static void unmark_loose_ends(crease_search *search) {
  const mf_skin *skin = search->skin;
  int *stack = search->scratch, top = 0;
  count_degrees(search);
  for (mf_global fan = 0; fan < skin->fan_count; fan++)
    if (search->degrees[mf_skin_vertex(skin, skin->fan_corners[skin->fan_starts[fan]])] == 2)
      stack[top++] = fan;
  while (top > 0) {
    const mf_global fan = stack[--top];
    for (mf_global i = skin->fan_starts[fan]; i < skin->fan_starts[fan + 1]; i++)
      for (int way = 1; way < 3; way++) {
        const mf_global edge = mf_skin_turn(skin->fan_corners[i], way);
        const mf_global far = mf_skin_turn(skin->fan_corners[i], 3 - way);
        if (!search->marked[edge])
          continue;
        search->marked[edge] = search->marked[mf_skin_across(skin, edge)] = false;
        search->degrees[mf_skin_vertex(skin, far)] -= 2;
        if (search->degrees[mf_skin_vertex(skin, far)] == 2)
          stack[top++] = mf_skin_fan(skin, far);
      }
  }
}

static void find_creases(crease_search *search, double feature_angle, bool *bent, bool *in_plane) {
  const mf_skin *skin = search->skin;
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++) {
    const mf_global other = mf_skin_across(skin, edge);
    if (other < 0)
      continue;
    measure_edge(search, edge);
    search->marked[edge] = search->angles[edge] > feature_angle ||
                           skin->faces[edge / 3].chosen != skin->faces[other / 3].chosen;
  }
  unmark_lone_edges(search, 2 * feature_angle);
  cut_marked_edges(search);
  mark_rims_of_planes(search, bent, in_plane);
  cut_marked_edges(search);
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++)
    if (mf_skin_across(skin, edge) > edge && !search->flat[edge] && stands_out(search, edge))
      search->marked[edge] = search->marked[mf_skin_across(skin, edge)] = true;
  unmark_loose_ends(search);
  cut_marked_edges(search);
}

mf_status mf_skin_find_patches(mf_skin *skin, double feature_angle, mf_pool *pool,
                               mf_error *error) {
  const mf_global count = 3 * skin->face_count;
  mf_pool scratch = {0};
  crease_search search = {.skin = skin,
                          .angles = MF_ALLOCATE(&scratch, double, count),
                          .widths = MF_ALLOCATE(&scratch, double, count),
                          .flat = MF_ALLOCATE(&scratch, bool, count),
                          .marked = MF_ALLOCATE(&scratch, bool, count),
                          .scratch = MF_ALLOCATE(&scratch, int, count),
                          .degrees = MF_ALLOCATE(&scratch, int, skin->mesh->vertex_count)};
  bool *bent = MF_ALLOCATE(&scratch, bool, count);
  bool *in_plane = MF_ALLOCATE(&scratch, bool, skin->face_count);
  skin->fan_starts = MF_ALLOCATE(pool, mf_global, count + 1);
  skin->fan_corners = MF_ALLOCATE(pool, mf_global, count);
  const bool fits = !scratch.failed && !pool->failed && connect_faces(skin);
  for (mf_global f = 0; fits && f < skin->face_count; f++) {
    double along[3], height[3];
    direction_of(skin, 3 * f, along);
    height_of(skin, 3 * f, height);
    mf_cross3(along, height, skin->faces[f].normal);
    mf_normalize3(skin->faces[f].normal);
  }
  if (fits)
    find_creases(&search, feature_angle, bent, in_plane);
  mf_pool_clear(&scratch);
  return fits ? MF_OK : mf_error_no_memory(error, "the curved boundary");
}
