#include "components/stepping/newton.h"

#include <string.h>

#include "components/base/clock.h"
#include "components/hdg/residual.h"

mf_status mf_newton_create(const mf_space *space, const mf_linear_setting *setting,
                           mf_newton **newton, mf_error *error) {
  mf_newton *made = mf_pool_create_owner(sizeof *made);
  if (made) {
    made->space = space;
    made->setting = setting;
    made->anderson = mf_anderson_create(&made->pool, space);
    made->residual = MF_ALLOCATE(&made->pool, double, space->size);
    made->update = MF_ALLOCATE(&made->pool, double, space->size);
    made->trial = MF_ALLOCATE(&made->pool, double, space->size);
    made->trial_residual = MF_ALLOCATE(&made->pool, double, space->size);
  }
  mf_status status = mf_comm_agree(
      space->comm, made && !made->pool.failed ? MF_OK : mf_error_no_memory(error, "the state"),
      error);
  if (made && status == MF_OK)
    status = mf_linear_create(space, setting, &made->linear, error);
  *newton = status == MF_OK ? made : NULL;
  if (status != MF_OK)
    mf_newton_destroy(made);
  return status;
}

void mf_newton_destroy(mf_newton *newton) {
  if (!newton)
    return;
  mf_linear_destroy(newton->linear);
  mf_pool_clear(&newton->pool);
}

static mf_status evaluate(const mf_newton *newton, const double *state, double *residual,
                          double *norm, mf_error *error) {
  const double start = mf_clock_seconds();
  const mf_status status =
      mf_residual_evaluate(newton->space, state, newton->stage, residual, error);
  *norm = mf_residual_norm(newton->space, residual);
  newton->setting->effort->residual_seconds += mf_clock_seconds() - start;
  return status;
}

mf_status mf_newton_begin(mf_newton *newton, const double *state, mf_stage stage, mf_error *error) {
  newton->stage = stage;
  newton->fresh = false;
  newton->change = INFINITY;
  return evaluate(newton, state, newton->residual, &newton->norm, error);
}

// In the still gas ahead of a shock, upwinding hardly determines the traces of entropy and shear,
// and the least push sends them far off. So they are held back for as long as the updates are
// large.
double mf_newton_trace_damping(const mf_newton *newton) {
  if (!newton->space->problem->shock_capturing || newton->stage.rate == 0)
    return 0;
  if (newton->fresh) // its own update has failed
    return fmin(fmax(5 * newton->trace_damping, 0.3), 10);
  return fmin(3 * newton->strain, fmax(newton->trace_damping / 2, 0.3));
}

mf_status mf_newton_linearize(mf_newton *newton, const double *state, double courant,
                              mf_error *error) {
  newton->trace_damping = mf_newton_trace_damping(newton);
  const mf_linearization at = {state, newton->stage, courant, newton->setting->interrupt,
                               newton->trace_damping};
  newton->fresh = true;
  mf_anderson_clear(&newton->anderson);
  newton->solve = (mf_krylov_result){0};
  return mf_linear_setup(newton->linear, &at, error);
}

mf_status mf_newton_direct(mf_newton *newton, double forcing, double enough, mf_error *error) {
  newton->setting->effort->nonlinear_iterations++;
  double weights[MF_ANDERSON_DEPTH], *rest = newton->trial_residual;
  mf_anderson_project(&newton->anderson, newton->residual, weights, rest);
  forcing = fmin(fmax(forcing, enough / mf_residual_norm(newton->space, rest)), 0.4);
  const mf_status status =
      mf_linear_solve(newton->linear, rest, forcing, newton->update, &newton->solve, error);
  mf_anderson_combine(&newton->anderson, weights, newton->update);
  MF_TRY(mf_comm_agree(newton->space->comm, mf_interrupt_check(newton->setting->interrupt, error),
                       error));
  if (status == MF_RETRY)
    newton->solve.reduction = 1;
  if (status == MF_OK && mf_newton_has_stalled(newton))
    return mf_error_set(error, MF_RETRY, "the solver for the traces stalls");
  return status;
}

// The largest of each: relative change of density, pressure or Mach number; change of any scaled
// variable; change of velocity; speed.
enum { physical, overall, velocity_change, speed, measures };

// A node between quadrature points may have lost positivity, so the denominators have a floor.
static void measure(const mf_space *space, int count, const double *state, const double *update,
                    double most[measures]) {
  const mf_gas *gas = &space->problem->gas;
  mf_conserved u[MF_MAX_NODE_PACKS], du[MF_MAX_NODE_PACKS];
  mf_field_load(u, count, state);
  mf_field_load(du, count, update);
  for (int i = 0; i < MF_PACKS(count); i++) {
    const mf_state s = mf_state_of(gas, u[i]), ds = mf_state_change(gas, s, du[i]);
    const mf_pack density = mf_max(s.density, mf_splat(1e-3 * space->scales[MF_DENSITY]));
    const mf_pack pressure = mf_max(s.pressure, mf_splat(1e-3 * space->scales[MF_ENERGY]));
    const mf_pack push = mf_sqrt(mf_dot(ds.velocity, ds.velocity));
    mf_pack change = push * mf_sqrt(density / pressure) / 2;
    change = mf_max(change, mf_max(-ds.density, ds.density / 4) / density);
    change = mf_max(change, mf_max(-ds.pressure, ds.pressure / 4) / pressure);
    mf_pack any = {0};
    for (int v = 0; v < MF_VARIABLES; v++)
      any = mf_max(any, mf_max(du[i].at[v], -du[i].at[v]) / space->scales[v]);
    most[physical] = fmax(most[physical], mf_largest(change));
    most[velocity_change] = fmax(most[velocity_change], mf_largest(push));
    most[speed] = fmax(most[speed], sqrt(mf_largest(mf_dot(s.velocity, s.velocity))));
    most[overall] = fmax(most[overall], mf_largest(any));
  }
}

// Density and pressure may lose half of their value in one update, or gain twice it.
static double safe_fraction(mf_newton *newton, const double *state) {
  const mf_space *space = newton->space;
  double most[measures] = {0};
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    measure(space, macro->reference->node_count, state + macro->offset,
            newton->update + macro->offset, most);
  for (int f = 0; f < space->owned_face_count; f++) {
    const size_t offset = space->node_size + space->face_offsets[f];
    measure(space, space->faces[f].node_count, state + offset, newton->update + offset, most);
  }
  space->comm->reduce(space->comm, MF_MAX, most, measures);
  newton->change = most[overall];
  newton->strain = most[physical];
  newton->stir =
      most[velocity_change] /
      fmax(most[speed], fmax(most[velocity_change], 0.01 * space->problem->scales.flow_speed));
  return most[physical] > 0.5 ? 0.5 / most[physical] : 1;
}

mf_status mf_newton_advance(mf_newton *newton, double *state, double growth,
                            mf_adjustment adjustment, double *fraction, mf_error *error) {
  const mf_space *space = newton->space;
  *fraction = safe_fraction(newton, state);
  mf_status status = MF_RETRY;
  if (!(*fraction > 0.01))
    mf_error_set(error, status,
                 "the update would not keep density and pressure positive; the "
                 "residual is largest in %s",
                 mf_newton_worst(newton).text);
  for (int attempt = 0; attempt < 4 && *fraction > 0.01; attempt++) {
    for (size_t i = 0; i < space->size; i++)
      newton->trial[i] = state[i] + *fraction * newton->update[i];
    if (adjustment.apply)
      adjustment.apply(adjustment.context, newton->trial);
    double norm;
    status = evaluate(newton, newton->trial, newton->trial_residual, &norm, error);
    if (status == MF_OK && (norm <= growth * newton->norm || newton->change < 1e-11)) {
      double *accepted = newton->trial_residual;
      mf_anderson_add(&newton->anderson, *fraction, newton->update, newton->residual, accepted);
      newton->trial_residual = newton->residual;
      newton->residual = accepted;
      newton->norm = norm;
      newton->fresh = false;
      memcpy(state, newton->trial, space->size * sizeof *state);
      return MF_OK;
    }
    if (status == MF_OK)
      status = mf_error_set(error, MF_RETRY, "the residual grows; it is largest in %s",
                            mf_newton_worst(newton).text);
    *fraction /= 2;
  }
  return status;
}

// The residual has no unit, and its terms are near 1 unless viscosity or a short step makes them
// larger. Then it stalls higher up, while the updates no longer change the state.
bool mf_newton_at_round_off(const mf_newton *newton, double previous_norm) {
  return newton->norm < 1e-15 ||
         (newton->change < 1e-11 && newton->norm < 1e-9 && newton->norm > 0.5 * previous_norm);
}

mf_whereabouts mf_newton_worst(const mf_newton *newton) {
  const mf_space *space = newton->space;
  const mf_comm *comm = space->comm;
  mf_whereabouts where = {{0}};
  double most = -1;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    double sum = 0;
    for (int i = 0; i < MF_VARIABLES * macro->reference->node_count; i++)
      sum += fabs(newton->residual[macro->offset + i]);
    if (sum > most) {
      most = sum;
      where = mf_space_whereabouts(space, macro);
    }
  }
  const bool here = most == mf_comm_reduce_one(comm, MF_MAX, most);
  comm->broadcast(comm, (int)mf_comm_reduce_one(comm, MF_MAX, here ? comm->rank : 0), &where,
                  sizeof where);
  return where;
}
