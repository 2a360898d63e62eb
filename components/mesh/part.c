#include "components/mesh/part.h"

#include <string.h>

#include "components/mesh/groups.h"
#include "components/mesh/regions.h"

static const char subject[] = "the mesh";

static mf_global *count_up(mf_pool *pool, mf_global count) {
  mf_global *indices = MF_ALLOCATE(pool, mf_global, count);
  for (mf_global i = 0; indices && i < count; i++)
    indices[i] = i;
  return indices;
}

static void find_images(mf_part *part) {
  mf_mesh *mesh = part->mesh;
  int *groups = MF_ALLOCATE(&mesh->pool, int, mesh->vertex_count);
  part->images = MF_ALLOCATE(&mesh->pool, mf_global, mesh->vertex_count);
  if (mesh->pool.failed)
    return;
  mf_groups_start(groups, (int)mesh->vertex_count);
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++) {
    mf_global corners[2][3];
    for (int i = 0; i < 2 && face->elements[1] >= 0; i++)
      mf_mesh_side_vertices(mesh, (mf_mesh_side){face->elements[i], face->sides[i]}, corners[i]);
    for (int c = 0; c < mesh->dimension && face->elements[1] >= 0; c++)
      mf_groups_unite(groups, (int)corners[0][face->corners[c]], (int)corners[1][c]);
  }
  for (int v = 0; v < mesh->vertex_count; v++)
    part->images[v] = mf_groups_first(groups, v);
}

// Moves the faces' rotations into one array, whose places mean the same on every rank. Each comes
// from two side sets.
static void collect_rotations(mf_part *part) {
  mf_mesh *mesh = part->mesh;
  const mf_rotation **known = MF_ALLOCATE(&mesh->pool, const mf_rotation *, mesh->side_set_count);
  part->rotations = MF_ALLOCATE(&mesh->pool, mf_rotation, mesh->side_set_count);
  for (mf_global f = 0; f < mesh->face_count && !mesh->pool.failed; f++) {
    const mf_rotation **own = &mesh->faces[f].rotation;
    if (!*own)
      continue;
    int place = 0;
    while (known[place] && known[place] != *own)
      place++;
    part->whole.rotation_count += !known[place];
    known[place] = *own;
    part->rotations[place] = **own;
    *own = &part->rotations[place];
  }
}

static void list_surfaces(mf_part *part, mf_whole_mesh given) {
  mf_mesh *mesh = part->mesh;
  const int sets = mesh->side_set_count;
  part->side_sets = MF_ALLOCATE(&mesh->pool, mf_surface, sets + part->whole.surface_count);
  if (!part->side_sets)
    return;
  part->surfaces = part->side_sets + sets;
  for (int i = 0; i < sets + part->whole.surface_count; i++) {
    mf_surface *surface = &part->side_sets[i];
    if (i < sets)
      *surface = (mf_surface){.count = mesh->side_sets[i].count, .sides = mesh->side_sets[i].sides};
    else if (given.surfaces)
      *surface = given.surfaces[i - sets];
    surface->places = count_up(&mesh->pool, surface->count);
  }
}

// Null if the pool fails.
static mf_part *wrap(const mf_comm *comm, mf_mesh *mesh, mf_whole_mesh given) {
  mf_pool *pool = &mesh->pool;
  mf_part *part = MF_ALLOCATE(pool, mf_part, 1);
  if (!part)
    return NULL;
  *part = (mf_part){.mesh = mesh,
                    .comm = comm,
                    .whole = {mesh->element_count, mesh->face_count, mesh->vertex_count,
                              mesh->curve_count, .surface_count = given.surface_count},
                    .elements = count_up(pool, mesh->element_count),
                    .faces = count_up(pool, mesh->face_count),
                    .vertices = count_up(pool, mesh->vertex_count),
                    .owners = MF_ALLOCATE(pool, int, mesh->element_count),
                    .regions = MF_ALLOCATE(pool, int, mesh->element_count),
                    .conditions = given.conditions};
  if (pool->failed)
    return NULL;
  part->whole.region_count = mf_mesh_find_regions(mesh, part->regions);
  if (mesh->vertex_count > 0) {
    memcpy(part->whole.origin, mesh->vertices[0], sizeof part->whole.origin);
    part->whole.fingerprint = mf_mesh_fingerprint(mesh);
  }
  find_images(part);
  collect_rotations(part);
  list_surfaces(part, given);
  return pool->failed ? NULL : part;
}

// A mesh like the reader's, without elements. Null if there is no memory.
static mf_mesh *create_empty(const mf_mesh *readers) {
  mf_mesh *mesh = mf_pool_create_owner(sizeof *mesh);
  if (!mesh)
    return NULL;
  mesh->dimension = readers->dimension;
  mesh->order = readers->order;
  mesh->precision = readers->precision;
  mesh->side_set_count = readers->side_set_count;
  mesh->block_count = readers->block_count;
  mesh->side_sets = MF_ALLOCATE(&mesh->pool, mf_side_set, mesh->side_set_count);
  mesh->blocks = MF_ALLOCATE(&mesh->pool, mf_block, mesh->block_count);
  mesh->faces = MF_ALLOCATE(&mesh->pool, mf_mesh_face, 0);
  return mesh;
}

mf_status mf_part_create(const mf_comm *comm, mf_whole_mesh given, mf_part **part,
                         mf_error *error) {
  mf_mesh readers = given.mesh ? *given.mesh : (mf_mesh){0};
  comm->broadcast(comm, MF_READER, &readers, sizeof readers);
  comm->broadcast(comm, MF_READER, &given.surface_count, sizeof given.surface_count);
  mf_mesh *mesh = given.mesh ? given.mesh : create_empty(&readers);
  mf_part *made = mesh && !mesh->pool.failed ? wrap(comm, mesh, given) : NULL;
  *part = NULL;
  if (mf_comm_agree(comm, made ? MF_OK : mf_error_no_memory(error, subject), error) != MF_OK ||
      !made) {
    mf_mesh_destroy(mesh);
    return MF_SYSTEM_ERROR;
  }
  comm->broadcast(comm, MF_READER, &made->whole, sizeof made->whole);
  comm->broadcast(comm, MF_READER, made->rotations,
                  made->whole.rotation_count * sizeof *made->rotations);
  for (int i = 0; i < mesh->side_set_count + given.surface_count; i++) {
    made->side_sets[i].whole_count = made->side_sets[i].count;
    comm->broadcast(comm, MF_READER, &made->side_sets[i].whole_count, sizeof(mf_global));
  }
  *part = made;
  return MF_OK;
}

void mf_part_destroy(mf_part *part) {
  if (part)
    mf_mesh_destroy(part->mesh);
}

void mf_part_update_ghosts(const mf_part *part, void *values, size_t size) {
  const mf_comm *comm = part->comm;
  char *all = values, *sent = part->buffer;
  for (int n = 0; n < part->neighbour_count; n++) {
    const mf_part_neighbour *other = &part->neighbours[n];
    for (int i = 0; i < other->count; i++)
      memcpy(sent + i * size, all + other->elements[i] * size, size);
    comm->receive(comm, other->rank, all + other->first_ghost * size, other->ghost_count * size);
    comm->send(comm, other->rank, sent, other->count * size);
    sent += other->count * size;
  }
  comm->wait(comm);
}

void mf_part_add_to_owners(const mf_part *part, double *values) {
  const mf_comm *comm = part->comm;
  double *received = part->buffer;
  for (int n = 0; n < part->neighbour_count; n++) {
    const mf_part_neighbour *other = &part->neighbours[n];
    comm->receive(comm, other->rank, received, other->count * sizeof *values);
    comm->send(comm, other->rank, values + other->first_ghost, other->ghost_count * sizeof *values);
    received += other->count;
  }
  comm->wait(comm);
  received = part->buffer;
  for (int n = 0; n < part->neighbour_count; n++)
    for (int i = 0; i < part->neighbours[n].count; i++)
      values[part->neighbours[n].elements[i]] += *received++;
}

mf_status mf_part_pass(const mf_part *from, const int *values, const mf_part *to, int *found,
                       mf_error *error) {
  if (from->comm->size == 1) {
    memcpy(found, values, mf_part_size(to) * sizeof *found);
    return MF_OK;
  }
  return mf_spread_pass(mf_part_holdings(from), values, sizeof *values,
                        (mf_indices){mf_part_size(to), to->elements}, found, error);
}

mf_status mf_part_deal_out(const mf_part *part, mf_part **moved, mf_error *error) {
  mf_pool pool = {0};
  int *destinations = MF_ALLOCATE(&pool, int, mf_part_size(part));
  for (int e = 0; destinations && e < part->mesh->element_count; e++)
    destinations[e] = (int)(part->elements[e] * part->comm->size / part->whole.element_count);
  mf_status status = mf_comm_check_pool(part->comm, &pool, subject, error);
  if (status == MF_OK)
    status = mf_part_migrate(part, destinations, moved, error);
  mf_pool_clear(&pool);
  return status;
}
