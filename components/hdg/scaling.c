#include "components/hdg/scaling.h"

#include "components/hdg/macro.h"
#include "components/mesh/vector.h"

// The least Mach numbers that the speed may stand for. A steady flow at the first has its dynamic
// pressure in the last four digits of the energy. In time the level of pressure moves too, and
// single precision could not tell the flow from that below the second.
static const double least_steady_mach = 1e-6, least_unsteady_mach = 1e-2;

// Of the eddy viscosity to the gas's own; and the most that it has of the speed times the domain's
// size.
static const double typical_viscosity_ratio = 1000, most_mixing = 0.01;

// Poiseuille's law: in a duct of hydraulic diameter D, a force f per volume drives about
// f D^2 / (32 mu).
static const double poiseuille = 32;

// Between periodic sides the flow has no end to fall towards, and only friction holds it. Even when
// turbulent, it then runs about this many times as fast as it would fall through the domain once.
static const double endless_run = 20;

static bool is_joined(const mf_mesh *mesh, mf_global id) {
  const mf_mesh_face *face = &mesh->faces[id];
  mf_global corners[2][3];
  for (int i = 0; i < 2; i++)
    mf_mesh_side_vertices(mesh, (mf_mesh_side){face->elements[i], face->sides[i]}, corners[i]);
  bool is_apart = false;
  for (int c = 0; c < mesh->dimension; c++)
    is_apart |= corners[0][face->corners[c]] != corners[1][c];
  return is_apart;
}

static bool is_closed(mf_boundary_kind kind) {
  return kind == MF_SLIP || mf_boundary_is_no_slip(kind);
}

static bool is_across_gravity(const mf_drive *drive, const double normal[3]) {
  const double grazing = 1e-6; // the normals of a mesh in single precision
  return fabs(mf_dot3(drive->gravity, normal)) > grazing * drive->acceleration;
}

// Nothing but doubles, of which the whole mesh has the sums and the largest.
typedef struct {
  struct {
    double volume, boundary;
  } sums;
  struct {
    double size, is_periodic, lets_fall;
    double reach[3][2]; // along each axis, and against it
  } largest;
} survey;

static void survey_element(const mf_problem *problem, const mf_part *part, mf_global e,
                           survey *found) {
  const mf_mesh *mesh = part->mesh;
  const mf_map map = mf_mesh_centre(mesh, e);
  double surface = 0;
  for (int s = 0; s <= mesh->dimension; s++) {
    double normal[3];
    const double area = mf_side_unit_normal(&map, mesh->dimension, s, normal);
    surface += area;
    const int condition = part->conditions[mesh->elements[e].faces[s]];
    const bool is_inner = condition < 0;
    const bool is_periodic = is_inner && is_joined(mesh, mesh->elements[e].faces[s]);
    if (is_periodic)
      found->largest.is_periodic = 1;
    if (is_inner ? is_periodic && is_across_gravity(&problem->drive, normal)
                 : !is_closed(problem->conditions[condition]))
      found->largest.lets_fall = 1;
    found->sums.boundary += is_inner ? 0 : area;
  }
  found->sums.volume += map.volume;
  found->largest.size = fmax(found->largest.size, 2 * mesh->dimension * map.volume / surface);
}

static survey survey_mesh(const mf_problem *problem, const mf_part *part) {
  const mf_mesh *mesh = part->mesh;
  survey found = {0};
  for (mf_global e = 0; e < mesh->element_count; e++)
    survey_element(problem, part, e, &found);
  for (int k = 0; k < 3; k++) {
    double *reach = found.largest.reach[k];
    reach[0] = reach[1] = -INFINITY;
    for (mf_global v = 0; v < mesh->vertex_count; v++) {
      reach[0] = fmax(reach[0], mesh->vertices[v][k]);
      reach[1] = fmax(reach[1], -mesh->vertices[v][k]);
    }
  }
  part->comm->reduce(part->comm, MF_SUM, (double *)&found.sums, sizeof found.sums / sizeof(double));
  part->comm->reduce(part->comm, MF_MAX, (double *)&found.largest,
                     sizeof found.largest / sizeof(double));
  return found;
}

static void measure_domain(const mf_problem *problem, const mf_part *part, mf_scaling *scaling) {
  const mf_mesh *mesh = part->mesh;
  const survey found = survey_mesh(problem, part);
  const double volume = found.sums.volume, boundary = found.sums.boundary;
  double squares = 0;
  for (int k = 0; k < mesh->dimension; k++)
    squares += pow(found.largest.reach[k][0] + found.largest.reach[k][1], 2);
  scaling->extent = sqrt(squares);
  scaling->is_periodic = found.largest.is_periodic > 0;
  scaling->bears_weight = found.largest.lets_fall == 0;
  const double side = pow(volume, 1.0 / mesh->dimension);
  scaling->hydraulic_diameter = boundary > 0 ? 4 * volume / boundary : side;
  scaling->domain_size = fmin(side, boundary > 0 ? 2 * mesh->dimension * volume / boundary : side);
  scaling->coarseness = fmax(scaling->domain_size / found.largest.size, 1);
}

// Inertia limits the speed that a head p / rho drives, and so does friction over a given length.
static double driven_speed(const mf_scaling *scaling, double head, double length) {
  const double size = scaling->hydraulic_diameter;
  const double free_fall = sqrt(2 * head) * (scaling->is_periodic ? endless_run : 1);
  if (scaling->viscosity == 0)
    return free_fall;
  return fmin(free_fall, head / length * size * size / (poiseuille * scaling->viscosity));
}

// Where walls bear the weight of a steady gas, only differences of density move it. They come from
// the walls' temperatures, from heat that has to be conducted away, and from the weight itself.
static double unbalanced_acceleration(const mf_problem *problem, const mf_scaling *scaling) {
  const mf_drive drive = problem->drive;
  const mf_gas *gas = &problem->gas;
  if (!problem->steady || !scaling->bears_weight || scaling->viscosity == 0)
    return drive.acceleration;
  const double size = scaling->domain_size, square = pow(problem->scales.sound_speed, 2);
  const double temperature = square / (gas->gamma * gas->gas_constant);
  const double conduction = // conductivity times temperature
      problem->scales.density * scaling->viscosity * square / ((gas->gamma - 1) * gas->prandtl);
  const double contrast = (drive.highest_temperature - drive.lowest_temperature) / temperature +
                          (drive.heat_flux + drive.heat_source * size) * size / conduction +
                          drive.acceleration * scaling->extent / square;
  return fmin(drive.uneven_gravity + contrast * drive.acceleration, drive.acceleration);
}

static double estimate_speed(const mf_problem *problem, const mf_scaling *scaling) {
  const mf_scales scales = problem->scales;
  const mf_drive drive = problem->drive;
  const double size = scaling->domain_size, extent = scaling->extent;
  const double drop = drive.highest_pressure - drive.lowest_pressure;
  double speed =
      fmax(drive.speed, fmax(drive.mass_flux, drive.mass_source * size) / scales.density);
  speed = fmax(speed, driven_speed(scaling, drop / scales.density, extent));
  const double push = drive.force / scales.density + unbalanced_acceleration(problem, scaling);
  speed = fmax(speed, driven_speed(scaling, push * extent, extent));
  if (!problem->steady)
    return fmax(fmax(speed, scales.flow_speed), least_unsteady_mach * scales.sound_speed);
  // With nothing to drive it, a flow has only the motion that it starts with.
  if (speed == 0 && (scales.flow_speed != scales.sound_speed || scaling->viscosity == 0))
    speed = scales.flow_speed;
  return fmax(fmax(speed, scaling->viscosity / size), least_steady_mach * scales.sound_speed);
}

mf_scaling mf_scaling_of(const mf_problem *problem, const mf_part *part) {
  const mf_gas *gas = &problem->gas;
  const double sound = problem->scales.sound_speed;
  const double temperature = sound * sound / (gas->gamma * gas->gas_constant);
  mf_scaling scaling = {.viscosity =
                            mf_viscosity(gas, mf_splat(temperature))[0] / problem->scales.density};
  measure_domain(problem, part, &scaling);
  scaling.speed = estimate_speed(problem, &scaling);
  const double mixing = most_mixing * scaling.speed * scaling.domain_size;
  scaling.eddy_viscosity =
      fmin(typical_viscosity_ratio * scaling.viscosity, fmax(mixing, scaling.viscosity));
  scaling.cutoff = problem->stabilization == MF_ROE ? fmin(scaling.speed, sound) : sound;
  return scaling;
}

mf_boundary_values mf_scaling_boundary_units(const mf_scaling *scaling, const mf_problem *problem) {
  const mf_pack density = mf_splat(problem->scales.density),
                c = mf_splat(problem->scales.sound_speed);
  const mf_pack pressure = density * c * c;
  return (mf_boundary_values){.density = density,
                              .velocity = {{c, c, c}},
                              .pressure = pressure,
                              .temperature = c * c / problem->gas.gas_constant,
                              .total_pressure = pressure,
                              .heat_flux = pressure * c,
                              .nu_tilde = mf_splat(scaling->eddy_viscosity)};
}

mf_source_values mf_scaling_source_units(const mf_scaling *scaling, const mf_problem *problem,
                                         double time) {
  const mf_pack gain = mf_splat(problem->scales.density / time),
                c = mf_splat(problem->scales.sound_speed);
  const mf_pack push = gain * c, rate = c / time;
  return (mf_source_values){
      .rates = {{gain, push, push, push, push * c, gain * scaling->eddy_viscosity}},
      .force = {{push, push, push}},
      .acceleration = {{rate, rate, rate}}};
}
