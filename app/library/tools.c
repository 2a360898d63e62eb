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
  mf_starter_mesh starter = {.path = mesh};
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
