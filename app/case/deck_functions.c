#include "app/case/deck_functions.h"

#include "io/deck/spelling.h"

// Evaluates expressions at one pack of points, and keeps the first that is at fault.
typedef struct {
  const mf_event *event;
  mf_deck_place place;
  mf_status status;
  mf_error *error;
  const mf_state *stand_in; // for the state, if the event has none
} reader;

typedef enum { any_sign, not_negative, positive } range;

static mf_expression_state state_in_lane(const mf_state *s, int lane) {
  const mf_pack *v = s->velocity.at;
  return (mf_expression_state){s->density[lane],
                               s->pressure[lane],
                               s->temperature[lane],
                               {v[0][lane], v[1][lane], v[2][lane]}};
}

static mf_phrase describe_state(const mf_state *state, int lane) {
  mf_phrase phrase = {0};
  if (!state)
    return phrase;
  const mf_expression_state s = state_in_lane(state, lane);
  mf_phrase_append(&phrase,
                   ", where the gas has the density %g, the pressure %g, the temperature %g and "
                   "the velocity (%g, %g, %g)",
                   s.density, s.pressure, s.temperature, s.velocity[0], s.velocity[1],
                   s.velocity[2]);
  return phrase;
}

static void refuse(reader *from, const char *name, int lane, double value, range wanted) {
  if (from->status != MF_OK)
    return;
  const mf_vector *x = &from->event->position;
  mf_deck_mistakes mistakes = {0};
  mf_deck_mistakes_add(&mistakes, from->place,
                       "%s is %g at (%.6g, %.6g, %.6g) and time %g%s; it must be finite%s", name,
                       value, x->at[0][lane], x->at[1][lane], x->at[2][lane], from->event->time,
                       describe_state(from->event->state, lane).text,
                       wanted == positive       ? " and positive"
                       : wanted == not_negative ? " and not negative"
                                                : "");
  from->status = mf_deck_mistakes_report(&mistakes, from->error);
}

static mf_pack check(reader *from, const char *name, mf_pack values, range wanted) {
  const mf_mask is_above =
      wanted == not_negative ? values >= 0 : values > (wanted == positive ? 0 : -(double)INFINITY);
  const int lane = mf_first_false((values < (double)INFINITY) & is_above);
  if (lane >= 0)
    refuse(from, name, lane, values[lane], wanted);
  return values;
}

static mf_pack read_scalar(reader *from, const char *name, const mf_expression *expression,
                           range wanted) {
  const mf_vector *x = &from->event->position;
  const bool constant = mf_expression_is_constant(expression);
  const mf_state *state = from->stand_in ? from->stand_in : from->event->state;
  const bool sees_state = state && mf_expression_depends_on_state(expression);
  mf_pack values = {0};
  for (int lane = 0; lane < MF_LANES; lane++) {
    const double point[3] = {x->at[0][lane], x->at[1][lane], x->at[2][lane]};
    if (sees_state) {
      const mf_expression_state here = state_in_lane(state, lane);
      mf_expression_set_state(expression, &here);
    }
    values[lane] = constant && lane > 0
                       ? values[0]
                       : mf_expression_evaluate(expression, point, from->event->time);
    if (sees_state && from->stand_in && !isfinite(values[lane]))
      values[lane] = 0; // the flow may never have that state
  }
  return check(from, name, values, wanted);
}

static mf_pack read_or(reader *from, const char *name, const mf_expression *expression,
                       mf_pack otherwise) {
  return expression ? read_scalar(from, name, expression, positive) : otherwise;
}

static mf_vector read_vector(reader *from, const char *name, const mf_deck_vector_field *field) {
  mf_vector vector;
  for (int k = 0; k < 3; k++)
    vector.at[k] = read_scalar(from, name, field->entries[k], any_sign);
  return vector;
}

static mf_primitive read_mean_flow(reader *from, const mf_case *flow, const mf_deck_state *state) {
  const mf_gas *gas = &flow->problem.gas;
  const mf_deck_freestream *stream = &flow->deck->freestream;
  if (state->velocity.count == 0)
    return (mf_primitive){
        mf_splat(stream->density),
        mf_vector_scale(mf_splat(stream->speed), mf_vector_splat(flow->wind.drag)),
        .pressure = mf_splat(stream->pressure)};
  const mf_pack rt =
      gas->gas_constant * read_or(from, "temperature", state->temperature, mf_splat(1));
  const mf_pack density = read_or(from, "density", state->density, mf_splat(1));
  const mf_pack pressure = read_or(from, "pressure", state->pressure, density * rt);
  return (mf_primitive){state->density ? density : pressure / rt,
                        read_vector(from, "velocity", &state->velocity), .pressure = pressure};
}

static mf_pack read_nu_tilde(reader *from, const mf_case *flow, const mf_deck_state *state,
                             mf_pack pressure, mf_pack temperature) {
  if (!mf_gas_is_turbulent(&flow->problem.gas))
    return mf_splat(0);
  return state->nu_tilde ? read_scalar(from, "nu_tilde", state->nu_tilde, any_sign)
                         : mf_problem_nu_tilde(&flow->problem, pressure, temperature);
}

static mf_pack temperature_of(const mf_gas *gas, mf_primitive w) {
  return w.pressure / (gas->gas_constant * w.density);
}

static mf_primitive read_state(reader *from, const mf_case *flow, const mf_deck_state *state) {
  mf_primitive w = read_mean_flow(from, flow, state);
  w.nu_tilde = read_nu_tilde(from, flow, state, w.pressure, temperature_of(&flow->problem.gas, w));
  return w;
}

// An inlet knows only a part of its state. The viscosity there is taken at the nearest pressure
// that the deck gives: its own, or else the lowest on any boundary.
static mf_pack read_incoming_nu_tilde(reader *from, const mf_case *flow,
                                      const mf_deck_boundary *given,
                                      const mf_boundary_values *values) {
  const mf_scales scales = flow->problem.scales;
  const double lowest = flow->problem.drive.lowest_pressure;
  const double typical =
      scales.density * scales.sound_speed * scales.sound_speed / flow->problem.gas.gamma;
  const bool has_pressure = given->state.pressure || given->total_pressure;
  const bool has_temperature = given->state.temperature || given->total_temperature;
  const mf_deck_freestream *stream = &flow->deck->freestream;
  return read_nu_tilde(from, flow, &given->state,
                       has_pressure ? values->pressure : mf_splat(lowest > 0 ? lowest : typical),
                       has_temperature || !stream->place.given ? values->temperature
                                                               : mf_splat(stream->temperature));
}

// The reservoir that the freestream would come from, by isentropic expansion.
static mf_boundary_values freestream_totals(const mf_case *flow) {
  const mf_deck_freestream *stream = &flow->deck->freestream;
  const double gamma = flow->problem.gas.gamma;
  const double heating = 1 + 0.5 * (gamma - 1) * stream->mach * stream->mach;
  return (mf_boundary_values){.velocity = mf_vector_splat(flow->wind.drag),
                              .pressure = mf_splat(stream->pressure),
                              .temperature = mf_splat(stream->temperature * heating),
                              .total_pressure =
                                  mf_splat(stream->pressure * pow(heating, gamma / (gamma - 1)))};
}

// What an inlet or an outlet needs only now and then comes from the mean initial state.
static mf_status read_boundary(void *context, int condition, const mf_event *event,
                               mf_boundary_values *values, mf_error *error) {
  const mf_case *flow = context;
  const mf_gas *gas = &flow->problem.gas;
  const mf_deck_boundary *given = &flow->deck->boundaries.items[condition];
  const mf_boundary_kind kind = flow->problem.conditions[condition];
  const mf_scales scales = flow->problem.scales;
  const double rt = scales.sound_speed * scales.sound_speed / gas->gamma;
  reader from = {event, given->place, .error = error};
  if (kind == MF_PRESCRIBED || kind == MF_FARFIELD) {
    const mf_primitive state = read_state(&from, flow, &given->state);
    *values = (mf_boundary_values){.density = state.density,
                                   .velocity = state.velocity,
                                   .pressure = state.pressure,
                                   .nu_tilde = state.nu_tilde};
  } else if (kind == MF_MASS_INLET) {
    *values = (mf_boundary_values){
        .density = read_scalar(&from, "mass_flow", given->mass_flow, not_negative) /
                   flow->boundary_areas[condition],
        .velocity = read_vector(&from, "direction", &given->direction),
        .temperature = read_scalar(&from, "total_temperature", given->total_temperature, positive)};
  } else if (kind == MF_TOTAL_INLET && !given->total_pressure) {
    *values = freestream_totals(flow);
  } else if (kind == MF_TOTAL_INLET) {
    const mf_vector direction = read_vector(&from, "direction", &given->direction);
    const mf_pack length = mf_sqrt(mf_dot(direction, direction));
    const mf_pack total = read_scalar(&from, "total_pressure", given->total_pressure, positive);
    *values = (mf_boundary_values){
        .velocity = mf_vector_scale(1 / check(&from, "the length of direction", length, positive),
                                    direction),
        .pressure = read_or(&from, "pressure", given->state.pressure, total),
        .temperature = read_scalar(&from, "total_temperature", given->total_temperature, positive),
        .total_pressure = total};
  } else {
    const double pressure =
        kind == MF_OUTLET ? flow->deck->freestream.pressure : scales.density * rt;
    *values = (mf_boundary_values){
        .velocity = read_vector(&from, "velocity", &given->state.velocity),
        .pressure = read_or(&from, "pressure", given->state.pressure, mf_splat(pressure)),
        .temperature = read_or(&from, "temperature", given->state.temperature,
                               mf_splat(rt / gas->gas_constant)),
        .heat_flux = read_scalar(&from, "heat_flux", given->heat_flux, any_sign)};
  }
  if (given->type == MF_DECK_INLET || given->type == MF_DECK_OUTLET)
    values->nu_tilde = read_incoming_nu_tilde(&from, flow, given, values);
  return from.status;
}

// It moves along every axis, and lies a little off the mean state. So a drag, or a pull towards the
// mean, shows how it varies in time.
static mf_state typical_state(const mf_case *flow) {
  const double offset = 1.0123, direction[3] = {0.71, 0.59, 0.37};
  const mf_scales scales = flow->problem.scales;
  mf_state s = mf_case_state_at_rest(flow, offset * mf_case_mean_temperature(flow));
  s.density *= offset * offset;
  s.pressure *= offset * offset;
  for (int k = 0; k < 3; k++)
    s.velocity.at[k] = mf_splat(k < flow->mesh->dimension ? scales.flow_speed * direction[k] : 0);
  return s;
}

static mf_status read_source(void *context, const mf_event *event, mf_source_values *source,
                             mf_error *error) {
  const mf_case *flow = context;
  const mf_deck_source *given = &flow->deck->source;
  reader from = {event, given->place, .error = error};
  mf_state typical;
  if (flow->problem.data.source_sees_state && !event->state) {
    typical = typical_state(flow);
    from.stand_in = &typical;
  }
  const mf_pack mass = read_scalar(&from, "mass", given->mass, any_sign);
  const mf_vector momentum = read_vector(&from, "momentum", &given->momentum);
  const mf_pack energy = read_scalar(&from, "energy", given->energy, any_sign);
  *source =
      (mf_source_values){.rates = {{mass, momentum.at[0], momentum.at[1], momentum.at[2], energy}}};
  source->rates.at[MF_DENSITY_NU_TILDE] = read_scalar(&from, "nu_tilde", given->nu_tilde, any_sign);
  if (given->force.count > 0)
    source->force = read_vector(&from, "force", &given->force);
  if (given->acceleration.count > 0)
    source->acceleration = read_vector(&from, "acceleration", &given->acceleration);
  return from.status;
}

static bool any_varies(int count, mf_expression *const *expressions) {
  bool varies = false;
  for (int i = 0; i < count; i++)
    varies |= mf_expression_depends_on_time(expressions[i]);
  return varies;
}

static void include_term(mf_data *data, mf_variable variable, const mf_expression *term) {
  const bool sees_state = mf_expression_depends_on_state(term);
  data->source_varies |= mf_expression_depends_on_time(term);
  data->source_sees_state |= sees_state;
  data->source_responds[variable] |= sees_state;
}

static void describe_source(const mf_deck_source *source, mf_data *data) {
  data->source = source->place.given ? read_source : NULL;
  data->source_has_force =
      !mf_deck_vector_is_zero(&source->force) || !mf_deck_vector_is_zero(&source->acceleration);
  include_term(data, MF_DENSITY, source->mass);
  include_term(data, MF_TOTAL_ENERGY, source->energy);
  include_term(data, MF_DENSITY_NU_TILDE, source->nu_tilde);
  for (int k = 0; k < 3; k++) {
    include_term(data, MF_MOMENTUM + k, source->momentum.entries[k]);
    include_term(data, MF_MOMENTUM + k, source->force.entries[k]);
    include_term(data, MF_MOMENTUM + k, source->acceleration.entries[k]);
  }
}

mf_data mf_case_data(mf_case *flow) {
  bool *is_constant = MF_ALLOCATE(&flow->pool, bool, flow->deck->boundaries.count);
  mf_data data = {.context = flow, .is_constant = is_constant, .boundary = read_boundary};
  describe_source(&flow->deck->source, &data);
  for (int i = 0; i < flow->deck->boundaries.count; i++) {
    const mf_deck_boundary *given = &flow->deck->boundaries.items[i];
    mf_expression *scalars[] = {given->state.density,     given->state.pressure,
                                given->state.temperature, given->heat_flux,
                                given->total_pressure,    given->total_temperature,
                                given->mass_flow,         given->state.nu_tilde};
    const bool varies = any_varies(8, scalars) || any_varies(3, given->state.velocity.entries) ||
                        any_varies(3, given->direction.entries);
    data.boundary_varies |= varies;
    if (is_constant)
      is_constant[i] = !varies;
  }
  return data;
}

mf_status mf_case_sample_fields(void *context, const mf_macro *macro, const mf_points *points,
                                mf_values *values, mf_error *error) {
  (void)macro;
  const mf_case *flow = context;
  const mf_gas *gas = &flow->problem.gas;
  mf_primitive state;
  MF_TRY(mf_interpolant_evaluate(flow->initial_fields, points->position, &state, error));
  if (!mf_interpolant_has_nu_tilde(flow->initial_fields))
    state.nu_tilde =
        mf_problem_nu_tilde(&flow->problem, state.pressure, temperature_of(gas, state));
  *values = mf_values_of(gas, state);
  return MF_OK;
}

static mf_status sample_initial_fields(const mf_case *flow, const mf_points *points,
                                       mf_values *values, mf_error *error) {
  const mf_deck_path *given = &flow->deck->initial.solution;
  mf_deck_mistakes mistakes = {0};
  if (mf_case_sample_fields((void *)flow, NULL, points, values, error) != MF_OK)
    mf_deck_mistakes_add(&mistakes, given->place, "cannot use %s: %s", given->path, error->text);
  return mf_deck_mistakes_report(&mistakes, error);
}

static mf_status sample_state(void *context, const mf_macro *macro, const mf_points *points,
                              mf_values *values, mf_error *error) {
  (void)macro;
  const mf_state_function *function = context;
  if (function->flow->initial_fields && function->state == &function->flow->deck->initial.state)
    return sample_initial_fields(function->flow, points, values, error);
  const mf_gas *gas = &function->flow->problem.gas;
  const mf_event event = {.position = points->position, .time = function->time};
  reader from = {&event, function->place, .error = error};
  *values = mf_values_of(gas, read_state(&from, function->flow, function->state));
  return from.status;
}

mf_sampler mf_state_function_sampler(mf_state_function *function) {
  return (mf_sampler){function, sample_state};
}
