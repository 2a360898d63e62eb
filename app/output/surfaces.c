#include "app/output/surfaces.h"

#include "components/models/kernels.h"
#include "components/solution/surface_samples.h"
#include "io/output/surface_table.h"

// Goes through the columns in their order, to name them or to fill rows.
typedef struct {
  const mf_simulation *simulation;
  const mf_surface *surface;
  bool has_no_slip_wall;
  const char *names[MF_SURFACE_MOST_COLUMNS];
  int count, area_column;
  int piece;
  double *next; // value to fill; null while naming
} column_walk;

static void visit(column_walk *walk, const char *name, double value) {
  if (walk->next)
    *walk->next++ = value;
  else
    walk->names[walk->count++] = name;
}

static void visit_vector(column_walk *walk, const char *const names[3], const double values[3],
                         double unit) {
  for (int k = 0; k < 3; k++)
    visit(walk, names[k], values[k] / unit);
}

static void visit_row(void *context, const mf_surface_sample *sample) {
  static const char *const axes[] = {"x", "y", "z"};
  static const char *const shears[] = {"shear_x", "shear_y", "shear_z"};
  static const char *const normals[] = {"normal_x", "normal_y", "normal_z"};
  static const char *const frictions[] = {"friction_coefficient_x", "friction_coefficient_y",
                                          "friction_coefficient_z"};
  column_walk *walk = context;
  const mf_deck_freestream *stream = &walk->simulation->flow->deck->freestream;
  const double *at = sample->fields;
  visit_vector(walk, axes, sample->position, 1);
  visit(walk, "pressure", at[MF_SIDE_PRESSURE]);
  visit(walk, "temperature", at[MF_SIDE_TEMPERATURE]);
  visit(walk, "heat_flux", at[MF_SIDE_HEAT_FLUX]);
  visit_vector(walk, shears, at + MF_SIDE_SHEAR, 1);
  if (stream->place.given) {
    const double dynamic_pressure = 0.5 * stream->density * stream->speed * stream->speed;
    visit(walk, "pressure_coefficient",
          (at[MF_SIDE_PRESSURE] - stream->pressure) / dynamic_pressure);
    visit_vector(walk, frictions, at + MF_SIDE_SHEAR, dynamic_pressure);
  }
  if (walk->has_no_slip_wall)
    visit(walk, "y_plus", sample->y_plus);
  if (!walk->next)
    walk->area_column = walk->count;
  visit(walk, "area", sample->area);
  visit_vector(walk, normals, sample->normal, 1);
  if (walk->surface->links)
    visit(walk, "piece", walk->piece);
}

static void get_rows(void *context, mf_global side, double *values) {
  column_walk *walk = context;
  walk->next = values;
  walk->piece = walk->surface->links ? 1 + walk->surface->links[side].piece : 0;
  walk->simulation->space->kernels->sample_side(walk->simulation->space, walk->simulation->state,
                                                walk->surface, side, visit_row, walk);
}

static mf_status write_table(column_walk *walk, mf_surface_table table, mf_pool *pool,
                             mf_error *error) {
  const mf_space *space = walk->simulation->space;
  const mf_surface *surface = walk->surface;
  int *owners = MF_ALLOCATE(pool, int, surface->count);
  double *row_counts = MF_ALLOCATE(pool, double, surface->count);
  bool *continues = MF_ALLOCATE(pool, bool, surface->count);
  MF_TRY(mf_comm_agree(space->comm, pool->failed ? mf_error_no_memory(error, "a surface") : MF_OK,
                       error));
  for (mf_global i = 0; i < surface->count; i++) {
    const int condition =
        space->problem->face_conditions[mf_mesh_face_of(space->layout.mesh, surface->sides[i])];
    walk->has_no_slip_wall |=
        condition >= 0 && mf_boundary_is_no_slip(space->problem->conditions[condition]);
    owners[i] = space->layout.owners[surface->sides[i].element];
    row_counts[i] =
        owners[i] == space->comm->rank ? space->kernels->count_samples(space, surface, i) : 0;
    continues[i] = space->kernels->surface_continues(space, surface, i);
  }
  space->comm->reduce(space->comm, MF_SUM, row_counts, surface->count);
  visit_row(walk, &(mf_surface_sample){0});
  table.column_count = walk->count;
  table.columns = walk->names;
  table.area_column = walk->area_column;
  table.side_count = surface->count;
  table.owners = owners;
  table.row_counts = row_counts;
  table.continues = continues;
  table.source = (mf_element_source){walk, get_rows};
  return mf_surface_table_write(&table, error);
}

mf_status mf_surfaces_write(const mf_simulation *simulation, const char *directory,
                            mf_error *error) {
  const mf_deck_surfaces *given = &simulation->flow->deck->output.surfaces;
  mf_status status = MF_OK;
  for (int i = 0; i < given->count && status == MF_OK; i++) {
    mf_pool pool = {0};
    column_walk walk = {.simulation = simulation, .surface = &simulation->flow->table_sides[i]};
    const mf_surface_table table = {simulation->comm, directory, .name = given->items[i].name};
    status = write_table(&walk, table, &pool, error);
    mf_pool_clear(&pool);
  }
  return status;
}
