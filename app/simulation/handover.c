#include "app/simulation/handover.h"

mf_progress mf_progress_of(const mf_simulation *simulation) {
  const mf_dirk *dirk = simulation->dirk;
  return (mf_progress){.step = simulation->step,
                       .adapted_step = simulation->adapted_step,
                       .cycle = simulation->cycle,
                       .time = mf_simulation_time(simulation),
                       .residual = mf_simulation_residual(simulation),
                       .first_residual = simulation->first_residual,
                       .courant = simulation->steady.control.courant,
                       .last_motion =
                           simulation->steady.converged ? simulation->newton->size.motion : 1,
                       .next_step = dirk ? dirk->next_step : 0,
                       .step_error = dirk ? dirk->step_error : 0,
                       .average_from = simulation->average.from,
                       .average_duration = simulation->average.duration,
                       .shock_capturing = simulation->flow->problem.shock_capturing,
                       .equations = mf_deck_equations_checksum(simulation->flow->deck)};
}

// The derivative of other equations would spoil the first step.
static void resume_steps(mf_simulation *simulation, const mf_records *records,
                         const mf_progress *progress) {
  mf_dirk *dirk = simulation->dirk;
  mf_average *average = &simulation->average;
  dirk->solver.reduction = progress->residual;
  dirk->step_error = progress->step_error;
  if (dirk->options.tolerance > 0 && progress->next_step > 0)
    dirk->next_step = progress->next_step;
  dirk->has_derivative = records->parts.derivative && records->nested &&
                         progress->equations == mf_deck_equations_checksum(simulation->flow->deck);
  if (dirk->has_derivative)
    mf_records_unpack_derivative(records, dirk->derivative);
  if (average->means && records->parts.means && average->from == progress->average_from) {
    mf_records_unpack_means(records, average->means);
    average->duration = progress->average_duration;
  } else if (average->means && average->from < progress->time) {
    mf_log_line(simulation->setting.log, "there are no means from time %g: they start at %g",
                average->from, progress->time);
  }
}

// An answer that has converged stays so, as long as nothing has changed that it depends on.
static void resume_iterations(mf_simulation *simulation, const mf_records *records,
                              const mf_progress *progress) {
  mf_steady *steady = &simulation->steady;
  if (progress->courant > 0)
    mf_pseudo_time_control_resume(&steady->control, progress->courant);
  steady->taken = steady->control;
  if (records->same_space && progress->last_motion <= steady->stillness &&
      progress->equations == mf_deck_equations_checksum(simulation->flow->deck) &&
      simulation->newton->norm <= steady->target) {
    steady->converged = true;
    simulation->newton->size.motion = progress->last_motion;
  }
}

mf_status mf_handover_from_records(mf_simulation *simulation, const mf_records *records,
                                   const mf_progress *progress, bool resume, mf_error *error) {
  MF_TRY(mf_records_unpack_state(records, simulation->state, error));
  if (resume) {
    simulation->step = progress->step;
    simulation->adapted_step = progress->adapted_step;
    simulation->cycle = progress->cycle;
    simulation->first_residual = progress->first_residual;
  }
  if (resume && simulation->shocks.is_on)
    *simulation->shocks.is_on = progress->shock_capturing;
  const bool steady = mf_case_is_steady(simulation->flow);
  MF_TRY(mf_simulation_begin(simulation, steady ? 0 : progress->time, error));
  if (resume && !steady)
    resume_steps(simulation, records, progress);
  if (resume && steady)
    resume_iterations(simulation, records, progress);
  return MF_OK;
}

mf_status mf_handover(mf_simulation *simulation, const mf_simulation *from, mf_error *error) {
  const mf_progress progress = mf_progress_of(from);
  const bool resume = mf_case_is_steady(simulation->flow) == mf_case_is_steady(from->flow);
  simulation->effort = from->effort;
  mf_records records;
  mf_status status = mf_records_fetch(&records, simulation->space, from, error);
  if (status == MF_OK)
    status = mf_handover_from_records(simulation, &records, &progress, resume, error);
  mf_pool_clear(&records.pool);
  return status;
}
