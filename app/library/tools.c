// The commands that need no deck and no MPI.
#include "app/library/numeric_locale.h"
#include "app/library/result.h"
#include "io/deck/starter.h"
#include "io/mesh/convert.h"
#include "io/mesh/info.h"
#include "io/report/report.h"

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

static mf_status write_starter(mf_mesh *mesh, const char *path, FILE *output, mf_error *error) {
  mf_starter_side_set *sets = MF_ALLOCATE(&mesh->pool, mf_starter_side_set, mesh->side_set_count);
  bool *taken = MF_ALLOCATE(&mesh->pool, bool, mesh->face_count);
  if (mesh->pool.failed)
    return mf_error_no_memory(error, "the side sets");
  mf_starter_mesh starter = {path, mesh->dimension, mesh->side_set_count, sets, false};
  for (int i = 0; i < mesh->side_set_count; i++)
    sets[i] = describe_set(mesh, &mesh->side_sets[i], taken);
  for (mf_global f = 0; f < mesh->face_count; f++)
    starter.has_unclaimed_faces |= mesh->faces[f].elements[1] < 0 && !taken[f];
  return mf_starter_write(&starter, output, error);
}

static mf_status pass_on(mf_status status, const mf_mesh_notes *taken, FILE *notes) {
  if (status == MF_OK && notes)
    fputs(taken->text, notes);
  return status;
}

static mf_status read_mesh(const char *path, FILE *notes, mf_mesh **mesh, mf_error *error) {
  mf_mesh_notes taken = {""};
  return pass_on(mf_mesh_read(path, NULL, mesh, &taken, error), &taken, notes);
}

mf_result mf_tool_describe_mesh(const char *mesh, bool json, FILE *output, FILE *notes,
                                mf_message *message) {
  MF_USE_C_LOCALE();
  if (!mesh || !output)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_mesh *found = NULL;
  const mf_status status = read_mesh(mesh, notes, &found, &error);
  if (status == MF_OK)
    (json ? mf_mesh_print_json : mf_mesh_print_info)(found, output);
  mf_mesh_destroy(found);
  return mf_result_of(status, &error, message);
}

mf_result mf_tool_convert_mesh(const char *mesh, const char *exodus, FILE *notes,
                               mf_message *message) {
  MF_USE_C_LOCALE();
  if (!mesh || !exodus)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_mesh_notes taken = {""};
  return mf_result_of(pass_on(mf_mesh_convert(mesh, exodus, &taken, &error), &taken, notes), &error,
                      message);
}

mf_result mf_tool_draft_deck(const char *mesh, FILE *output, FILE *notes, mf_message *message) {
  MF_USE_C_LOCALE();
  if (!mesh || !output)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_mesh *found = NULL;
  mf_status status = read_mesh(mesh, notes, &found, &error);
  if (status == MF_OK)
    status = write_starter(found, mesh, output, &error);
  mf_mesh_destroy(found);
  return mf_result_of(status, &error, message);
}

mf_result mf_tool_write_report(const char *directory, mf_message *message) {
  MF_USE_C_LOCALE();
  if (!directory)
    return mf_result_of_null(__func__, message);
  mf_error error;
  return mf_result_of(mf_report_write(directory, MF_VERSION, &error), &error, message);
}
