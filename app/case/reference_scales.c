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

static double fastest(double so_far, mf_vector velocity) {
  return fmax(so_far, sqrt(mf_largest(mf_dot(velocity, velocity))));
}

static void include_pressures(mf_drive *drive, mf_pack pressure) {
  const double lowest = -mf_largest(-pressure);
  drive->lowest_pressure =
      drive->highest_pressure > 0 ? fmin(drive->lowest_pressure, lowest) : lowest;
  drive->highest_pressure = fmax(drive->highest_pressure, mf_largest(pressure));
}

static mf_vector momentum_of(const mf_values *values) {
  const mf_pack *at = values->at + MF_MOMENTUM;
  return (mf_vector){{at[0], at[1], at[2]}};
}

static void include_source(mf_drive *drive, const mf_source_values *source) {
  const mf_pack mass = source->rates.at[MF_DENSITY];
  drive->force =
      fastest(drive->force, mf_vector_add(source->force, mf_splat(1), momentum_of(&source->rates)));
  drive->acceleration = fastest(drive->acceleration, source->acceleration);
  drive->mass_source = fmax(drive->mass_source, mf_largest(mf_max(mass, -mass)));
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
}

static void include_initial(mf_problem *problem, const mf_values *u, double share) {
  const double gamma = problem->gas.gamma;
  const mf_pack density = u->at[MF_DENSITY];
  const mf_vector velocity = mf_vector_scale(1 / density, momentum_of(u));
  const mf_pack pressure =
      (gamma - 1) * (u->at[MF_TOTAL_ENERGY] - 0.5 * density * mf_dot(velocity, velocity));
  problem->scales.density += share * mf_total(density);
  problem->scales.sound_speed += share * mf_total(mf_sqrt(gamma * pressure / density));
  problem->scales.flow_speed = fastest(problem->scales.flow_speed, velocity);
  if (!problem->steady)
    include_pressures(&problem->drive, pressure);
}

static mf_status sample_volume(mf_case *flow, mf_error *error) {
  const mf_deck *deck = flow->deck;
  const mf_data *data = &flow->problem.data;
  mf_state_function initial = {flow, &deck->initial.state, deck->initial.place, 0};
  mf_state_function exact = {flow, &deck->exact.state, deck->exact.place, deck->time.end};
  const mf_sampler sampler = mf_state_function_sampler(&initial);
  const int lanes = MF_PACKS(4) * MF_LANES;
  const double share = 1.0 / (lanes * (double)flow->mesh->element_count);
  for (mf_global e = 0; e < flow->mesh->element_count; e++)
    for (int pack = 0; pack < MF_PACKS(4); pack++) {
      const mf_points points = {.position = spread(flow->mesh, e, -1, pack)};
      mf_values u;
      mf_source_values source;
      if (data->source) {
        MF_TRY(
            data->source(data->context, &(mf_event){.position = points.position}, &source, error));
        include_source(&flow->problem.drive, &source);
      }
      if (deck->exact.place.given)
        MF_TRY(sampler.sample(&exact, NULL, &points, &u, error));
      if (mf_case_starts_from_file(flow) && !flow->initial_fields)
        continue;
      MF_TRY(sampler.sample(&initial, NULL, &points, &u, error));
      include_initial(&flow->problem, &u, share);
    }
  return MF_OK;
}

static mf_status sample_boundary(mf_case *flow, mf_error *error) {
  mf_problem *problem = &flow->problem;
  for (mf_global f = 0; f < flow->mesh->face_count; f++) {
    const mf_mesh_face *face = &flow->mesh->faces[f];
    const int condition = problem->face_conditions[f];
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

mf_status mf_case_find_scales(mf_case *flow, mf_error *error) {
  mf_scales *scales = &flow->problem.scales;
  flow->problem.drive = (mf_drive){0};
  flow->problem.steady = mf_case_is_steady(flow);
  MF_TRY(sample_volume(flow, error));
  MF_TRY(sample_boundary(flow, error));
  scales->flow_speed = fmax(scales->flow_speed, flow->problem.drive.speed);
  if (scales->density > 0)
    scales->flow_speed = fmax(scales->flow_speed, flow->problem.drive.mass_flux / scales->density);
  if (scales->flow_speed < 1e-6 * scales->sound_speed)
    scales->flow_speed = scales->sound_speed;
  return MF_OK;
}
