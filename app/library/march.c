// Stepping a run, and recording how that ends.
#include <inttypes.h>

#include "app/library/numeric_locale.h"
#include "app/library/run.h"
#include "app/simulation/adaptation.h"
#include "app/simulation/advice.h"
#include "app/simulation/assessment.h"
#include "components/base/clock.h"

// The first call, and not the making of the run, records the initial state: the caller may yet
// change it.
static mf_status begin(mf_run *run, mf_error *error) {
  if (run->record && !run->recorder.history) {
    MF_TRY(mf_run_open_output(run, error));
    MF_TRY(mf_recorder_record(&run->recorder, error));
  }
  if (run->is_untouched)
    mf_console_progress(&run->console, run->simulation, &run->monitors);
  run->is_untouched = false;
  return MF_OK;
}

static mf_status end_cycle(mf_run *run, mf_error *error) {
  const mf_simulation *simulation = run->simulation;
  const mf_summary_cycle *last = run->monitors.last_cycle;
  if (simulation->dirk || !mf_case_adapts(run->flow) || (last && last->steps == simulation->step))
    return MF_OK;
  MF_TRY(mf_monitors_end_cycle(&run->monitors, simulation, error));
  mf_console_cycle(&run->console, &run->monitors);
  return MF_OK;
}

static mf_status adapt(mf_run *run, mf_error *error) {
  mf_simulation *adapted;
  MF_TRY(end_cycle(run, error));
  MF_TRY(mf_adaptation_apply(run->simulation, &adapted, error));
  if (!adapted)
    return MF_OK;
  const mf_status status =
      run->record && !adapted->dirk ? mf_recorder_show(&run->recorder, error) : MF_OK;
  if (status != MF_OK) {
    mf_simulation_destroy(adapted);
    return status;
  }
  mf_console_adapted(&run->console, adapted);
  return mf_run_adopt(run, adapted, error);
}

// The step that has converged is recorded only now, so that its fields have the adjoint.
static mf_status assess(mf_run *run, mf_error *error) {
  mf_assessment *found = &run->simulation->assessment;
  MF_TRY(mf_assessment_make(run->simulation, error));
  if (found->goal.outcome != MF_GOAL_REFINING)
    MF_TRY(mf_run_find_sensitivities(run, error));
  found->is_known = true;
  return run->record ? mf_recorder_record(&run->recorder, error) : MF_OK;
}

// A whole step of Newton's method leaves less error than the change that it makes. The step before
// must have been small too, lest the force only happen to stand still. A larger update than
// `small_size` would keep `auto` from reviewing its shock capturing.
static bool have_forces_settled(const mf_run *run) {
  const double small_size = 0.02, earlier_leeway = 10;
  const double tolerance = run->flow->deck->solver.force_tolerance;
  const double *changes = run->monitors.force_changes;
  const mf_steady *steady = &run->simulation->steady;
  const mf_newton *newton = run->simulation->newton;
  return tolerance > 0 && !steady->converged && mf_pseudo_time_control_is_newton(&steady->taken) &&
         newton->fraction == 1 && mf_update_largest(newton->size) < small_size &&
         changes[0] <= tolerance && changes[1] <= earlier_leeway * tolerance;
}

// A new mesh always gets a step, so that there is a row and a field for it.
static mf_status step(mf_run *run, mf_error *error) {
  if (mf_assessment_is_due(run->simulation))
    return assess(run, error);
  if (mf_adaptation_is_due(run->simulation)) {
    const mf_simulation *before = run->simulation;
    MF_TRY(adapt(run, error));
    if (run->simulation == before && mf_simulation_is_done(before))
      return MF_OK;
  }
  mf_simulation *simulation = run->simulation;
  if (!simulation->dirk && run->iterations++ == run->flow->deck->solver.max_iterations) {
    run->iterations = 0;
    return mf_error_set(error, MF_FAILED,
                        "no convergence in %d iterations (solver.max_iterations): the residual is "
                        "%.2e of the first, and largest in %s",
                        run->flow->deck->solver.max_iterations, mf_simulation_residual(simulation),
                        mf_newton_worst(simulation->newton).text);
  }
  const bool captured = run->flow->problem.shock_capturing;
  MF_TRY(mf_simulation_advance(simulation, error));
  const double start = mf_clock_seconds();
  mf_monitors_measure(&run->monitors, simulation);
  run->recorder.seconds += mf_clock_seconds() - start;
  const bool has_settled =
      captured == run->flow->problem.shock_capturing && have_forces_settled(run);
  simulation->steady.converged |= has_settled;
  if (run->record && !mf_assessment_is_due(simulation))
    MF_TRY(mf_recorder_record(&run->recorder, error));
  mf_console_progress(&run->console, simulation, &run->monitors);
  if (has_settled)
    mf_log_line(simulation->setting.log, "the forces have settled within solver.force_tolerance");
  return MF_OK;
}

// When a step that starts now is abandoned, or 0 for never. So that a run gets on whatever its
// limit, its first step has a few seconds in any case, and all that it needs under a limit that is
// too short to be meant as a time.
static double deadline_of_step(const mf_run *run, bool is_first) {
  const double grace = 3, shortest_limit = 0.1; // seconds
  const double limit = run->flow->deck->time.wall_limit;
  if (limit == 0 || (is_first && limit < shortest_limit))
    return 0;
  return fmax(run->start + limit, is_first ? mf_clock_seconds() + grace : 0);
}

// Null if nothing has asked the run to stop.
static const char *reason_of_interrupt(const mf_run *run, bool is_first) {
  if (mf_comm_any(run->comm, mf_alarm_is_signalled(&run->alarm)))
    return "a signal asked it to";
  if (!mf_comm_any(run->comm, mf_alarm_is_overdue(&run->alarm)))
    return NULL;
  return is_first ? "the wall-time limit is reached, and is too short for even one step"
                  : "the wall-time limit is reached";
}

// Steps until the run is done, fails, or has a reason to stop. It always tries one step, and stops
// before another that would pass the wall-time limit.
static mf_status march(mf_run *run, bool once, const char **reason, mf_error *error) {
  MF_TRY(begin(run, error));
  for (bool is_first = true; !mf_simulation_is_done(run->simulation) && !*reason;
       is_first = false) {
    const double before = mf_clock_seconds(), limit = run->flow->deck->time.wall_limit;
    run->alarm.deadline = once ? 0 : deadline_of_step(run, is_first);
    const mf_status status = step(run, error);
    const double next_end = 2 * mf_clock_seconds() - before - run->start;
    if (status <= MF_FAILED)
      *reason = reason_of_interrupt(run, is_first && status != MF_OK);
    run->alarm.deadline = 0;
    if (status != MF_OK && !*reason)
      return status;
    if (once)
      break;
    if (!*reason && limit > 0 && mf_comm_any(run->comm, next_end > limit))
      *reason = "the wall-time limit is reached";
  }
  return mf_simulation_is_done(run->simulation) ? end_cycle(run, error) : MF_OK;
}

static mf_status conclude(mf_run *run, const char *reason, mf_error *error) {
  if (!mf_simulation_is_done(run->simulation))
    return mf_recorder_conclude(&run->recorder, MF_RUN_STOPPED, reason, error);
  mf_simulation_release_factors(run->simulation); // so that writing does not add to their memory
  return mf_recorder_conclude(
      &run->recorder, run->simulation->dirk ? MF_RUN_FINISHED : MF_RUN_CONVERGED, NULL, error);
}

// A failed solve keeps its last good state. After a failure to write, only the summary is tried.
static mf_status record_ending(mf_run *run, mf_status status, const char *reason, mf_error *error) {
  mf_error second;
  if (status != MF_OK || reason || mf_simulation_is_done(run->simulation))
    mf_advice_on_walls(run->simulation);
  if (status == MF_OK && (reason || mf_simulation_is_done(run->simulation)))
    status = conclude(run, reason, error);
  else if (status != MF_OK && status != MF_SYSTEM_ERROR &&
           mf_recorder_conclude(&run->recorder, MF_RUN_FAILED, error->text, &second) != MF_OK)
    mf_error_set(error, status, "%s\nand its last state could not be kept: %s", error->text,
                 second.text);
  if (status == MF_SYSTEM_ERROR)
    mf_recorder_summarize(&run->recorder, MF_RUN_FAILED, error->text, &second);
  return status;
}

static mf_result solve(mf_run *run, bool once, mf_message *message) {
  MF_USE_C_LOCALE();
  mf_error error;
  const char *reason = NULL;
  mf_status status = march(run, once, &reason, &error);
  if (status == MF_FAILED && !mf_assessment_is_due(run->simulation))
    mf_error_set(&error, status, "%s%s", error.text, mf_advice_after_failure(run->simulation));
  if (run->record && run->recorder.history)
    status = record_ending(run, status, reason, &error);
  if (status == MF_FAILED)
    mf_error_set(&error, status, "the solver failed after step %" PRId64 ": %s",
                 run->simulation->step, error.text);
  if (!once || status != MF_OK || mf_simulation_is_done(run->simulation))
    mf_console_clear(&run->console);
  return mf_result_of(status, &error, message);
}

mf_result mf_run_solve(mf_run *run, mf_message *message) {
  return run ? solve(run, false, message) : mf_result_of_null(__func__, message);
}

mf_result mf_run_advance(mf_run *run, mf_message *message) {
  return run ? solve(run, true, message) : mf_result_of_null(__func__, message);
}

mf_result mf_run_write(mf_run *run, mf_message *message) {
  MF_USE_C_LOCALE();
  if (!run)
    return mf_result_of_null(__func__, message);
  mf_error error;
  mf_status status = mf_run_open_output(run, &error);
  if (status == MF_OK)
    status = mf_recorder_show(&run->recorder, &error);
  if (status == MF_OK)
    status = conclude(run, "its program wrote it out", &error);
  return mf_result_of(status, &error, message);
}
