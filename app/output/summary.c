// What the recorder tells of a run as a whole.
#include "adapters/runtime.h"
#include "app/case/deck_functions.h"
#include "app/output/recorder.h"
#include "components/base/clock.h"
#include "components/models/kernels.h"

// None if they were not asked for, or if the exact solution has no value at this time.
static int measure_errors(const mf_simulation *simulation, mf_named_value named[6]) {
  const mf_deck_exact *exact = &simulation->flow->deck->exact;
  mf_state_function function = {simulation->flow, &exact->state, exact->place,
                                mf_simulation_time(simulation)};
  mf_errors errors;
  mf_error error;
  if (!exact->place.given)
    return 0;
  if (simulation->space->kernels->errors(simulation->space, simulation->state,
                                         mf_state_function_sampler(&function), &errors,
                                         &error) != MF_OK) {
    mf_log_line(simulation->setting.log, "errors are left out: %s", error.text);
    return 0;
  }
  named[0] = (mf_named_value){"density", errors.density};
  named[1] = (mf_named_value){"velocity_x", errors.velocity[0]};
  named[2] = (mf_named_value){"velocity_y", errors.velocity[1]};
  named[3] = (mf_named_value){"velocity_z", errors.velocity[2]};
  named[4] = (mf_named_value){"total_energy", errors.total_energy};
  named[5] = (mf_named_value){"nu_tilde", errors.nu_tilde};
  return 5 + mf_gas_is_turbulent(&simulation->flow->problem.gas);
}

mf_status mf_recorder_summarize(mf_recorder *recorder, mf_ending ending, const char *message,
                                mf_error *error) {
  const mf_simulation *simulation = recorder->simulation;
  const mf_effort *effort = &simulation->effort;
  const mf_unknowns unknowns = simulation->unknowns;
  mf_named_value errors[6];
  const int error_count = ending == MF_RUN_RUNNING ? 0 : measure_errors(simulation, errors);
  const mf_named_value seconds[] = {{"total", mf_clock_seconds() - recorder->start},
                                    {"local", effort->local_seconds},
                                    {"trace", effort->trace_seconds},
                                    {"preconditioner", effort->preconditioner_seconds},
                                    {"residual", effort->residual_seconds},
                                    {"output", recorder->seconds}};
  const mf_summary summary = {
      .status = ending,
      .message = message,
      .version = MF_VERSION,
      .preconditioner =
          simulation->setting.options.method == MF_DIRECT
              ? NULL
              : mf_preconditioner_name(mf_linear_preconditioner(simulation->newton->linear)),
      .deck = simulation->flow->deck->resolved,
      .time = mf_simulation_time(simulation),
      .residual = mf_simulation_residual(simulation),
      .load_imbalance = simulation->load_imbalance,
      .steps = simulation->step,
      .macro_elements = simulation->flow->part->whole.element_count,
      .local_unknowns = unknowns.local,
      .trace_unknowns = unknowns.trace,
      .nonlinear_iterations = effort->nonlinear_iterations,
      .linear_iterations = effort->linear_iterations,
      .operator_applications = effort->operator_applications,
      .jacobians = effort->setups,
      .peak_memory_bytes =
          (int64_t)mf_comm_reduce_one(simulation->comm, MF_SUM, (double)mf_runtime_peak_bytes()),
      .second_count = sizeof seconds / sizeof *seconds,
      .seconds = seconds,
      .error_count = error_count,
      .errors = errors,
      .force_count = recorder->monitors->force_count,
      .forces = recorder->monitors->forces,
      .flow_count = recorder->monitors->flow_count,
      .flows = recorder->monitors->flows,
      .surface_count = simulation->flow->deck->output.surfaces.count,
      .surfaces = recorder->monitors->surfaces,
      .probe_count = recorder->monitors->probe_count,
      .probes = recorder->monitors->probes,
      .goal = simulation->assessment.is_known ? &simulation->assessment.goal : NULL,
      .cycles = recorder->monitors->cycles};
  if (ending == MF_RUN_RUNNING)
    return mf_summary_write(simulation->comm, recorder->directory->progress, &summary, error);
  if (simulation->comm->rank == 0)
    remove(recorder->directory->progress);
  MF_TRY(mf_summary_write(simulation->comm, recorder->directory->summary, &summary, error));
  mf_console_conclude(recorder->console, &summary, recorder->directory->path,
                      recorder->fields.series > 1);
  return MF_OK;
}
