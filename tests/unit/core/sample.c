#include "tests/unit/core/sample.h"

#include <string.h>

#include "components/mesh/bernstein.h"
#include "components/mesh/box.h"
#include "components/mesh/build.h"
#include "components/mesh/periodic.h"
#include "components/mesh/vector.h"
#include "tests/unit/core/harness.h"
#include "tests/unit/parts.h"

const recipe recipes[] = {
#if MF_DIMENSION == 2
    {"2-D forces", 2, 2, 2, 2, .supg = true, .source = forces, .qcr = true},
    {"2-D source of the state", 2, 2, 1, 2, .curved = true, .unsteady = true,
     .source = of_the_state},
    {"2-D", 2, 2, 2, 2, .stabilization = MF_LAX_FRIEDRICHS},
    {"2-D curved mixed SUPG", 2, 2, 1, 2, .mixed = true, .curved = true, .gas = sutherland,
     .stabilization = MF_ROE, .supg = true, .unsteady = true},
    {"2-D Euler", 2, 2, 1, 3, .gas = euler, .stabilization = MF_HLL, .unsteady = true},
    {"2-D steady Euler SUPG", 2, 2, 2, 1, .gas = euler, .supg = true},
    {"2-D one periodic cell", 2, 1, 1, 3, .mixed = true, .periodic = 2, .stabilization = MF_ROE,
     .unsteady = true},
    {"2-D degree 6", 2, 1, 1, 6, .curved = true, .periodic = 1, .supg = true},
    {"2-D curved capturing", 2, 2, 1, 2, .mixed = true, .curved = true, .gas = euler,
     .shock_capturing = true},
#else
    {"3-D capturing", 3, 1, 2, 1, .unsteady = true, .shock_capturing = true},
    {"3-D standard HDG", 3, 2, 1, 2, .gas = sutherland, .stabilization = MF_ROE},
    {"3-D curved SUPG", 3, 1, 1, 3, .curved = true, .stabilization = MF_HLL, .supg = true},
    {"3-D mixed", 3, 1, 1, 1, .mixed = true, .supg = true, .unsteady = true},
    {"3-D curved Euler", 3, 1, 2, 1, .curved = true, .periodic = 1, .gas = euler,
     .stabilization = MF_ROE, .supg = true, .unsteady = true},
    {"3-D one periodic cell", 3, 1, 3, 1, .periodic = 3, .unsteady = true},
    {"3-D source of the state", 3, 1, 1, 2, .supg = true, .source = of_the_state, .qcr = true},
#endif
};
const int recipe_count = COUNT(recipes);

static const mf_boundary_kind conditions[] = {MF_FARFIELD,    MF_PRESCRIBED, MF_VELOCITY_INLET,
                                              MF_TOTAL_INLET, MF_OUTLET,     MF_ISOTHERMAL_WALL,
                                              MF_HEATED_WALL, MF_SLIP};

// A shear, and waves that keep opposite sides of the unit box translates of each other.
static void distort(int dimension, const double from[3], double to[3]) {
  for (int k = 0; k < 3; k++) {
    const double next = from[(k + 1) % dimension];
    const double wave = sin(2 * M_PI * next + 1 + k) + sin(2 * M_PI * from[k] + 2 * k + 0.7);
    to[k] = k < dimension ? 1.3 * from[k] + 0.2 * next + 0.02 * wave : 0;
  }
}

// Before the vertices have moved.
static void curve_elements(mf_mesh *mesh) {
  enum { order = 2 };
  mf_interpolation table;
  mf_interpolation_prepare(&table, mesh->dimension, order);
  mesh->order = order;
  mesh->curve_count = mesh->element_count;
  mesh->offsets = mf_pool_allocate(&mesh->pool, mesh->curve_count * table.count, sizeof(double[3]));
  for (mf_global e = 0; e < mesh->element_count; e++) {
    double values[MF_MAX_CONTROL_POINTS][3] = {{0}};
    for (int i = 0; i < table.count; i++) {
      double straight[3] = {0}, moved[3];
      for (int b = 0; b <= mesh->dimension; b++) {
        const double *corner = mesh->vertices[mesh->elements[e].vertices[b]];
        const double weight = (double)table.powers[i].at[b] / order;
        distort(mesh->dimension, corner, moved);
        mf_add3(straight, weight, corner);
        mf_add3(values[i], -weight, moved);
      }
      distort(mesh->dimension, straight, moved);
      mf_add3(values[i], 1, moved);
    }
    mesh->elements[e].curve = e;
    mf_interpolation_apply(&table, (const double(*)[3])values, mesh->offsets + e * table.count);
  }
}

// So that neighbours meet in every orientation.
static mf_mesh *shuffle(mf_mesh *box) {
  const int corners = box->dimension + 1;
  mf_grid grid = {0};
  mf_grid_cell cell = {.block = mf_grid_label(&grid, &grid.blocks, 1, ""),
                       .shape = corners == 3 ? MF_TRIANGLE : MF_TETRAHEDRON,
                       .node_count = corners};
  for (mf_global i = 0; i < box->vertex_count; i++)
    mf_grid_add_node(&grid, box->vertices[i]);
  for (cell.id = 1; cell.id <= box->element_count; cell.id++) {
    mf_global *nodes = box->elements[cell.id - 1].vertices;
    for (int i = 1; i < corners; i++) {
      const int j = (int)((i + 1) * fabs(noise(4 * cell.id + i)));
      const mf_global kept = nodes[i];
      nodes[i] = nodes[j];
      nodes[j] = kept;
    }
    mf_grid_add_cell(&grid, cell, nodes);
  }
  mf_mesh *mesh = NULL;
  assert_ok(mf_mesh_build(&grid, NULL, &mesh, NULL, &error));
  mf_grid_clear(&grid);
  mf_mesh_destroy(box);
  return mesh;
}

static mf_mesh *create_mesh(const recipe *kind) {
  const mf_box box = {.dimension = kind->dimension,
                      .cells = {kind->cells, kind->dimension == 2 ? kind->cells : 1, 1},
                      .upper = {1, 1, 1}};
  mf_mesh *mesh = NULL;
  assert_ok(mf_mesh_create_box(&box, &mesh, &error));
  if (kind->periodic == 0)
    mesh = shuffle(mesh);
  for (int k = 0; k < kind->periodic; k++)
    assert_ok(
        mf_mesh_join_periodic(mesh, &mesh->side_sets[2 * k], &mesh->side_sets[2 * k + 1], &error));
  if (kind->curved)
    curve_elements(mesh);
  for (mf_global i = 0; i < mesh->vertex_count; i++) {
    double moved[3];
    distort(mesh->dimension, mesh->vertices[i], moved);
    memcpy(mesh->vertices[i], moved, sizeof moved);
  }
  return mesh;
}

mf_primitive wavy_flow(mf_vector position) {
  mf_pack waves[MF_MAX_VARIABLES];
  for (int v = 0; v < MF_MAX_VARIABLES; v++) {
    const double slopes[3] = {1 + noise(3 * v), 1 + noise(3 * v + 1), 1 + noise(3 * v + 2)};
    waves[v] = mf_dot(position, mf_vector_splat(slopes));
    for (int lane = 0; lane < MF_LANES; lane++)
      waves[v][lane] = sin(waves[v][lane] + v);
  }
  return (mf_primitive){1.2 + 0.1 * waves[0],
                        {{0.8 + 0.3 * waves[1], -0.4 + 0.3 * waves[2], 0.2 * waves[3]}},
                        8 + 0.5 * waves[4],
                        0.3 + 0.6 * waves[5]};
}

static mf_primitive flow_at(const sample *self, mf_vector position) {
  mf_primitive w = self->flow(position);
  if (self->mesh->dimension == 2)
    w.velocity.at[2] = mf_splat(0);
  return w;
}

static mf_status give_boundary(void *context, int condition, const mf_event *event,
                               mf_boundary_values *values, mf_error *error) {
  (void)error;
  const sample *self = context;
  const mf_gas *gas = &self->problem.gas;
  const mf_primitive w = flow_at(self, event->position);
  const mf_state s = mf_state_of(gas, mf_conserve(gas, w));
  const mf_pack speed = mf_sqrt(mf_dot(w.velocity, w.velocity));
  const mf_pack stagnation = s.enthalpy / (gas->gamma * s.energy);
  *values = (mf_boundary_values){w.density,
                                 w.velocity,
                                 w.pressure,
                                 s.temperature,
                                 .heat_flux = 0.1 * speed,
                                 .nu_tilde = w.nu_tilde};
  if (conditions[condition] == MF_TOTAL_INLET) {
    values->velocity = mf_vector_scale(1 / mf_max(speed, mf_splat(1e-9)), w.velocity);
    values->temperature *= stagnation;
    values->total_pressure = w.pressure * mf_power(stagnation, gas->gamma / (gas->gamma - 1));
  }
  return MF_OK;
}

static mf_status give_state(void *context, const mf_macro *macro, const mf_points *points,
                            mf_values *values, mf_error *error) {
  (void)error;
  *values = mf_values_of(&macro->problem->gas, flow_at(context, points->position));
  return MF_OK;
}

mf_sampler sample_sampler(sample *self) {
  return (mf_sampler){self, give_state};
}

static mf_status give_source(void *context, const mf_event *event, mf_source_values *source,
                             mf_error *error) {
  (void)error;
  const mf_primitive w = flow_at(context, event->position);
  *source = (mf_source_values){.rates = {{0.1 * w.density}},
                               .force = mf_vector_scale(w.density, w.velocity),
                               .acceleration = mf_vector_scale(-0.2 * w.pressure, w.velocity)};
  if (event->state) {
    const mf_state s = *event->state;
    source->force = mf_vector_add(source->force, -mf_dot(s.velocity, s.velocity), s.velocity);
    source->rates.at[MF_TOTAL_ENERGY] = s.density * s.temperature * s.temperature;
  }
  return MF_OK;
}

static void make_up_distances(sample *self) {
  const mf_space *space = self->space;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    const mf_basis *basis = macro->reference->patch->basis;
    for (int i = 0; i < macro->reference->patch->sub_count * basis->packs; i++) {
      const mf_vector x =
          mf_macro_points(macro, self->mesh, basis, i / basis->packs, i % basis->packs).position;
      macro->wall_distances[i] = 0.3 + 0.2 * mf_dot(x, x);
    }
  }
}

static bool is_inviscid(const recipe *kind) {
  return kind->gas == euler && !MF_TURBULENT;
}

// Inviscid flow cannot stick to a wall.
static int *assign_conditions(sample *self, const recipe *kind, boundary_choice boundaries) {
  const int count = boundaries == streaming_kinds ? 4 : COUNT(conditions);
  int *assigned = MF_ALLOCATE(&self->pool, int, self->mesh->face_count), turn = 0;
  for (mf_global f = 0; f < self->mesh->face_count; f++) {
    assigned[f] = self->mesh->faces[f].elements[1] < 0 ? turn++ % count : -1;
    if (is_inviscid(kind) && assigned[f] >= 0 && mf_boundary_is_no_slip(conditions[assigned[f]]))
      assigned[f] = COUNT(conditions) - 1;
  }
  return assigned;
}

static mf_layout lay_out(sample *self, const recipe *kind, const mf_comm *comm,
                         boundary_choice boundaries) {
  int *owners = MF_ALLOCATE(&self->pool, int, self->mesh->element_count);
  for (int e = 0; e < self->mesh->element_count; e++)
    owners[e] = e % comm->size;
  const mf_part *part = self->part =
      part_of(comm, self->mesh, assign_conditions(self, kind, boundaries), owners);
  self->mesh = part->mesh;
  int *subdivisions = MF_ALLOCATE(&self->pool, int, mf_part_size(part));
  for (int e = 0; e < mf_part_size(part); e++)
    subdivisions[e] = kind->subdivisions << (kind->mixed ? part->elements[e] % 3 : 0);
  return (mf_layout){part->mesh, part, mf_model_of(MF_DIMENSION, MF_TURBULENT), kind->degree,
                     subdivisions};
}

sample *sample_create(const mf_comm *comm, const recipe *kind, flow_field *flow,
                      boundary_choice boundaries) {
  sample *self = mf_pool_create_owner(sizeof *self);
  self->mesh = create_mesh(kind);
  self->flow = flow;
  self->problem = (mf_problem){.gas = {.gamma = 1.3,
                                       .gas_constant = 2.1,
                                       .prandtl = 0.8,
                                       .viscosity = is_inviscid(kind) ? 0 : 0.15,
                                       .sutherland = {kind->gas == sutherland ? 2.5 : 0, 0.9},
                                       .turbulence = {MF_TURBULENT * 0.85, kind->qcr}},
                               .stabilization = kind->stabilization,
                               .supg = kind->supg,
                               .shock_capturing = kind->shock_capturing,
                               .steady = !kind->unsteady,
                               .drive = {.speed = 0.9},
                               .conditions = conditions,
                               .condition_count = COUNT(conditions),
                               .data = {.context = self,
                                        .boundary = give_boundary,
                                        .source = kind->source ? give_source : NULL,
                                        .source_has_force = kind->source != no_source,
                                        .source_sees_state = kind->source == of_the_state},
                               .scales = {.density = 1.2, .sound_speed = 2.9, .flow_speed = 0.9}};
  const mf_model model = mf_model_of(MF_DIMENSION, MF_TURBULENT);
  self->problem.kernels = mf_kernels_of(&model);
  assert_ok(mf_space_create(comm, &self->problem, lay_out(self, kind, comm, boundaries),
                            &self->space, &error));
  assert_ok(mf_space_set_time(self->space, 0, true, &error));
  if (MF_TURBULENT)
    make_up_distances(self);
  self->state = sample_vector(self);
  assert_ok(mf_state_project(self->space, sample_sampler(self), self->state, &error));
  if (kind->unsteady)
    self->stage = (mf_stage){
        .rate = 7,
        .past = memcpy(sample_vector(self), self->state, self->space->size * sizeof *self->state)};
  return self;
}

void sample_destroy(sample *self) {
  mf_space_destroy(self->space);
  mf_mesh_destroy(self->mesh);
  mf_pool_clear(&self->pool);
}

double *sample_vector(sample *self) {
  return MF_ALLOCATE(&self->pool, double, self->space->size);
}
