#include "app/command/mesh_commands.h"

#include "io/deck/starter.h"
#include "io/mesh/convert.h"
#include "io/mesh/info.h"

static mf_starter_side_set describe_set(const mf_mesh *mesh, const mf_side_set *set, bool *taken) {
  mf_starter_side_set described = {set->id, set->name, set->count, true, false};
  for (mf_global i = 0; i < set->count; i++) {
    described.on_boundary &= mf_mesh_is_boundary(mesh, set->sides[i]);
    described.overlaps |= taken[mesh->elements[set->sides[i].element].faces[set->sides[i].side]];
  }
  for (mf_global i = 0; described.on_boundary && !described.overlaps && i < set->count; i++)
    taken[mesh->elements[set->sides[i].element].faces[set->sides[i].side]] = true;
  return described;
}

static mf_status write_starter(mf_mesh *mesh, const char *path, mf_error *error) {
  mf_starter_side_set *sets = MF_ALLOCATE(&mesh->pool, mf_starter_side_set, mesh->side_set_count);
  bool *taken = MF_ALLOCATE(&mesh->pool, bool, mesh->face_count);
  if (mesh->pool.failed)
    return mf_error_no_memory(error, "the side sets");
  mf_starter_mesh starter = {path, mesh->dimension, mesh->side_set_count, sets, false};
  for (int i = 0; i < mesh->side_set_count; i++)
    sets[i] = describe_set(mesh, &mesh->side_sets[i], taken);
  for (mf_global f = 0; f < mesh->face_count; f++)
    starter.has_unclaimed_faces |= mesh->faces[f].elements[1] < 0 && !taken[f];
  return mf_starter_write(&starter, stdout, error);
}

mf_status mf_mesh_command(const mf_arguments *arguments, mf_error *error) {
  const char *path = arguments->files[0];
  mf_mesh_notes notes = {""};
  mf_mesh *mesh = NULL;
  MF_TRY(arguments->command == MF_COMMAND_MESH_CONVERT
             ? mf_mesh_convert(path, arguments->files[1], &notes, error)
             : mf_mesh_read(path, NULL, &mesh, &notes, error));
  fputs(notes.text, stderr);
  mf_status status = MF_OK;
  if (!mesh)
    printf("wrote %s\n", arguments->files[1]);
  else if (arguments->command == MF_COMMAND_INIT)
    status = write_starter(mesh, path, error);
  else if (arguments->json)
    mf_mesh_print_json(mesh, stdout);
  else
    mf_mesh_print_info(mesh, stdout);
  mf_mesh_destroy(mesh);
  return status;
}
