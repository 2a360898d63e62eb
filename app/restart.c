// An element's record: the state at its nodes and on its traces; the same of the time derivative,
// if there is one; the means, if any time has been averaged.
#include "app/restart.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "io/output/directory.h"

static int state_values(mf_kind kind) {
  return MF_VARIABLES * (mf_kind_nodes(kind) + mf_kind_trace_nodes(kind));
}

static int record_values(mf_kind kind, bool derivative, bool means) {
  return (1 + derivative) * state_values(kind) +
         means * MF_PRIMITIVE_QUANTITIES * mf_kind_nodes(kind);
}

static bool has_derivative(const mf_simulation *simulation) {
  return simulation->dirk && simulation->dirk->has_derivative;
}

static double *pack_state(const mf_space *space, const mf_macro *macro, const double *state,
                          double *values) {
  const int nodes = macro->reference->node_count, traces = macro->reference->trace_count;
  mf_conserved field[MF_MAX_TRACE_PACKS];
  memcpy(values, state + macro->offset, sizeof *values * MF_VARIABLES * nodes);
  mf_space_gather(space, macro, state + space->node_size, field);
  mf_field_store(field, traces, values + MF_VARIABLES * nodes);
  return values + MF_VARIABLES * (nodes + traces);
}

static void pack_record(void *context, mf_global element, double *values) {
  const mf_simulation *simulation = *(const mf_simulation **)context;
  const mf_space *space = simulation->space;
  const mf_macro *macro = &space->macros[space->macro_of[element]];
  values = pack_state(space, macro, simulation->state, values);
  if (has_derivative(simulation))
    values = pack_state(space, macro, simulation->dirk->derivative, values);
  if (simulation->average.duration > 0)
    memcpy(values, simulation->average.means + mf_average_offset(macro),
           sizeof *values * MF_PRIMITIVE_QUANTITIES * macro->reference->node_count);
}

mf_status mf_restart_save(const mf_simulation *simulation, const char *path,
                          mf_fields_written fields, mf_error *error) {
  const mf_layout *layout = &simulation->space->layout;
  const mf_mesh *mesh = layout->mesh;
  const mf_scales scales = simulation->flow->problem.scales;
  const mf_named_value scalars[] = {
      {"step", (double)simulation->step},
      {"time", mf_simulation_time(simulation)},
      {"fields", (double)fields.count},
      {"fields_step", (double)fields.last_step},
      {"residual", mf_simulation_residual(simulation)},
      {"density", scales.density},
      {"sound_speed", scales.sound_speed},
      {"flow_speed", scales.flow_speed},
      {"first_residual", simulation->first_residual},
      {"courant", simulation->steady.courant},
      {"next_step", simulation->dirk ? simulation->dirk->next_step : 0},
      {"step_error", simulation->dirk ? simulation->dirk->step_error : 0},
      {"has_derivative", has_derivative(simulation)},
      {"equations", mf_deck_equations_checksum(simulation->flow->deck)},
      {"average_from", simulation->average.from},
      {"average_duration", simulation->average.duration},
  };
  mf_pool pool = {0};
  mf_checkpoint_element *elements = MF_ALLOCATE(&pool, mf_checkpoint_element, mesh->element_count);
  for (mf_global e = 0; elements && e < mesh->element_count; e++) {
    const mf_kind kind = mf_layout_kind(layout, e);
    elements[e].subdivisions = kind.subdivisions;
    memcpy(elements[e].side_subdivisions, kind.side_subdivisions, sizeof kind.side_subdivisions);
    elements[e].value_count =
        record_values(kind, has_derivative(simulation), simulation->average.duration > 0);
  }
  const mf_checkpoint_options options = {path,
                                         simulation->comm,
                                         simulation->owners,
                                         {mf_mesh_fingerprint(mesh), mesh->dimension,
                                          layout->degree, mesh->element_count, elements,
                                          sizeof scalars / sizeof *scalars, scalars}};
  mf_status status = mf_comm_agree(
      simulation->comm, elements ? MF_OK : mf_error_no_memory(error, "the checkpoint"), error);
  if (status == MF_OK)
    status = mf_checkpoint_write(&options, (mf_element_source){&simulation, pack_record}, error);
  mf_pool_clear(&pool);
  return status;
}

static mf_kind stored_kind(const mf_checkpoint_contents *contents, mf_global element) {
  mf_kind kind = {
      contents->dimension, contents->degree, contents->elements[element].subdivisions, {0}};
  memcpy(kind.side_subdivisions, contents->elements[element].side_subdivisions,
         sizeof kind.side_subdivisions);
  return kind;
}

static bool is_sound(const mf_checkpoint *checkpoint, const mf_mesh *mesh) {
  const mf_checkpoint_contents *contents = mf_checkpoint_describe(checkpoint);
  const bool derivative = mf_checkpoint_scalar(checkpoint, "has_derivative", 0) != 0;
  const bool means = mf_checkpoint_scalar(checkpoint, "average_duration", 0) > 0;
  bool sound = contents->dimension == mesh->dimension &&
               contents->element_count == mesh->element_count &&
               mf_checkpoint_scalar(checkpoint, "sound_speed", 0) > 0;
  for (mf_global e = 0; sound && e < contents->element_count; e++) {
    const mf_kind kind = stored_kind(contents, e);
    sound = mf_kind_is_valid(kind) &&
            contents->elements[e].value_count == record_values(kind, derivative, means);
  }
  return sound;
}

mf_status mf_restart_open(const mf_comm *comm, mf_case *flow, const char *path,
                          mf_checkpoint **checkpoint, mf_error *error) {
  char file[4096];
  struct stat found;
  const bool is_directory = stat(path, &found) == 0 && S_ISDIR(found.st_mode);
  snprintf(file, sizeof file, "%s%s", path, is_directory ? "/" MF_CHECKPOINT_NAME : "");
  MF_TRY(mf_checkpoint_open(comm, file, mf_mesh_fingerprint(flow->mesh), checkpoint, error));
  if (!is_sound(*checkpoint, flow->mesh))
    return mf_error_set(error, MF_BAD_INPUT,
                        "%s: the checkpoint is damaged: it holds no flow on this mesh", file);
  flow->problem.scales = (mf_scales){mf_checkpoint_scalar(*checkpoint, "density", 0),
                                     mf_checkpoint_scalar(*checkpoint, "sound_speed", 0),
                                     mf_checkpoint_scalar(*checkpoint, "flow_speed", 0)};
  return MF_OK;
}

mf_fields_written mf_restart_fields(const mf_checkpoint *checkpoint) {
  return (mf_fields_written){(int64_t)mf_checkpoint_scalar(checkpoint, "fields", 0),
                             (int64_t)mf_checkpoint_scalar(checkpoint, "fields_step", -1)};
}

double mf_restart_time(const mf_checkpoint *checkpoint) {
  return mf_checkpoint_scalar(checkpoint, "time", 0);
}

bool mf_restart_is_steady(const mf_checkpoint *checkpoint) {
  return mf_checkpoint_scalar(checkpoint, "next_step", 0) == 0;
}

// This rank's records, with the patch that each is given on.
typedef struct {
  mf_pool pool;
  const mf_space *space;
  const mf_checkpoint_contents *contents;
  double **records; // [macro]
  const mf_patch *patches[1 + MF_MAX_SUBDIVISIONS];
} stored_run;

static void keep_record(void *context, mf_global element, const double *values) {
  const stored_run *stored = context;
  memcpy(stored->records[stored->space->macro_of[element]], values,
         stored->contents->elements[element].value_count * sizeof *values);
}

static mf_status fetch(stored_run *stored, const mf_checkpoint *checkpoint, mf_error *error) {
  const mf_space *space = stored->space;
  mf_global *elements = MF_ALLOCATE(&stored->pool, mf_global, space->macro_count);
  stored->records = MF_ALLOCATE(&stored->pool, double *, space->macro_count);
  for (int e = 0; e < space->macro_count && !stored->pool.failed; e++) {
    elements[e] = space->macros[e].element;
    const mf_kind kind = stored_kind(stored->contents, elements[e]);
    stored->records[e] =
        MF_ALLOCATE(&stored->pool, double, stored->contents->elements[elements[e]].value_count);
    if (!stored->patches[kind.subdivisions])
      stored->patches[kind.subdivisions] =
          mf_patch_create(&stored->pool, kind.dimension, kind.subdivisions, kind.degree);
  }
  MF_TRY(mf_comm_agree(space->comm,
                       stored->pool.failed ? mf_error_no_memory(error, "the checkpoint") : MF_OK,
                       error));
  return mf_checkpoint_read(
      checkpoint, &(mf_checkpoint_request){space->macro_count, elements, stored, keep_record},
      error);
}

static bool is_same_space(const stored_run *stored) {
  const mf_layout *layout = &stored->space->layout;
  bool same = stored->contents->degree == layout->degree;
  for (mf_global e = 0; e < layout->mesh->element_count; e++)
    same &= stored->contents->elements[e].subdivisions == layout->subdivisions[e];
  return same;
}

// `part` is 0 for the state and 1 for its derivative. Both sides of a face hold the same values.
static void unpack_state(const stored_run *stored, int part, double *state) {
  const mf_space *space = stored->space;
  double *traces = state + space->node_size;
  memset(traces, 0, space->trace_size * sizeof *traces);
  for (int e = 0; e < space->macro_count; e++) {
    const mf_macro *macro = &space->macros[e];
    const int nodes = macro->reference->node_count;
    const double *values = stored->records[e] + part * state_values(macro->reference->kind);
    mf_conserved field[MF_MAX_TRACE_PACKS];
    memcpy(state + macro->offset, values, sizeof *values * MF_VARIABLES * nodes);
    mf_field_load(field, macro->reference->trace_count, values + MF_VARIABLES * nodes);
    mf_space_scatter_add(space, macro, field, traces);
  }
  mf_space_average_sides(space, traces);
}

static const mf_patch *stored_patch(const stored_run *stored, const mf_macro *macro) {
  return stored->patches[stored->contents->elements[macro->element].subdivisions];
}

static mf_status sample_stored(void *context, const mf_macro *macro, const mf_points *points,
                               mf_conserved *values, mf_error *error) {
  (void)error;
  const stored_run *stored = context;
  *values = mf_state_sample(stored_patch(stored, macro),
                            stored->records[macro - stored->space->macros], points);
  return MF_OK;
}

// The means end each record. At another m or p they are interpolated.
static void unpack_means(const stored_run *stored, double *means) {
  for (int e = 0; e < stored->space->macro_count; e++) {
    const mf_macro *macro = &stored->space->macros[e];
    const mf_patch *from = stored_patch(stored, macro), *to = macro->reference->patch;
    const double *values = stored->records[e] +
                           stored->contents->elements[macro->element].value_count -
                           MF_PRIMITIVE_QUANTITIES * from->node_count;
    mf_patch_interpolate(from, values, MF_PRIMITIVE_QUANTITIES, to,
                         means + mf_average_offset(macro));
  }
}

// The derivative of other equations would spoil the first step.
static bool derivative_holds(const mf_simulation *simulation, const mf_checkpoint *checkpoint) {
  const double equations = mf_deck_equations_checksum(simulation->flow->deck);
  return mf_checkpoint_scalar(checkpoint, "has_derivative", 0) != 0 &&
         mf_checkpoint_scalar(checkpoint, "equations", equations) == equations;
}

static void resume_solvers(mf_simulation *simulation, const mf_checkpoint *checkpoint,
                           const stored_run *stored) {
  mf_dirk *dirk = simulation->dirk;
  mf_average *average = &simulation->average;
  const double courant = mf_checkpoint_scalar(checkpoint, "courant", 0);
  const double step = mf_checkpoint_scalar(checkpoint, "next_step", 0);
  const double duration = mf_checkpoint_scalar(checkpoint, "average_duration", 0);
  if (!dirk && courant > 0)
    simulation->steady.courant = fmax(courant, 1);
  if (dirk) {
    dirk->solver.reduction = mf_checkpoint_scalar(checkpoint, "residual", 0);
    dirk->step_error = mf_checkpoint_scalar(checkpoint, "step_error", 0);
  }
  if (dirk && dirk->options.tolerance > 0 && step > 0)
    dirk->next_step = step;
  if (dirk && is_same_space(stored) && derivative_holds(simulation, checkpoint)) {
    unpack_state(stored, 1, dirk->derivative);
    dirk->has_derivative = true;
  }
  if (average->means && duration > 0 &&
      average->from == mf_checkpoint_scalar(checkpoint, "average_from", 0)) {
    unpack_means(stored, average->means);
    average->duration = duration;
  } else if (average->means && average->from < mf_simulation_time(simulation)) {
    mf_log_line(simulation->setting.log,
                "the checkpoint has no means from time %g: they start at %g", average->from,
                mf_simulation_time(simulation));
  }
}

static mf_status load(mf_simulation *simulation, const mf_checkpoint *checkpoint, bool resume,
                      stored_run *stored, mf_error *error) {
  MF_TRY(fetch(stored, checkpoint, error));
  if (is_same_space(stored)) {
    unpack_state(stored, 0, simulation->state);
  } else {
    mf_log_line(simulation->setting.log,
                "the checkpoint has another m or p: its state is projected");
    MF_TRY(mf_state_project(simulation->space, (mf_sampler){stored, sample_stored},
                            simulation->state, error));
  }
  if (resume) {
    simulation->step = (int64_t)mf_checkpoint_scalar(checkpoint, "step", 0);
    simulation->first_residual = mf_checkpoint_scalar(checkpoint, "first_residual", 0);
  }
  const bool steady = mf_case_is_steady(simulation->flow);
  MF_TRY(mf_simulation_begin(simulation, steady ? 0 : mf_restart_time(checkpoint), error));
  if (resume)
    resume_solvers(simulation, checkpoint, stored);
  return MF_OK;
}

mf_status mf_restart_load(mf_simulation *simulation, const mf_checkpoint *checkpoint, bool resume,
                          mf_error *error) {
  stored_run stored = {.space = simulation->space, .contents = mf_checkpoint_describe(checkpoint)};
  const mf_status status = load(simulation, checkpoint, resume, &stored, error);
  mf_pool_clear(&stored.pool);
  return status;
}
