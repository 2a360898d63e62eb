#include "components/stepping/dirk.h"

#include <string.h>

// Error control aims below the tolerance by this factor on the step, so that few steps are
// rejected.
static const double safety = 0.85;

// The most that a step shrinks and grows at once: further off, the estimate of its error is no
// guide.
static const double least_factor = 0.2, most_factor = 3;

// Between these factors the step stays as it is: a small gain is not worth a new Jacobian.
static const double lowest_held = 0.95, highest_held = 1.15;

// A step whose stage fails is divided by this, and a fixed step comes back as fast.
static const double retreat = 2;

// The distance from one node to the next, where they are closest.
static double node_spacing(const mf_space *space) {
  double spacing = INFINITY;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    spacing =
        fmin(spacing, macro->size / (macro->reference->kind.subdivisions * space->layout.degree));
  return mf_comm_reduce_one(space->comm, MF_MIN, spacing);
}

// After a jump in the data, error control may have to follow sound from node to node, however long
// the run is.
static double shortest_step(mf_dirk_options options, double sound_time) {
  const double of_fixed_step = 1e-4; // a failure that outlasts this is not one of the step's length
  const double of_run = 1e-10, of_sound_time = 1e-6; // steps below both lead nowhere
  const double round_off = 1e-14;                    // of the time itself
  if (options.tolerance == 0)
    return of_fixed_step * fmin(options.step, options.end);
  return fmax(fmin(of_run * options.end, of_sound_time * sound_time), round_off * options.end);
}

mf_status mf_dirk_create(mf_space *space, mf_newton *newton, const double *state,
                         mf_dirk_options options, mf_dirk **dirk, mf_error *error) {
  mf_dirk made = {.space = space, .options = options, .time = options.start};
  made.solver = mf_stage_solver_create(newton, state, options.max_iterations);
  const mf_scales scales = space->problem->scales;
  const double spacing = node_spacing(space), sound_time = spacing / scales.sound_speed;
  made.next_step = options.step > 0 ? options.step : spacing / scales.flow_speed;
  made.shortest_step = shortest_step(options, sound_time);
  made.previous = MF_ALLOCATE(&made.pool, double, space->size);
  made.past = MF_ALLOCATE(&made.pool, double, space->size);
  for (int i = 0; i <= MF_MAX_STAGES; i++)
    made.slopes[i] = MF_ALLOCATE(&made.pool, double, space->size);
  made.derivative = made.slopes[0];
  *dirk = MF_ALLOCATE(&made.pool, mf_dirk, 1);
  mf_status status = mf_comm_check_pool(space->comm, &made.pool, "the stages", error);
  // In much shorter steps, the round-off of the time derivative keeps a stage from converging.
  const double briefest = 1e-5; // of the time that sound takes from node to node
  const mf_lookahead_options looking = {options.end, options.tolerance, briefest * sound_time};
  if (status == MF_OK && options.tolerance > 0)
    status = mf_lookahead_create(space, looking, &made.pool, &made.lookahead, error);
  if (status == MF_OK && *dirk) {
    **dirk = made;
    return MF_OK;
  }
  mf_pool_clear(&made.pool);
  *dirk = NULL;
  return status;
}

void mf_dirk_destroy(mf_dirk *dirk) {
  if (dirk)
    mf_pool_clear(&dirk->pool);
}

// sum = start + the first `count` slopes times their weights
static void combine(const mf_dirk *dirk, const double *start, int count, const double *weights,
                    double *sum) {
  const size_t size = dirk->space->size;
  if (start)
    memcpy(sum, start, size * sizeof *sum);
  else
    memset(sum, 0, size * sizeof *sum);
  for (int j = 0; j < count; j++)
    for (size_t i = 0; weights[j] != 0 && i < size; i++)
      sum[i] += weights[j] * dirk->slopes[j][i];
}

// Guesses the slope of a stage by the line through the last two that are known.
static void predict(const mf_dirk *dirk, const mf_tableau *tableau, int stage, double step,
                    double *state) {
  double weights[1 + MF_MAX_STAGES] = {0};
  const int known = stage - !dirk->has_derivative;
  const double diagonal = step * tableau->a[stage][stage];
  if (known > 0)
    weights[stage - 1] = diagonal;
  if (known > 1) {
    const double last = mf_tableau_time(tableau, stage - 1);
    const double reach =
        (mf_tableau_time(tableau, stage) - last) / (last - mf_tableau_time(tableau, stage - 2));
    weights[stage - 1] += reach * diagonal;
    weights[stage - 2] -= reach * diagonal;
  }
  combine(dirk, dirk->past, stage, weights, state);
}

static mf_status solve_stage(mf_dirk *dirk, const mf_tableau *tableau, int stage,
                             const mf_step_plan *plan, double *state, mf_error *error) {
  const double step = plan->end - plan->start;
  const double time = plan->start + step * mf_tableau_time(tableau, stage);
  mf_newton *newton = dirk->solver.newton;
  const mf_stage equations = {.rate = 1 / (step * tableau->a[stage][stage]), .past = dirk->past};
  double weights[1 + MF_MAX_STAGES];
  for (int j = 0; j < stage; j++)
    weights[j] = step * tableau->a[stage][j];
  combine(dirk, dirk->previous, stage, weights, dirk->past);
  MF_TRY(mf_space_set_time(dirk->space, fmin(time, plan->last_data), false, error));
  predict(dirk, tableau, stage, step, state);
  // Beside a jump the guess may overshoot into negative pressure.
  if (mf_newton_begin(newton, state, equations, error) != MF_OK) {
    memcpy(state, dirk->previous, dirk->space->size * sizeof *state);
    MF_TRY(mf_newton_begin(newton, state, equations, error));
  }
  MF_TRY(mf_stage_solve(&dirk->solver, state, error));
  for (size_t i = 0; i < dirk->space->size; i++)
    dirk->slopes[stage][i] = equations.rate * (state[i] - dirk->past[i]);
  return MF_OK;
}

// The difference from the embedded scheme, relative to the flow speed. In units of space->scales a
// change of the flow by its own speed is as large as the Mach number.
static double estimate_error(const mf_dirk *dirk, const mf_tableau *tableau, double step) {
  const mf_space *space = dirk->space;
  const mf_scales scales = space->problem->scales;
  double weights[1 + MF_MAX_STAGES];
  for (int j = 0; j <= tableau->stages; j++)
    weights[j] = step * (tableau->a[tableau->stages][j] - tableau->embedded[j]);
  combine(dirk, NULL, 1 + tableau->stages, weights, dirk->past);
  double sums[2] = {mf_space_local_product(space, dirk->past, dirk->past),
                    (double)space->node_size / space->variables};
  space->comm->reduce(space->comm, MF_SUM, sums, 2);
  return sqrt(sums[0] / sums[1]) * scales.sound_speed / scales.flow_speed;
}

static double next_multiple(double unit, double after) {
  return unit * (floor(after / unit) + 1);
}

// Fixed steps end on multiples of the step, also after one was cut. The last two steps of an
// error-controlled run share what is left, rather than end with a sliver.
static double choose_end(const mf_dirk *dirk) {
  const mf_dirk_options *options = &dirk->options;
  const double step = dirk->next_step, interval = options->interval;
  const double sliver = 1e-6; // of a step: times that are nearer differ only by summed round-off
  const double slack = sliver * (interval > 0 ? fmin(step, interval) : step);
  double limit = options->end;
  if (options->tolerance == 0)
    limit = fmin(limit, next_multiple(options->step, dirk->time + slack));
  if (interval > 0 && limit > next_multiple(interval, dirk->time + slack) - slack)
    limit = next_multiple(interval, dirk->time + slack);
  if (limit > options->end - slack)
    limit = options->end;
  if (dirk->time + step >= limit - slack)
    return limit;
  return dirk->time + fmin(step, (limit - dirk->time) / 2);
}

// An explicit first stage needs the derivative, which a step of another scheme provides.
static mf_tableau next_tableau(const mf_dirk *dirk) {
  const bool starting = dirk->options.scheme == MF_ESDIRK43 && !dirk->has_derivative;
  return mf_tableau_of(starting ? MF_DIRK33 : dirk->options.scheme);
}

static mf_status plan_step(mf_dirk *dirk, mf_step_plan *plan, mf_error *error) {
  if (dirk->options.tolerance > 0 && dirk->options.max_step > 0)
    dirk->next_step = fmin(dirk->next_step, dirk->options.max_step);
  *plan = (mf_step_plan){.start = dirk->time, .end = choose_end(dirk), .last_data = INFINITY};
  if (!dirk->lookahead)
    return MF_OK;
  const mf_tableau tableau = next_tableau(dirk);
  MF_TRY(mf_lookahead_plan(dirk->lookahead, &tableau, plan, error));
  if (!plan->starts_with_jump || !dirk->has_derivative)
    return MF_OK;
  dirk->has_derivative = false;
  return plan_step(dirk, plan, error);
}

// The guess of a stage is wrong by a few times the error of a step. What the solver leaves of that
// is then far below this error, and falls faster with the step. Beyond the range, iterations are
// wasted, or what they leave spoils the estimate of the error.
static double stage_tolerance(const mf_dirk *dirk) {
  const double per_step_error = 30, tightest = 1e-4, loosest = 3e-3;
  if (dirk->options.stage_tolerance > 0)
    return dirk->options.stage_tolerance;
  return fmin(fmax(per_step_error * dirk->step_error, tightest), loosest);
}

// MF_RETRY leaves a shorter next_step.
static mf_status attempt(mf_dirk *dirk, const mf_step_plan *plan, double *state, mf_error *error) {
  const double step = plan->end - plan->start;
  const mf_tableau tableau = next_tableau(dirk);
  dirk->next_step = step / retreat;
  dirk->solver.tolerance = stage_tolerance(dirk);
  for (int stage = 1; stage <= tableau.stages; stage++)
    MF_TRY(solve_stage(dirk, &tableau, stage, plan, state, error));
  const double step_error = estimate_error(dirk, &tableau, step);
  if (dirk->options.tolerance == 0) {
    dirk->next_step = fmin(retreat * step, dirk->options.step);
  } else {
    const double excess = step_error / dirk->options.tolerance;
    const double factor =
        fmin(fmax(safety * pow(excess, -1.0 / tableau.order), least_factor), most_factor);
    dirk->next_step = factor > lowest_held && factor < highest_held ? step : factor * step;
    if (!(excess <= 1))
      return mf_error_set(error, MF_RETRY, "its error is %.2g times the tolerance", excess);
  }
  memcpy(dirk->derivative, dirk->slopes[tableau.stages], dirk->space->size * sizeof *state);
  dirk->has_derivative = !mf_step_ends_with_jump(plan);
  dirk->step_error = step_error;
  mf_stage_solver_review(&dirk->solver);
  return MF_OK;
}

mf_status mf_dirk_advance(mf_dirk *dirk, double *state, mf_error *error) {
  const mf_dirk_options *options = &dirk->options;
  const size_t bytes = dirk->space->size * sizeof *state;
  memcpy(dirk->previous, state, bytes);
  for (;;) {
    mf_step_plan plan;
    MF_TRY(plan_step(dirk, &plan, error));
    const double step = plan.end - plan.start, planned = dirk->next_step;
    const mf_status status = attempt(dirk, &plan, state, error);
    if (status == MF_OK) {
      // A step that was cut short says nothing against the length that was planned.
      if (options->tolerance == 0 || mf_step_ends_with_jump(&plan))
        dirk->next_step = fmax(dirk->next_step, planned);
      dirk->time = plan.end;
      dirk->last_step = step;
      return MF_OK;
    }
    memcpy(state, dirk->previous, bytes);
    if (status != MF_RETRY) {
      dirk->next_step = planned;
      return status;
    }
    if (dirk->next_step < dirk->shortest_step)
      return mf_error_set(error, MF_FAILED, "at time %.6g even a step of %.3g fails: %s",
                          dirk->time, step, error->text);
    mf_log_line(dirk->solver.newton->setting->log,
                "at time %.6g a step of %.4g fails (%s): retrying with the smaller step %.4g",
                dirk->time, step, error->text, dirk->next_step);
  }
}
