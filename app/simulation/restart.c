#include "app/simulation/restart.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "app/case/deck_functions.h"
#include "app/simulation/handover.h"
#include "io/output/directory.h"
#include "io/output/file.h"

static void pack_record(void *context, mf_global element, double *values) {
  mf_record_pack(*(const mf_simulation **)context, element, values);
}

// Of the scalar that holds a variable's place in the records.
typedef struct {
  char text[48];
} scalar_name;

static scalar_name name_of(mf_variable variable) {
  scalar_name name;
  snprintf(name.text, sizeof name.text, "variable.%s", mf_variables[variable].name);
  return name;
}

mf_status mf_restart_save(const mf_simulation *simulation, const char *path,
                          mf_fields_written fields, mf_error *error) {
  const mf_layout *layout = &simulation->space->layout;
  const mf_mesh *mesh = layout->mesh;
  const mf_scales scales = simulation->flow->problem.scales;
  const mf_progress progress = mf_progress_of(simulation);
  const mf_record_parts parts = mf_record_parts_of(simulation);
  const mf_named_value fixed[] = {
      {"step", (double)progress.step},
      {"time", progress.time},
      {"series", fields.series},
      {"fields", (double)fields.count},
      {"fields_step", (double)fields.last_step},
      {"fields_show_viscosity", fields.show_viscosity},
      {"shock_capturing", progress.shock_capturing},
      {"residual", progress.residual},
      {"density", scales.density},
      {"sound_speed", scales.sound_speed},
      {"flow_speed", scales.flow_speed},
      {"first_residual", progress.first_residual},
      {"courant", progress.courant},
      {"last_motion", progress.last_motion},
      {"next_step", progress.next_step},
      {"step_error", progress.step_error},
      {"cycle", progress.cycle},
      {"adapted_step", (double)progress.adapted_step},
      {"has_derivative", parts.derivative},
      {"equations", progress.equations},
      {"deck", mf_deck_results_checksum(simulation->flow->deck)},
      {"done", mf_simulation_is_done(simulation)},
      {"average_from", progress.average_from},
      {"average_duration", progress.average_duration},
  };
  enum { fixed_count = sizeof fixed / sizeof *fixed };
  mf_named_value scalars[fixed_count + MF_MAX_VARIABLES];
  scalar_name names[MF_MAX_VARIABLES];
  memcpy(scalars, fixed, sizeof fixed);
  for (int v = 0; v < layout->model.count; v++) {
    names[v] = name_of(layout->model.variables[v]);
    scalars[fixed_count + v] = (mf_named_value){names[v].text, v};
  }
  mf_pool pool = {0};
  mf_checkpoint_element *elements = MF_ALLOCATE(&pool, mf_checkpoint_element, mesh->element_count);
  for (mf_global e = 0; elements && e < mesh->element_count; e++) {
    const mf_kind kind = mf_layout_kind(layout, e);
    elements[e].subdivisions = kind.subdivisions;
    memcpy(elements[e].side_subdivisions, kind.side_subdivisions, sizeof kind.side_subdivisions);
    elements[e].value_count = mf_record_size(kind, parts);
  }
  const mf_checkpoint_options options = {path,
                                         mf_part_holdings(layout->part),
                                         {layout->part->whole.fingerprint, mesh->dimension,
                                          layout->degree, layout->part->whole.element_count,
                                          elements, fixed_count + layout->model.count, scalars},
                                         MF_VERSION,
                                         simulation->flow->deck->resolved};
  mf_status status = mf_comm_agree(
      simulation->comm, elements ? MF_OK : mf_error_no_memory(error, "the checkpoint"), error);
  if (status == MF_OK)
    status = mf_checkpoint_write(&options, (mf_element_source){&simulation, pack_record}, error);
  mf_pool_clear(&pool);
  return status;
}

static mf_record_parts stored_parts(const mf_checkpoint *checkpoint) {
  return (mf_record_parts){mf_checkpoint_scalar(checkpoint, "has_derivative", 0) != 0,
                           mf_checkpoint_scalar(checkpoint, "average_duration", 0) > 0};
}

// A checkpoint that names none has those of laminar flow in 3-D. The count is 0 if the names
// make no model.
static mf_model stored_model(const mf_checkpoint *checkpoint) {
  mf_model model = {0};
  for (mf_variable variable = 0; variable < MF_MAX_VARIABLES; variable++)
    if (mf_checkpoint_scalar(checkpoint, name_of(variable).text, -1) == model.count)
      model.variables[model.count++] = variable;
  if (model.count == 0)
    return mf_model_of(3, false);
  const mf_model whole = mf_model_of(mf_checkpoint_describe(checkpoint)->dimension,
                                     mf_model_find(&model, MF_DENSITY_NU_TILDE) >= 0);
  return memcmp(&model, &whole, sizeof model) == 0 ? model : (mf_model){0};
}

static bool is_sound(const mf_checkpoint *checkpoint, const mf_layout *layout) {
  const mf_checkpoint_element *elements = mf_checkpoint_describe(checkpoint)->elements;
  const mf_record_parts parts = stored_parts(checkpoint);
  bool sound = layout->model.count > 0 && mf_checkpoint_scalar(checkpoint, "sound_speed", 0) > 0;
  for (mf_global e = 0; sound && e < layout->mesh->element_count; e++) {
    const mf_kind kind = mf_layout_kind(layout, e);
    sound = mf_kind_is_valid(kind) && elements[e].value_count == mf_record_size(kind, parts);
  }
  return mf_comm_all(layout->part->comm, sound);
}

static mf_status refuse(const mf_checkpoint *checkpoint, mf_error *error) {
  mf_error_set(error, MF_BAD_INPUT, "%s: the checkpoint is damaged: it holds no flow on this mesh",
               mf_checkpoint_path(checkpoint));
  return MF_BAD_INPUT;
}

// Selects the elements of a part. The subdivisions live in the pool.
static mf_status find_layout(mf_checkpoint *checkpoint, const mf_part *part, mf_pool *pool,
                             mf_layout *layout, mf_error *error) {
  const mf_checkpoint_contents *contents = mf_checkpoint_describe(checkpoint);
  if (contents->dimension != part->mesh->dimension ||
      contents->element_count != part->whole.element_count)
    return refuse(checkpoint, error);
  int *subdivisions = MF_ALLOCATE(pool, int, mf_part_size(part));
  MF_TRY(mf_comm_check_pool(part->comm, pool, "the checkpoint", error));
  MF_TRY(mf_checkpoint_select(checkpoint, (mf_indices){mf_part_size(part), part->elements}, error));
  for (int e = 0; e < mf_part_size(part); e++)
    subdivisions[e] = contents->elements[e].subdivisions;
  *layout = (mf_layout){part->mesh, part, stored_model(checkpoint), contents->degree, subdivisions};
  return is_sound(checkpoint, layout) ? MF_OK : refuse(checkpoint, error);
}

static mf_status open_for(const mf_part *part, const char *path, mf_checkpoint **checkpoint,
                          mf_error *error) {
  char file[4096];
  struct stat found;
  const bool is_directory = stat(path, &found) == 0 && S_ISDIR(found.st_mode);
  snprintf(file, sizeof file, "%s%s", path, is_directory ? "/" MF_CHECKPOINT_NAME : "");
  return mf_checkpoint_open(part->comm, file, part->whole.fingerprint, checkpoint, error);
}

mf_status mf_restart_open(mf_case *flow, const char *path, mf_checkpoint **checkpoint,
                          mf_error *error) {
  mf_layout layout;
  MF_TRY(open_for(flow->part, path, checkpoint, error));
  MF_TRY(find_layout(*checkpoint, flow->part, &flow->pool, &layout, error));
  mf_case_adopt_scales(flow, (mf_scales){mf_checkpoint_scalar(*checkpoint, "density", 0),
                                         mf_checkpoint_scalar(*checkpoint, "sound_speed", 0),
                                         mf_checkpoint_scalar(*checkpoint, "flow_speed", 0)});
  return mf_case_inherit_layout(flow, &layout, error);
}

mf_fields_written mf_restart_fields(const mf_checkpoint *checkpoint) {
  return (mf_fields_written){(int)mf_checkpoint_scalar(checkpoint, "series", 1),
                             (int64_t)mf_checkpoint_scalar(checkpoint, "fields", 0),
                             (int64_t)mf_checkpoint_scalar(checkpoint, "fields_step", -1),
                             mf_checkpoint_scalar(checkpoint, "fields_show_viscosity", 0) != 0};
}

double mf_restart_time(const mf_checkpoint *checkpoint) {
  return mf_checkpoint_scalar(checkpoint, "time", 0);
}

bool mf_restart_is_steady(const mf_checkpoint *checkpoint) {
  return mf_checkpoint_scalar(checkpoint, "next_step", 0) == 0;
}

static mf_progress stored_progress(const mf_checkpoint *checkpoint, const mf_deck *deck) {
  return (mf_progress){
      .step = (int64_t)mf_checkpoint_scalar(checkpoint, "step", 0),
      .adapted_step = (int64_t)mf_checkpoint_scalar(checkpoint, "adapted_step", 0),
      .cycle = (int)mf_checkpoint_scalar(checkpoint, "cycle", 0),
      .time = mf_restart_time(checkpoint),
      .residual = mf_checkpoint_scalar(checkpoint, "residual", 0),
      .first_residual = mf_checkpoint_scalar(checkpoint, "first_residual", 0),
      .courant = mf_checkpoint_scalar(checkpoint, "courant", 0),
      .last_motion = mf_checkpoint_scalar(checkpoint, "last_motion", 1),
      .next_step = mf_checkpoint_scalar(checkpoint, "next_step", 0),
      .step_error = mf_checkpoint_scalar(checkpoint, "step_error", 0),
      .average_from = mf_checkpoint_scalar(checkpoint, "average_from", 0),
      .average_duration = mf_checkpoint_scalar(checkpoint, "average_duration", 0),
      .shock_capturing = mf_checkpoint_scalar(checkpoint, "shock_capturing", 0) != 0,
      .equations = (uint32_t)mf_checkpoint_scalar(checkpoint, "equations",
                                                  mf_deck_equations_checksum(deck))};
}

static void keep_record(void *context, mf_global element, const double *values) {
  const mf_records *records = context;
  const int macro = records->space->macro_of[element];
  memcpy(records->values[macro], values,
         mf_record_size(records->kinds[macro], records->parts) * sizeof *values);
}

static mf_status read_records(mf_records *records, const mf_space *space, mf_checkpoint *checkpoint,
                              mf_pool *scratch, mf_error *error) {
  mf_layout layout;
  mf_global *elements = MF_ALLOCATE(scratch, mf_global, space->macro_count);
  MF_TRY(find_layout(checkpoint, space->layout.part, scratch, &layout, error));
  MF_TRY(mf_records_allocate(records, space, &layout, stored_parts(checkpoint), error));
  for (int e = 0; e < space->macro_count; e++)
    elements[e] = e;
  const mf_checkpoint_request request = {space->macro_count, elements, records, keep_record};
  MF_TRY(mf_checkpoint_read(checkpoint, &request, error));
  mf_records_translate(records);
  return MF_OK;
}

mf_status mf_restart_load(mf_simulation *simulation, mf_checkpoint *checkpoint, bool resume,
                          mf_error *error) {
  const mf_progress progress = stored_progress(checkpoint, simulation->flow->deck);
  mf_pool scratch = {0};
  mf_records records = {0};
  mf_status status = read_records(&records, simulation->space, checkpoint, &scratch, error);
  if (status == MF_OK && !records.same_space)
    mf_log_line(simulation->setting.log,
                "the checkpoint has another m or p: its state is projected");
  if (status == MF_OK)
    status = mf_handover_from_records(simulation, &records, &progress, resume, error);
  mf_pool_clear(&records.pool);
  mf_pool_clear(&scratch);
  return status;
}

mf_status mf_restart_read_state(const mf_simulation *simulation, const char *path, double *state,
                                mf_error *error) {
  mf_checkpoint *checkpoint = NULL;
  mf_pool scratch = {0};
  mf_records records = {0};
  mf_status status = open_for(simulation->flow->part, path, &checkpoint, error);
  if (status == MF_OK)
    status = read_records(&records, simulation->space, checkpoint, &scratch, error);
  if (status == MF_OK)
    status = mf_records_unpack_state(&records, state, error);
  mf_pool_clear(&records.pool);
  mf_pool_clear(&scratch);
  mf_checkpoint_destroy(checkpoint);
  return status;
}

// The summary is the last file that a run writes.
mf_saved_run mf_restart_find(const mf_comm *comm, const char *directory, uint64_t fingerprint,
                             uint32_t checksum) {
  char path[PATH_MAX];
  mf_checkpoint *checkpoint = NULL;
  if (!mf_file_join(directory, MF_CHECKPOINT_NAME, path) ||
      mf_checkpoint_open(comm, path, fingerprint, &checkpoint, &(mf_error){""}) != MF_OK)
    return MF_SAVED_NOTHING;
  const bool is_same = mf_checkpoint_scalar(checkpoint, "deck", -1) == checksum;
  const bool is_done = mf_checkpoint_scalar(checkpoint, "done", 0) != 0 &&
                       mf_file_join(directory, MF_SUMMARY_NAME, path) && access(path, F_OK) == 0;
  mf_checkpoint_destroy(checkpoint);
  if (!is_same)
    return MF_SAVED_NOTHING;
  return mf_comm_reduce_one(comm, MF_MIN, is_done) > 0 ? MF_SAVED_DONE : MF_SAVED_UNFINISHED;
}
