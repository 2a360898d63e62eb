#include "components/mesh/curve.h"

#include "components/mesh/cubic.h"
#include "components/mesh/easing.h"
#include "components/mesh/normals.h"
#include "components/mesh/sets.h"
#include "components/mesh/springs.h"
#include "components/mesh/vector.h"

// So that a polygon whose faces meet at just the feature angle is smooth whatever its round-off.
static const double angle_slack = 1.001;

typedef struct {
  mf_pool pool;
  const mf_mesh *mesh;
  double feature_angle; // in radians
  mf_skin skin;
  mf_offsets offsets;
  mf_table lines;       // by their vertices, in the order of `segments`
  mf_segment *segments; // the chosen faces in 2-D, and their creases in 3-D
  bool *curved_at;      // [vertex]: an edge at it has an offset
} curving;

// ---- The skin

static void mark_sets(const mf_mesh *mesh, const char *const *names, int count, bool *marked) {
  for (int n = 0; n < count; n++) {
    const mf_side_set *set;
    mf_error left_to_the_caller;
    if (mf_mesh_find_side_set(mesh, names[n], &set, &left_to_the_caller) == MF_OK)
      for (mf_global i = 0; i < set->count; i++)
        marked[mf_mesh_face_of(mesh, set->sides[i])] = true;
  }
}

static mf_skin_face skin_face(const mf_mesh *mesh, mf_global face, bool chosen) {
  const mf_mesh_side side = mf_mesh_first_side(mesh, face);
  mf_skin_face made = {.cell = mesh->elements[side.element].id,
                       .chosen = chosen,
                       .inner = mesh->faces[face].elements[1] >= 0};
  mf_mesh_side_vertices(mesh, side, made.vertices);
  if (side.side % 2) { // so that all turn the same way as seen from outside
    const mf_global first = made.vertices[0];
    made.vertices[0] = made.vertices[1];
    made.vertices[1] = first;
  }
  return made;
}

static mf_status gather_skin(curving *job, const mf_curve_options *options, mf_error *error) {
  const mf_mesh *mesh = job->mesh;
  bool *named = MF_ALLOCATE(&job->pool, bool, mesh->face_count);
  bool *in_skin = MF_ALLOCATE(&job->pool, bool, mesh->face_count);
  if (job->pool.failed)
    return mf_error_no_memory(error, "the curved boundary");
  mark_sets(mesh, options->sides, options->side_count, named);
  mark_sets(mesh, options->walls, options->wall_count, in_skin);
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++) {
    in_skin[f] |= named[f] || mesh->faces[f].elements[1] < 0;
    count += in_skin[f];
  }
  job->skin = (mf_skin){.mesh = mesh, .faces = MF_ALLOCATE(&job->pool, mf_skin_face, count)};
  if (job->pool.failed)
    return mf_error_no_memory(error, "the curved boundary");
  for (mf_global f = 0; f < mesh->face_count; f++)
    if (in_skin[f])
      job->skin.faces[job->skin.face_count++] =
          skin_face(mesh, f, named[f] || options->side_count == 0);
  return MF_OK;
}

static void ends_of(const mf_skin *skin, mf_global edge, mf_global ends[2]) {
  for (int end = 0; end < 2; end++)
    ends[end] = mf_skin_vertex(skin, mf_skin_turn(edge, 1 + end));
}

// ---- Edges

// False if memory ran out.
static bool list_lines(curving *job) {
  const mf_skin *skin = &job->skin;
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++) {
    const bool is_line = job->mesh->dimension == 2 ? edge % 3 == 2 : mf_skin_across(skin, edge) < 0;
    mf_global ends[2];
    ends_of(skin, edge, ends);
    if (is_line && skin->faces[edge / 3].chosen &&
        !mf_table_insert(&job->lines, mf_key_of(ends[0], ends[1], -1), ""))
      return false;
  }
  return true;
}

static mf_status curve_lines(curving *job, mf_error *error) {
  const bool fits = list_lines(job);
  const mf_global count = (mf_global)job->lines.count;
  mf_segment *segments = job->segments = MF_ALLOCATE(&job->pool, mf_segment, count);
  for (mf_global i = 0; segments && i < count; i++)
    for (int end = 0; end < 2; end++)
      segments[i].vertices[end] = mf_table_key(&job->lines, i).at[end];
  if (!fits || job->pool.failed)
    return mf_error_no_memory(error, "the curved boundary");
  MF_TRY(mf_polyline_find_tangents(job->mesh, job->feature_angle, segments, count, error));
  for (mf_global i = 0; i < count; i++)
    mf_cubic_follow_tangents(&job->offsets, job->mesh, &segments[i]);
  return MF_OK;
}

static void tell_fans_of_crease(const curving *job, mf_global edge, mf_fan_frame *frames) {
  mf_global ends[2];
  ends_of(&job->skin, edge, ends);
  const void *entry = mf_table_find(&job->lines, mf_key_of(ends[0], ends[1], -1));
  for (int end = 0; entry && end < 2; end++) {
    const mf_segment *segment = &job->segments[mf_table_index(&job->lines, entry)];
    mf_fan_frame *frame = &frames[mf_skin_fan(&job->skin, mf_skin_turn(edge, 1 + end))];
    mf_copy3(frame->tangents[!mf_is_zero3(frame->tangents[0])],
             segment->tangents[segment->vertices[1] == ends[end]]);
  }
}

static mf_status curve_patches(curving *job, mf_error *error) {
  const mf_skin *skin = &job->skin;
  mf_fan_frame *frames = MF_ALLOCATE(&job->pool, mf_fan_frame, skin->fan_count);
  if (job->pool.failed)
    return mf_error_no_memory(error, "the curved boundary");
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++)
    tell_fans_of_crease(job, edge, frames);
  mf_skin_find_normals(skin, job->feature_angle, frames);
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++) {
    if (mf_skin_across(skin, edge) < edge || !skin->faces[edge / 3].chosen)
      continue;
    const double *at_ends[2] = {frames[mf_skin_fan(skin, mf_skin_turn(edge, 1))].normal,
                                frames[mf_skin_fan(skin, mf_skin_turn(edge, 2))].normal};
    mf_global ends[2];
    ends_of(skin, edge, ends);
    mf_cubic_follow_normals(&job->offsets, job->mesh, ends, at_ends);
  }
  return MF_OK;
}

// ---- Triangles and layers

static bool may_be_curved(const curving *job, const mf_global *vertices, int count) {
  int found = 0;
  for (int i = 0; i < count; i++)
    found += job->curved_at[vertices[i]];
  return found >= 2;
}

static void fill_triangles(curving *job) {
  const mf_mesh *mesh = job->mesh;
  mf_offsets_mark_vertices(&job->offsets, job->curved_at);
  for (mf_global i = 0; i < (mesh->dimension == 3 ? mesh->face_count : mesh->element_count); i++) {
    mf_global of_face[3];
    if (mesh->dimension == 3)
      mf_mesh_side_vertices(mesh, mf_mesh_first_side(mesh, i), of_face);
    const mf_global *vertices = mesh->dimension == 3 ? of_face : mesh->elements[i].vertices;
    if (may_be_curved(job, vertices, 3))
      mf_cubic_fill_triangle(&job->offsets, mesh, vertices);
  }
}

// Where a layer ends on another boundary, such as a plane of symmetry, the faces there are thin too
// and must follow the crease.
static mf_status carry_along_skin(curving *job, mf_error *error) {
  const mf_skin *skin = &job->skin;
  mf_springs springs = {.offsets = &job->offsets};
  for (mf_global edge = 0; edge < 3 * skin->face_count; edge++) {
    mf_global ends[4] = {0};
    ends_of(skin, edge, ends);
    if (mf_skin_across(skin, edge) < 0)
      mf_springs_hold(&springs, job->mesh->order, ends, 2);
  }
  for (mf_global f = 0; f < skin->face_count; f++) {
    mf_control_net net;
    mf_control_net_of_triangle(&net, job->mesh, skin->faces[f].vertices);
    mf_springs_add(&springs, &net, mf_simplex_is_thin(job->mesh, skin->faces[f].vertices, 3));
  }
  return mf_springs_release(&springs, error);
}

// Only the elements that are `pulling` relieve their strain, or all if that is null.
static mf_status carry_inwards(curving *job, const bool *pulling, mf_error *error) {
  const mf_mesh *mesh = job->mesh;
  mf_springs springs = {.offsets = &job->offsets};
  for (mf_global f = 0; f < job->skin.face_count; f++)
    mf_springs_hold(&springs, mesh->order, job->skin.faces[f].vertices, mesh->dimension);
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_global *vertices = mesh->elements[e].vertices;
    const bool pulls = pulling ? pulling[e] : may_be_curved(job, vertices, mesh->dimension + 1);
    if (!pulls && !mf_simplex_is_thin(mesh, vertices, mesh->dimension + 1))
      continue;
    mf_control_net net;
    mf_control_net_of_element(&net, mesh, e);
    mf_springs_add(&springs, &net, pulls);
  }
  return mf_springs_release(&springs, error);
}

// Those that leave their plane or line; a flat face with a curved rim does not count.
static mf_global count_curved_faces(const curving *job) {
  const mf_mesh *mesh = job->mesh;
  mf_global count = 0;
  for (const mf_skin_face *face = job->skin.faces; face < job->skin.faces + job->skin.face_count;
       face++) {
    const mf_powers inside = mesh->dimension == 3 ? (mf_powers){{1, 1, 1}} : (mf_powers){{2, 1}};
    double offset[3];
    mf_offsets_get(&job->offsets, mf_control_point(face->vertices, inside), offset);
    const double off_plane = fabs(mf_dot3(offset, face->normal));
    count += mesh->dimension == 3 ? off_plane > 1e-3 * mf_norm3(offset) : !mf_is_zero3(offset);
  }
  return count;
}

static mf_status curve_edges(curving *job, mf_error *error) {
  const mf_mesh *mesh = job->mesh;
  if (mesh->dimension == 3)
    MF_TRY(mf_skin_find_patches(&job->skin, job->feature_angle, &job->pool, error));
  MF_TRY(curve_lines(job, error));
  return mesh->dimension == 3 ? curve_patches(job, error) : MF_OK;
}

static mf_status recover(curving *job, mf_mesh *mesh, mf_curve_report *report, mf_error *error) {
  MF_TRY(curve_edges(job, error));
  if (job->offsets.table.count == 0 && !job->offsets.failed)
    return MF_OK;
  job->curved_at = MF_ALLOCATE(&job->pool, bool, mesh->vertex_count);
  if (job->pool.failed)
    return mf_error_no_memory(error, "the curved boundary");
  mesh->order = 3;
  fill_triangles(job);
  if (mesh->dimension == 3) {
    MF_TRY(carry_along_skin(job, error));
    fill_triangles(job);
  }
  report->curved_faces = count_curved_faces(job);
  MF_TRY(carry_inwards(job, NULL, error));
  fill_triangles(job);
  return mf_mesh_ease(mesh, &job->offsets, NULL, &report->eased_count, error);
}

static mf_status untangle(curving *job, mf_mesh *mesh, mf_curve_report *report, mf_error *error) {
  bool *inverted = MF_ALLOCATE(&job->pool, bool, mesh->element_count);
  if (job->pool.failed)
    return mf_error_no_memory(error, "the curved elements");
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    inverted[e] = simplex.offsets && mf_simplex_check(&simplex) != MF_SOUND;
    report->inverted_count += inverted[e];
  }
  if (report->inverted_count == 0)
    return MF_OK;
  job->offsets = mf_offsets_of(mesh);
  MF_TRY(carry_inwards(job, inverted, error));
  return mf_mesh_ease(mesh, &job->offsets, inverted, &report->eased_count, error);
}

static mf_status start(curving *job, const mf_mesh *mesh, const mf_curve_options *options,
                       mf_error *error) {
  *job =
      (curving){.mesh = mesh, .feature_angle = angle_slack * options->feature_angle * M_PI / 180};
  return gather_skin(job, options, error);
}

static void clear(curving *job) {
  mf_offsets_clear(&job->offsets);
  mf_table_clear(&job->lines);
  mf_pool_clear(&job->pool);
}

mf_status mf_mesh_curve(mf_mesh *mesh, const mf_curve_options *options, mf_curve_report *report,
                        mf_error *error) {
  curving job;
  *report = (mf_curve_report){.was_curved = mesh->curve_count > 0};
  mf_status status = start(&job, mesh, options, error);
  if (status == MF_OK)
    status = (report->was_curved ? untangle : recover)(&job, mesh, report, error);
  clear(&job);
  return status;
}

mf_status mf_mesh_is_faceted(const mf_mesh *mesh, bool *faceted, mf_error *error) {
  curving job;
  mf_status status =
      start(&job, mesh, &(mf_curve_options){.feature_angle = MF_DEFAULT_FEATURE_ANGLE}, error);
  if (status == MF_OK && mesh->curve_count == 0)
    status = curve_edges(&job, error);
  *faceted = job.offsets.table.count > 0;
  clear(&job);
  return status;
}
