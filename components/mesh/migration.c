// Each element goes to its new rank, and as a ghost to those of its neighbours, in a letter that
// holds all that is known of it. A rank then builds its part from its letters alone.
#include <stdlib.h>
#include <string.h>

#include "components/base/mail.h"
#include "components/mesh/part.h"
#include "components/mesh/simplex.h"

static const char subject[] = "a part of the mesh";

// All indices in letters are those of the whole mesh.
typedef struct {
  mf_global index, image;
  double position[3];
} vertex_letter;

typedef struct {
  mf_global index;
  int which;    // of the face's two elements this one is
  int rotation; // or -1
  int corners[3], condition;
} face_letter;

// The offsets of a curved element follow it.
typedef struct {
  mf_global index;
  int64_t id;
  int owner, block, region;
  bool is_curved;
  vertex_letter vertices[4];
  face_letter faces[4];
} element_letter;

typedef struct {
  mf_global place, element;
  int surface, side;
  mf_surface_link link;
} side_letter;

// A corner or a side of an element here, with the index of its vertex or face.
typedef struct {
  mf_global index;
  int element, corner;
} mention;

typedef struct {
  mf_global order; // own elements come first, and then the ghosts rank after rank
  const element_letter *letter;
} arrival;

typedef struct {
  mf_pool scratch;
  const mf_part *old;
  const int *destinations;
  mf_part *part;
  arrival *arrivals; // [element]
  mention *mentions;
} migration;

static size_t offset_bytes(const mf_mesh *mesh) {
  return mf_bernstein_count(mesh->dimension, mesh->order) * sizeof *mesh->offsets;
}

static face_letter describe_face(const mf_part *part, mf_mesh_side side) {
  const mf_global f = mf_mesh_face_of(part->mesh, side);
  const mf_mesh_face *face = &part->mesh->faces[f];
  return (face_letter){.index = part->faces[f],
                       .which = face->elements[0] != side.element || face->sides[0] != side.side,
                       .rotation = face->rotation ? (int)(face->rotation - part->rotations) : -1,
                       .corners = {face->corners[0], face->corners[1], face->corners[2]},
                       .condition = part->conditions[f]};
}

static void write_element(const migration *job, int e, int rank, mf_outbox *outbox) {
  const mf_part *part = job->old;
  const mf_mesh *mesh = part->mesh;
  const mf_mesh_element *element = &mesh->elements[e];
  const size_t curve_bytes = element->curve >= 0 ? offset_bytes(mesh) : 0;
  element_letter *letter = mf_outbox_add(outbox, rank, sizeof *letter + curve_bytes);
  if (!letter)
    return;
  *letter = (element_letter){part->elements[e], element->id,      job->destinations[e],
                             element->block,    part->regions[e], .is_curved = curve_bytes > 0};
  for (int c = 0; c <= mesh->dimension; c++) {
    const mf_global v = element->vertices[c];
    const double *x = mesh->vertices[v];
    letter->vertices[c] = (vertex_letter){part->vertices[v], part->images[v], {x[0], x[1], x[2]}};
    letter->faces[c] = describe_face(part, (mf_mesh_side){e, c});
  }
  if (letter->is_curved)
    memcpy(letter + 1, mf_mesh_simplex(mesh, e).offsets, curve_bytes);
}

static void write_elements(void *context, mf_outbox *outbox) {
  const migration *job = context;
  const mf_mesh *mesh = job->old->mesh;
  for (int e = 0; e < mesh->element_count; e++) {
    mf_global ranks[5] = {job->destinations[e]};
    size_t count = 1;
    for (int s = 0; s <= mesh->dimension; s++) {
      const mf_global other = mf_mesh_other_side(mesh, (mf_mesh_side){e, s}).element;
      if (other >= 0 && job->destinations[other] != ranks[0])
        ranks[count++] = job->destinations[other];
    }
    for (count = mf_indices_sort(ranks, count); count > 0; count--)
      write_element(job, e, (int)ranks[count - 1], outbox);
  }
}

static void write_sides(void *context, mf_outbox *outbox) {
  const migration *job = context;
  const mf_part *part = job->old;
  for (int s = 0; s < part->mesh->side_set_count + part->whole.surface_count; s++) {
    const mf_surface *surface = &part->side_sets[s];
    for (mf_global i = 0; i < surface->count; i++) {
      const mf_mesh_side side = surface->sides[i];
      side_letter *letter = mf_outbox_add(outbox, job->destinations[side.element], sizeof *letter);
      if (letter)
        *letter = (side_letter){surface->places[i], part->elements[side.element], s, side.side,
                                surface->links ? surface->links[i] : (mf_surface_link){0}};
    }
  }
}

static const char *copy_name(mf_mesh *mesh, const char *name) {
  return mf_pool_copy_string(&mesh->pool, name ? name : "");
}

// All that does not depend on which elements it has. Null if there is no memory.
static mf_part *create_like(const mf_part *old) {
  const mf_mesh *like = old->mesh;
  mf_mesh *mesh = mf_pool_create_owner(sizeof *mesh);
  if (!mesh)
    return NULL;
  mf_pool *pool = &mesh->pool;
  mesh->dimension = like->dimension;
  mesh->order = like->order;
  mesh->precision = like->precision;
  mesh->blocks = MF_ALLOCATE(pool, mf_block, mesh->block_count = like->block_count);
  mesh->side_sets = MF_ALLOCATE(pool, mf_side_set, mesh->side_set_count = like->side_set_count);
  mf_rotation *rotations = MF_ALLOCATE(pool, mf_rotation, old->whole.rotation_count);
  mf_surface *sets = MF_ALLOCATE(pool, mf_surface, mesh->side_set_count + old->whole.surface_count);
  mf_part *part = MF_ALLOCATE(pool, mf_part, 1);
  if (pool->failed) {
    mf_mesh_destroy(mesh);
    return NULL;
  }
  for (int b = 0; b < mesh->block_count; b++)
    mesh->blocks[b] = (mf_block){like->blocks[b].id, copy_name(mesh, like->blocks[b].name)};
  for (int s = 0; s < mesh->side_set_count; s++)
    mesh->side_sets[s] =
        (mf_side_set){like->side_sets[s].id, .name = copy_name(mesh, like->side_sets[s].name)};
  *part = (mf_part){mesh,
                    old->comm,
                    old->whole,
                    .rotations = rotations,
                    .side_sets = sets,
                    .surfaces = sets + mesh->side_set_count};
  memcpy(rotations, old->rotations, old->whole.rotation_count * sizeof *rotations);
  return part;
}

static void sort_arrivals(migration *job, mf_inbox inbox) {
  mf_part *part = job->part;
  mf_mesh *mesh = part->mesh;
  for (const element_letter *letter; (letter = mf_inbox_take(&inbox, sizeof *letter));) {
    const bool is_ghost = letter->owner != part->comm->rank;
    const mf_global group = is_ghost ? 1 + letter->owner : 0;
    job->arrivals[mf_part_size(part)] =
        (arrival){group * part->whole.element_count + letter->index, letter};
    part->ghost_count += is_ghost;
    mesh->element_count += !is_ghost;
    mesh->curve_count += letter->is_curved;
    mf_inbox_take(&inbox, letter->is_curved ? offset_bytes(mesh) : 0);
  }
  qsort(job->arrivals, mf_part_size(part), sizeof *job->arrivals, mf_index_compare);
}

static void build_elements(const migration *job) {
  mf_part *part = job->part;
  mf_mesh *mesh = part->mesh;
  const int count = mf_part_size(part);
  mesh->elements = MF_ALLOCATE(&mesh->pool, mf_mesh_element, count);
  mesh->offsets = mf_pool_allocate(&mesh->pool, mesh->curve_count, offset_bytes(mesh));
  part->elements = MF_ALLOCATE(&mesh->pool, mf_global, count);
  part->owners = MF_ALLOCATE(&mesh->pool, int, count);
  part->regions = MF_ALLOCATE(&mesh->pool, int, count);
  for (int e = 0, curves = 0; e < count && !mesh->pool.failed; e++) {
    const element_letter *letter = job->arrivals[e].letter;
    mesh->elements[e] = (mf_mesh_element){{-1, -1, -1, -1},
                                          {-1, -1, -1, -1},
                                          letter->is_curved ? curves : -1,
                                          letter->id,
                                          letter->block};
    part->elements[e] = letter->index;
    part->owners[e] = letter->owner;
    part->regions[e] = letter->region;
    if (letter->is_curved)
      memcpy((char *)mesh->offsets + curves++ * offset_bytes(mesh), letter + 1, offset_bytes(mesh));
  }
}

// Sorts the mentions of vertices or of faces, and drops those of faces that only ghosts have.
// Returns how many are left, and counts the things that they mention.
static size_t list_mentions(const migration *job, bool of_faces, mf_global *things) {
  const mf_mesh *mesh = job->part->mesh;
  mention *all = job->mentions;
  size_t count = 0, kept = 0;
  for (int e = 0; e < mf_part_size(job->part); e++)
    for (int c = 0; c <= mesh->dimension; c++) {
      const element_letter *letter = job->arrivals[e].letter;
      all[count++] = (mention){of_faces ? letter->faces[c].index : letter->vertices[c].index, e, c};
    }
  qsort(all, count, sizeof *all, mf_index_compare);
  for (size_t first = 0, end = 0; first < count; first = end) {
    bool is_needed = !of_faces;
    for (; end < count && all[end].index == all[first].index; end++)
      is_needed |= all[end].element < mesh->element_count;
    *things += is_needed;
    for (size_t i = first; is_needed && i < end; i++)
      all[kept++] = all[i];
  }
  return kept;
}

static void build_vertices(const migration *job) {
  mf_part *part = job->part;
  mf_mesh *mesh = part->mesh;
  const size_t count = list_mentions(job, false, &mesh->vertex_count);
  mesh->vertices = mf_pool_allocate(&mesh->pool, mesh->vertex_count, sizeof *mesh->vertices);
  part->vertices = MF_ALLOCATE(&mesh->pool, mf_global, mesh->vertex_count);
  part->images = MF_ALLOCATE(&mesh->pool, mf_global, mesh->vertex_count);
  mf_global v = -1;
  for (const mention *at = job->mentions; at < job->mentions + count && !mesh->pool.failed; at++) {
    if (v < 0 || at->index != part->vertices[v]) {
      const vertex_letter *letter = &job->arrivals[at->element].letter->vertices[at->corner];
      part->vertices[++v] = letter->index;
      part->images[v] = letter->image;
      memcpy(mesh->vertices[v], letter->position, sizeof letter->position);
    }
    mesh->elements[at->element].vertices[at->corner] = v;
  }
}

static void build_faces(const migration *job) {
  mf_part *part = job->part;
  mf_mesh *mesh = part->mesh;
  const size_t count = list_mentions(job, true, &mesh->face_count);
  mesh->faces = MF_ALLOCATE(&mesh->pool, mf_mesh_face, mesh->face_count);
  part->faces = MF_ALLOCATE(&mesh->pool, mf_global, mesh->face_count);
  part->conditions = MF_ALLOCATE(&mesh->pool, int, mesh->face_count);
  mf_global f = -1;
  for (const mention *at = job->mentions; at < job->mentions + count && !mesh->pool.failed; at++) {
    const face_letter *letter = &job->arrivals[at->element].letter->faces[at->corner];
    if (f < 0 || at->index != part->faces[f]) {
      part->faces[++f] = letter->index;
      part->conditions[f] = letter->condition;
      mesh->faces[f] = (mf_mesh_face){
          .elements = {-1, -1},
          .corners = {letter->corners[0], letter->corners[1], letter->corners[2]},
          .rotation = letter->rotation < 0 ? NULL : &part->rotations[letter->rotation]};
    }
    mesh->faces[f].elements[letter->which] = at->element;
    mesh->faces[f].sides[letter->which] = at->corner;
    mesh->elements[at->element].faces[at->corner] = f;
  }
}

// The elements that face a neighbour's ghosts are its ghosts in turn, and in the same order.
static void list_facing(const mf_part *part, mf_part_neighbour *other, mf_global *facing) {
  mf_mesh *mesh = part->mesh;
  size_t count = 0;
  for (int e = other->first_ghost; e < other->first_ghost + other->ghost_count; e++)
    for (int s = 0; s <= mesh->dimension; s++)
      if (mesh->elements[e].faces[s] >= 0)
        facing[count++] = mf_mesh_other_side(mesh, (mf_mesh_side){e, s}).element;
  other->count = (int)mf_indices_sort(facing, count);
  other->elements = MF_ALLOCATE(&mesh->pool, int, other->count);
  for (int i = 0; other->elements && i < other->count; i++)
    other->elements[i] = (int)facing[i];
}

static void find_neighbours(migration *job) {
  mf_part *part = job->part;
  mf_pool *pool = &part->mesh->pool;
  const int most = part->ghost_count < part->comm->size ? part->ghost_count : part->comm->size;
  mf_global *facing = MF_ALLOCATE(&job->scratch, mf_global, 4 * (size_t)part->ghost_count);
  part->neighbours = MF_ALLOCATE(pool, mf_part_neighbour, most);
  pool->failed |= !facing;
  if (pool->failed)
    return;
  for (int e = (int)part->mesh->element_count; e < mf_part_size(part); e++) {
    if (part->neighbour_count == 0 || part->owners[e] != part->owners[e - 1])
      part->neighbours[part->neighbour_count++] =
          (mf_part_neighbour){part->owners[e], .first_ghost = e};
    part->neighbours[part->neighbour_count - 1].ghost_count++;
  }
  size_t sent = 0;
  for (int n = 0; n < part->neighbour_count; n++) {
    list_facing(part, &part->neighbours[n], facing);
    sent += part->neighbours[n].count;
  }
  part->buffer = mf_pool_allocate(pool, sent, MF_PART_MOST_BYTES);
}

static void build_surfaces(const migration *job, mf_inbox inbox) {
  mf_part *part = job->part;
  mf_mesh *mesh = part->mesh;
  side_letter *letters = (side_letter *)inbox.next;
  const size_t count = mf_inbox_count(&inbox, sizeof *letters);
  qsort(letters, count, sizeof *letters, mf_index_compare);
  for (size_t i = 0; i < count; i++)
    part->side_sets[letters[i].surface].count++;
  for (int s = 0; s < mesh->side_set_count + part->whole.surface_count; s++) {
    mf_surface *surface = &part->side_sets[s];
    surface->whole_count = job->old->side_sets[s].whole_count;
    surface->sides = MF_ALLOCATE(&mesh->pool, mf_mesh_side, surface->count);
    surface->places = MF_ALLOCATE(&mesh->pool, mf_global, surface->count);
    if (s < mesh->side_set_count) {
      mesh->side_sets[s].count = surface->count;
      mesh->side_sets[s].sides = surface->sides;
    } else if (mesh->dimension == 2) {
      surface->links = MF_ALLOCATE(&mesh->pool, mf_surface_link, surface->count);
    }
    surface->count = 0;
  }
  for (const side_letter *at = letters; at < letters + count && !mesh->pool.failed; at++) {
    mf_surface *surface = &part->side_sets[at->surface];
    if (surface->links)
      surface->links[surface->count] = at->link;
    surface->places[surface->count] = at->place;
    surface->sides[surface->count++] = (mf_mesh_side){mf_part_find(part, at->element), at->side};
  }
}

static mf_status migrate(migration *job, mf_error *error) {
  const mf_comm *comm = job->old->comm;
  mf_inbox elements, sides;
  job->part = create_like(job->old);
  job->scratch.failed = !job->part;
  MF_TRY(mf_mail_exchange(comm, write_elements, job, &job->scratch, &elements, error));
  const size_t most = mf_inbox_count(&elements, sizeof(element_letter));
  job->arrivals = MF_ALLOCATE(&job->scratch, arrival, most);
  job->mentions = MF_ALLOCATE(&job->scratch, mention, 4 * most);
  MF_TRY(mf_mail_exchange(comm, write_sides, job, &job->scratch, &sides, error));
  if (!job->part) // which the exchanges have ruled out
    return MF_SYSTEM_ERROR;
  const mf_pool *pool = &job->part->mesh->pool;
  sort_arrivals(job, elements);
  build_elements(job);
  build_vertices(job);
  build_faces(job);
  find_neighbours(job);
  build_surfaces(job, sides);
  return mf_comm_check_pool(comm, pool, subject, error);
}

mf_status mf_part_migrate(const mf_part *part, int *destinations, mf_part **moved,
                          mf_error *error) {
  mf_part_update_ghosts(part, destinations, sizeof *destinations);
  migration job = {.old = part, .destinations = destinations};
  const mf_status status = migrate(&job, error);
  mf_pool_clear(&job.scratch);
  *moved = status == MF_OK ? job.part : NULL;
  if (status != MF_OK)
    mf_part_destroy(job.part);
  return status;
}
