#include "app/case/deck_functions.h"

// One point near each corner of an element, or of a side: an expression may well be singular at the
// corner itself. Further lanes repeat the first four.
static mf_vector spread(const mf_mesh *mesh, mf_global element, int side, int pack) {
  const int corners = mesh->dimension + (side < 0);
  mf_vector position = {0};
  for (int lane = 0; lane < MF_LANES; lane++) {
    double near[4] = {0}, point[4];
    for (int b = 0; b < corners; b++)
      near[b] = b == (pack * MF_LANES + lane) % 4 % corners ? 1 - 0.1 * (corners - 1) : 0.1;
    if (side >= 0)
      mf_side_point(side, near, point);
    const mf_map map = mf_mesh_map(mesh, element, side < 0 ? near : point);
    for (int k = 0; k < 3; k++)
      position.at[k][lane] = map.position[k];
  }
  return position;
}

static double largest(double so_far, mf_pack values) {
  return fmax(so_far, mf_largest(mf_max(values, -values)));
}

static double fastest(double so_far, mf_vector velocity) {
  return fmax(so_far, sqrt(mf_largest(mf_dot(velocity, velocity))));
}

// A range of positive values, which is 0 to 0 while it is empty.
static void widen(double *lowest, double *highest, mf_pack values) {
  const double least = -mf_largest(-values);
  *lowest = *highest > 0 ? fmin(*lowest, least) : least;
  *highest = fmax(*highest, mf_largest(values));
}

static void include_pressures(mf_drive *drive, mf_pack pressure) {
  widen(&drive->lowest_pressure, &drive->highest_pressure, pressure);
}

static mf_vector momentum_of(const mf_values *values) {
  const mf_pack *at = values->at + MF_MOMENTUM;
  return (mf_vector){{at[0], at[1], at[2]}};
}

static void include_acceleration(mf_drive *drive, mf_vector acceleration) {
  for (int k = 0; k < 3 && drive->acceleration == 0; k++)
    drive->gravity[k] = acceleration.at[k][0];
  drive->acceleration = fastest(drive->acceleration, acceleration);
  drive->uneven_gravity =
      fastest(drive->uneven_gravity,
              mf_vector_add(acceleration, mf_splat(-1), mf_vector_splat(drive->gravity)));
}

static void include_source(mf_drive *drive, const mf_source_values *source) {
  drive->force =
      fastest(drive->force, mf_vector_add(source->force, mf_splat(1), momentum_of(&source->rates)));
  include_acceleration(drive, source->acceleration);
  drive->mass_source = largest(drive->mass_source, source->rates.at[MF_DENSITY]);
  drive->heat_source = largest(drive->heat_source, source->rates.at[MF_TOTAL_ENERGY]);
}

static void include_boundary(mf_drive *drive, mf_boundary_kind kind,
                             const mf_boundary_values *values) {
  if (kind == MF_TOTAL_INLET)
    include_pressures(drive, values->total_pressure);
  else if (kind == MF_MASS_INLET)
    drive->mass_flux = fmax(drive->mass_flux, mf_largest(values->density));
  else
    drive->speed = fastest(drive->speed, values->velocity);
  if (kind != MF_VELOCITY_INLET && (kind == MF_PRESCRIBED || mf_boundary_is_open(kind)))
    include_pressures(drive, values->pressure);
  drive->heat_flux = largest(drive->heat_flux, values->heat_flux);
  if (-mf_largest(-values->temperature) > 0)
    widen(&drive->lowest_temperature, &drive->highest_temperature, values->temperature);
}

static mf_state state_of(const mf_gas *gas, const mf_values *u) {
  const mf_pack density = u->at[MF_DENSITY];
  const mf_vector velocity = mf_vector_scale(1 / density, momentum_of(u));
  const mf_pack pressure =
      (gas->gamma - 1) * (u->at[MF_TOTAL_ENERGY] - 0.5 * density * mf_dot(velocity, velocity));
  return (mf_state){.density = density,
                    .velocity = velocity,
                    .pressure = pressure,
                    .temperature = pressure / (density * gas->gas_constant)};
}

static void include_initial(mf_problem *problem, const mf_state *s, double share) {
  problem->scales.density += share * mf_total(s->density);
  problem->scales.sound_speed +=
      share * mf_total(mf_sqrt(problem->gas.gamma * s->pressure / s->density));
  problem->scales.flow_speed = fastest(problem->scales.flow_speed, s->velocity);
  if (!problem->steady)
    include_pressures(&problem->drive, s->pressure);
}

static mf_status sample_volume(mf_case *flow, mf_error *error) {
  const mf_deck *deck = flow->deck;
  const mf_data *data = &flow->problem.data;
  mf_state_function initial = {flow, &deck->initial.state, deck->initial.place, 0};
  mf_state_function exact = {flow, &deck->exact.state, deck->exact.place, deck->time.end};
  const mf_sampler sampler = mf_state_function_sampler(&initial);
  const int lanes = MF_PACKS(4) * MF_LANES;
  const double share = 1.0 / (lanes * (double)flow->part->whole.element_count);
  for (mf_global e = 0; e < flow->mesh->element_count; e++)
    for (int pack = 0; pack < MF_PACKS(4); pack++) {
      const mf_points points = {.position = spread(flow->mesh, e, -1, pack)};
      mf_values u;
      mf_source_values source;
      if (deck->exact.place.given)
        MF_TRY(sampler.sample(&exact, NULL, &points, &u, error));
      if (mf_case_starts_from_file(flow) && !flow->initial_fields)
        continue;
      MF_TRY(sampler.sample(&initial, NULL, &points, &u, error));
      const mf_state s = state_of(&flow->problem.gas, &u);
      include_initial(&flow->problem, &s, share);
      if (data->source && data->source_sees_state)
        MF_TRY(
            data->source(data->context, &(mf_event){points.position, .state = &s}, &source, error));
    }
  return MF_OK;
}

static mf_status sample_boundary(mf_case *flow, mf_error *error) {
  mf_problem *problem = &flow->problem;
  for (mf_global f = 0; f < flow->mesh->face_count; f++) {
    const mf_mesh_face *face = &flow->mesh->faces[f];
    const int condition = flow->part->conditions[f];
    for (int pack = 0; condition >= 0 && pack < MF_PACKS(4); pack++) {
      const mf_event event = {.position =
                                  spread(flow->mesh, face->elements[0], face->sides[0], pack)};
      mf_boundary_values values;
      MF_TRY(problem->data.boundary(problem->data.context, condition, &event, &values, error));
      include_boundary(&problem->drive, problem->conditions[condition], &values);
    }
  }
  return MF_OK;
}

double mf_case_mean_temperature(const mf_case *flow) {
  const double sound = flow->problem.scales.sound_speed;
  return sound * sound / (flow->problem.gas.gamma * flow->problem.gas.gas_constant);
}

mf_state mf_case_state_at_rest(const mf_case *flow, double temperature) {
  const double density = flow->problem.scales.density, mean = mf_case_mean_temperature(flow);
  return (mf_state){.density = mf_splat(density * mean / temperature),
                    .pressure = mf_splat(density * flow->problem.gas.gas_constant * mean),
                    .temperature = mf_splat(temperature)};
}

// With a state, the source need not be defined at every point.
static mf_status sample_source(mf_case *flow, const mf_state *state, mf_error *error) {
  const mf_data *data = &flow->problem.data;
  for (mf_global e = 0; e < flow->mesh->element_count; e++)
    for (int pack = 0; pack < MF_PACKS(4); pack++) {
      const mf_event event = {spread(flow->mesh, e, -1, pack), .state = state};
      mf_source_values source;
      const mf_status status = data->source(data->context, &event, &source, error);
      if (status == MF_OK)
        include_source(&flow->problem.drive, &source);
      else if (!state)
        return status;
    }
  return MF_OK;
}

static void share_range(const mf_comm *comm, double *lowest, double *highest) {
  *lowest = mf_comm_reduce_one(comm, MF_MIN, *highest > 0 ? *lowest : INFINITY);
  *highest = mf_comm_reduce_one(comm, MF_MAX, *highest);
  *lowest = *highest > 0 ? *lowest : 0;
}

// Collective. Gravity is that of the first rank that has found any.
static void share_drive(const mf_comm *comm, mf_drive *drive) {
  const double first =
      mf_comm_reduce_one(comm, MF_MIN, drive->acceleration > 0 ? comm->rank : comm->size - 1);
  comm->broadcast(comm, (int)first, drive->gravity, sizeof drive->gravity);
  double *const sizes[] = {&drive->speed,       &drive->mass_flux,    &drive->force,
                           &drive->mass_source, &drive->acceleration, &drive->uneven_gravity,
                           &drive->heat_flux,   &drive->heat_source};
  for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
    comm->reduce(comm, MF_MAX, sizes[i], 1);
  share_range(comm, &drive->lowest_pressure, &drive->highest_pressure);
  share_range(comm, &drive->lowest_temperature, &drive->highest_temperature);
}

// Collective. How uneven gravity is can only be told once all ranks have the same.
static mf_status include_sources(mf_case *flow, const mf_state *state, mf_error *error) {
  const mf_comm *comm = flow->part->comm;
  mf_drive *drive = &flow->problem.drive;
  const bool had_gravity = drive->acceleration > 0;
  MF_TRY(mf_comm_agree(comm, sample_source(flow, state, error), error));
  share_drive(comm, drive);
  if (had_gravity || drive->acceleration == 0)
    return MF_OK;
  drive->uneven_gravity = 0;
  return include_sources(flow, state, error);
}

// A source that sees the state drives the flow as it would gas at rest, where no drag holds that
// back. Buoyancy shows at the boundaries' temperatures.
static void include_responding_source(mf_case *flow) {
  const mf_drive *drive = &flow->problem.drive;
  const double temperatures[] = {mf_case_mean_temperature(flow), drive->lowest_temperature,
                                 drive->highest_temperature};
  if (!flow->problem.data.source_sees_state || flow->problem.scales.density == 0)
    return;
  for (int i = 0; i < 3 && temperatures[i] > 0; i++) {
    const mf_state s = mf_case_state_at_rest(flow, temperatures[i]);
    include_sources(flow, &s, &(mf_error){""});
  }
}

void mf_case_adopt_scales(mf_case *flow, mf_scales scales) {
  flow->problem.scales = scales;
  include_responding_source(flow);
}

mf_status mf_case_find_scales(mf_case *flow, mf_error *error) {
  const mf_comm *comm = flow->part->comm;
  mf_problem *problem = &flow->problem;
  mf_scales *scales = &problem->scales;
  *scales = (mf_scales){0};
  problem->drive = (mf_drive){0};
  problem->steady = mf_case_is_steady(flow);
  if (problem->data.source && !problem->data.source_sees_state)
    MF_TRY(include_sources(flow, NULL, error));
  MF_TRY(mf_comm_agree(comm, sample_volume(flow, error), error));
  comm->reduce(comm, MF_SUM, &scales->density, 1);
  comm->reduce(comm, MF_SUM, &scales->sound_speed, 1);
  MF_TRY(mf_comm_agree(comm, sample_boundary(flow, error), error));
  share_drive(comm, &problem->drive);
  include_responding_source(flow);
  scales->flow_speed =
      fmax(mf_comm_reduce_one(comm, MF_MAX, scales->flow_speed), problem->drive.speed);
  if (scales->density > 0)
    scales->flow_speed = fmax(scales->flow_speed, problem->drive.mass_flux / scales->density);
  if (scales->flow_speed < 1e-6 * scales->sound_speed)
    scales->flow_speed = scales->sound_speed;
  return MF_OK;
}
