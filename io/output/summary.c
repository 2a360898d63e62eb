#include "io/output/summary.h"

#include "io/output/directory.h"
#include "io/output/file.h"
#include "io/output/json.h"

const char *const mf_wind_coefficient_names[MF_WIND_COEFFICIENTS] = {
    "drag_coefficient", "lift_coefficient", "pitching_moment_coefficient",
    "side_force_coefficient"};

const char *const mf_flow_quantity_names[MF_FLOW_QUANTITIES] = {
    "mass_flow", "heat_flow", "friction_power", "pressure", "total_pressure", "total_temperature"};

static void put_text(mf_json *json, const char *key, const char *text) {
  if (text && text[0])
    mf_json_string(json, key, text);
}

static void put_values(mf_json *json, const char *key, const mf_named_value *values, int count) {
  if (count == 0)
    return;
  mf_json_begin_object(json, key);
  for (int i = 0; i < count; i++)
    mf_json_number(json, values[i].name, values[i].value);
  mf_json_end_object(json);
}

static void put_forces(mf_json *json, const mf_summary_force *forces, int count) {
  if (count == 0)
    return;
  mf_json_begin_object(json, "forces");
  for (const mf_summary_force *entry = forces; entry < forces + count; entry++) {
    mf_json_begin_object(json, entry->name);
    for (int i = 0; i < entry->wind_count; i++)
      mf_json_number(json, mf_wind_coefficient_names[i], entry->wind[i]);
    mf_json_numbers(json, "force", entry->force.total, 3);
    mf_json_numbers(json, "pressure_force", entry->force.pressure, 3);
    mf_json_numbers(json, "friction_force", entry->force.friction, 3);
    mf_json_numbers(json, "moment", entry->force.moment, 3);
    if (entry->has_reference) {
      mf_json_numbers(json, "coefficient", entry->coefficient.total, 3);
      mf_json_numbers(json, "pressure_coefficient", entry->coefficient.pressure, 3);
      mf_json_numbers(json, "friction_coefficient", entry->coefficient.friction, 3);
      mf_json_numbers(json, "moment_coefficient", entry->coefficient.moment, 3);
    }
    if (entry->has_change)
      mf_json_numbers(json, "force_change", entry->force_change, 3);
    if (entry->has_change && entry->has_reference)
      mf_json_numbers(json, "coefficient_change", entry->coefficient_change, 3);
    mf_json_end_object(json);
  }
  mf_json_end_object(json);
}

static void put_flows(mf_json *json, const mf_summary_flow *flows, int count) {
  if (count == 0)
    return;
  mf_json_begin_object(json, "flows");
  for (const mf_summary_flow *flow = flows; flow < flows + count; flow++) {
    mf_json_begin_object(json, flow->name);
    for (int i = 0; i < MF_FLOW_QUANTITIES; i++)
      mf_json_number(json, mf_flow_quantity_names[i], flow->values[i]);
    mf_json_end_object(json);
  }
  mf_json_end_object(json);
}

static void put_surfaces(mf_json *json, const char *const *names, int count) {
  if (count == 0)
    return;
  mf_json_begin_object(json, "surfaces");
  for (int i = 0; i < count; i++)
    mf_json_string(json, names[i], mf_directory_surface_name(names[i]).text);
  mf_json_end_object(json);
}

static void put_probes(mf_json *json, const mf_summary_probe *probes, int count) {
  if (count == 0)
    return;
  mf_json_begin_object(json, "probes");
  for (const mf_summary_probe *probe = probes; probe < probes + count; probe++) {
    mf_json_begin_object(json, probe->name);
    mf_json_number(json, "density", probe->density);
    mf_json_numbers(json, "velocity", probe->velocity, 3);
    mf_json_number(json, "pressure", probe->pressure);
    mf_json_number(json, "temperature", probe->temperature);
    mf_json_end_object(json);
  }
  mf_json_end_object(json);
}

static void put_unknowns(mf_json *json, int64_t local, int64_t trace) {
  mf_json_begin_object(json, "unknowns");
  mf_json_integer(json, "local", local);
  mf_json_integer(json, "trace", trace);
  mf_json_end_object(json);
}

static void put_cycles(mf_json *json, const mf_summary *summary) {
  if (!summary->cycles)
    return;
  mf_json_begin_array(json, "cycles");
  for (const mf_summary_cycle *cycle = summary->cycles; cycle; cycle = cycle->next) {
    mf_json_begin_object(json, NULL);
    mf_json_integer(json, "cycle", cycle->cycle);
    mf_json_integer(json, "steps", cycle->steps);
    put_unknowns(json, cycle->local_unknowns, cycle->trace_unknowns);
    mf_json_number(json, "error_indicator", cycle->error_indicator);
    put_forces(json, cycle->forces, summary->force_count);
    mf_goal_summary_put(json, cycle->goal);
    mf_json_end_object(json);
  }
  mf_json_end_array(json);
}

static void put_summary(mf_json *json, const mf_summary *summary, int ranks) {
  static const char *const statuses[] = {[MF_RUN_CONVERGED] = "converged",
                                         [MF_RUN_RUNNING] = "running",
                                         [MF_RUN_FINISHED] = "finished",
                                         [MF_RUN_STOPPED] = "stopped",
                                         [MF_RUN_FAILED] = "failed"};
  mf_json_begin_object(json, NULL);
  mf_json_string(json, "status", statuses[summary->status]);
  put_text(json, "message", summary->message);
  put_text(json, "version", summary->version);
  mf_json_integer(json, "ranks", ranks);
  mf_json_number(json, "time", summary->time);
  mf_json_integer(json, "steps", summary->steps);
  mf_json_number(json, "residual", summary->residual);
  mf_json_integer(json, "macro_elements", summary->macro_elements);
  put_unknowns(json, summary->local_unknowns, summary->trace_unknowns);
  put_text(json, "preconditioner", summary->preconditioner);
  mf_json_integer(json, "nonlinear_iterations", summary->nonlinear_iterations);
  mf_json_integer(json, "linear_iterations", summary->linear_iterations);
  mf_json_integer(json, "operator_applications", summary->operator_applications);
  mf_json_integer(json, "jacobians", summary->jacobians);
  put_values(json, "seconds", summary->seconds, summary->second_count);
  mf_json_integer(json, "peak_memory_bytes", summary->peak_memory_bytes);
  mf_json_number(json, "load_imbalance", summary->load_imbalance);
  put_values(json, "errors", summary->errors, summary->error_count);
  put_forces(json, summary->forces, summary->force_count);
  mf_goal_summary_put(json, summary->goal);
  put_flows(json, summary->flows, summary->flow_count);
  put_surfaces(json, summary->surfaces, summary->surface_count);
  put_probes(json, summary->probes, summary->probe_count);
  put_cycles(json, summary);
  put_text(json, "deck", summary->deck);
  mf_json_end_object(json);
}

static mf_status write_file(const char *path, const mf_summary *summary, int ranks,
                            mf_error *error) {
  mf_draft draft = {0};
  MF_TRY(mf_draft_begin(&draft, path, error));
  put_summary(&(mf_json){.stream = draft.stream}, summary, ranks);
  return mf_draft_end(&draft, MF_OK, error);
}

mf_status mf_summary_write(const mf_comm *comm, const char *path, const mf_summary *summary,
                           mf_error *error) {
  const mf_status status = comm->rank == 0 ? write_file(path, summary, comm->size, error) : MF_OK;
  return mf_comm_agree(comm, status, error);
}
