// The commands that need no deck and no MPI.
#include "adapters/runtime.h"
#include "app/case/starter.h"
#include "app/library/numeric_locale.h"
#include "app/library/result.h"
#include "io/mesh/convert.h"
#include "io/mesh/info.h"
#include "io/report/report.h"

static mf_status pass_on(mf_status status, const mf_mesh_notes *taken, FILE *notes) {
  if (status == MF_OK && notes)
    fputs(taken->text, notes);
  return status;
}

mf_result mf_tool_describe_mesh(const char *mesh, bool json, FILE *output, FILE *notes,
                                mf_message *message) {
  MF_USE_C_LOCALE();
  if (!mesh || !output)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_mesh *found = NULL;
  mf_mesh_notes taken = {0};
  const mf_status status = pass_on(mf_mesh_read(mesh, NULL, &found, &taken, &error), &taken, notes);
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
  mf_mesh_notes taken = {0};
  return mf_result_of(pass_on(mf_mesh_convert(mesh, exodus, &taken, &error), &taken, notes), &error,
                      message);
}

// A structured grid of two planes is meant for a 2-D flow.
static mf_status read_for_deck(mf_starter_mesh *starter, FILE *notes, mf_mesh **mesh,
                               mf_error *error) {
  mf_mesh_notes taken = {0};
  MF_TRY(mf_mesh_read(starter->path, NULL, mesh, &taken, error));
  starter->flattened = taken.structured && taken.one_cell_thick;
  if (starter->flattened) {
    mf_mesh_destroy(*mesh);
    MF_TRY(mf_mesh_read(starter->path, &(mf_mesh_options){.dimension = 2}, mesh, &taken, error));
  }
  starter->one_cell_thick = taken.one_cell_thick;
  starter->coarsenings = taken.coarsenings;
  return pass_on(MF_OK, &taken, notes);
}

mf_result mf_tool_draft_deck(const char *mesh, FILE *output, FILE *notes, mf_message *message) {
  MF_USE_C_LOCALE();
  if (!mesh || !output)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_mesh *found = NULL;
  mf_starter_mesh starter = {.path = mesh};
  mf_status status = read_for_deck(&starter, notes, &found, &error);
  if (status == MF_OK)
    status = mf_starter_describe(found, (double)mf_runtime_available_bytes(mf_comm_serial()),
                                 &starter, &error);
  if (status == MF_OK)
    status = mf_starter_write(&starter, output, notes, &error);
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
