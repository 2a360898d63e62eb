#include "components/mesh/thin_walls.h"

#include <stdlib.h>
#include <string.h>

static bool has_bit(const unsigned char *bits, mf_mesh_side side) {
  return bits[side.element] & 1 << side.side;
}

// 0, 1 or 2. A boundary face has none.
static int count_wall_sides(const mf_mesh *mesh, const unsigned char *walls, mf_global f) {
  const mf_mesh_face *face = &mesh->faces[f];
  int count = 0;
  for (int i = 0; face->elements[1] >= 0 && i < 2; i++)
    count += has_bit(walls, (mf_mesh_side){face->elements[i], face->sides[i]});
  return count;
}

// `listed` is 0 for each element, and is left so.
static void add_other_sides(mf_mesh *mesh, const unsigned char *walls, unsigned char *listed,
                            mf_side_set *set) {
  const mf_side_set given = *set;
  for (mf_global i = 0; i < given.count; i++)
    listed[given.sides[i].element] |= 1 << given.sides[i].side;
  for (mf_global i = 0; i < given.count; i++) {
    if (count_wall_sides(mesh, walls, mf_mesh_face_of(mesh, given.sides[i])) != 1 ||
        has_bit(listed, mf_mesh_other_side(mesh, given.sides[i])))
      continue;
    if (set->count == given.count) {
      mf_mesh_side *room = MF_ALLOCATE(&mesh->pool, mf_mesh_side, 2 * given.count);
      if (!room)
        break;
      set->sides = memcpy(room, given.sides, given.count * sizeof *room);
    }
    set->sides[set->count++] = mf_mesh_other_side(mesh, given.sides[i]);
  }
  for (mf_global i = 0; i < given.count; i++)
    listed[given.sides[i].element] = 0;
}

// `faces` has room for the new ones, which come last.
static void part_faces(mf_mesh *mesh, const unsigned char *walls, mf_mesh_face *faces) {
  const mf_global count = mesh->face_count;
  for (mf_global f = 0; f < count; f++) {
    const mf_mesh_face face = faces[f] = mesh->faces[f];
    for (int i = 0; count_wall_sides(mesh, walls, f) > 0 && i < 2; i++) {
      const mf_global index = i == 0 ? f : mesh->face_count++;
      faces[index] = (mf_mesh_face){{face.elements[i], -1}, {face.sides[i], -1}, {0, 1, 2}, NULL};
      mesh->elements[face.elements[i]].faces[face.sides[i]] = index;
    }
  }
  mesh->faces = faces;
}

mf_status mf_mesh_cut_open(mf_mesh *mesh, const unsigned char *walls, mf_error *error) {
  mf_global count = 0;
  for (mf_global f = 0; f < mesh->face_count; f++)
    count += count_wall_sides(mesh, walls, f) > 0;
  if (count == 0)
    return MF_OK;
  mf_mesh_face *faces = MF_ALLOCATE(&mesh->pool, mf_mesh_face, mesh->face_count + count);
  unsigned char *listed = calloc(mesh->element_count, sizeof *listed);
  for (int set = 0; listed && set < mesh->side_set_count; set++)
    add_other_sides(mesh, walls, listed, &mesh->side_sets[set]);
  const bool fits = listed && !mesh->pool.failed;
  if (fits)
    part_faces(mesh, walls, faces);
  free(listed);
  return fits ? MF_OK : mf_error_no_memory(error, "the walls inside the domain");
}
