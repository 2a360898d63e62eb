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
  if (walk->simulation->flow->mesh->dimension == 2)
    visit(walk, "piece", walk->piece);
}

static void get_rows(void *context, mf_global side, double *values) {
  column_walk *walk = context;
  walk->next = values;
  walk->piece = walk->surface->links ? 1 + walk->surface->links[side].piece : 0;
  walk->simulation->space->kernels->sample_side(walk->simulation->space, walk->simulation->state,
                                                walk->surface, side, visit_row, walk);
}

static int count_rows(void *context, mf_global side) {
  const column_walk *walk = context;
  const mf_space *space = walk->simulation->space;
  return space->kernels->count_samples(space, walk->surface, side);
}

static bool has_no_slip_wall(const mf_space *space, const mf_surface *surface) {
  bool found = false;
  for (mf_global i = 0; i < surface->count; i++) {
    const int condition =
        space->layout.part->conditions[mf_mesh_face_of(space->layout.mesh, surface->sides[i])];
    found |= condition >= 0 && mf_boundary_is_no_slip(space->problem->conditions[condition]);
  }
  return mf_comm_any(space->comm, found);
}

mf_status mf_surfaces_write(const mf_simulation *simulation, const char *directory,
                            mf_error *error) {
  const mf_deck_surfaces *given = &simulation->flow->deck->output.surfaces;
  const mf_part *part = simulation->space->layout.part;
  for (int i = 0; i < given->count; i++) {
    const mf_surface *surface = &mf_case_table_sides(simulation->flow, part)[i];
    column_walk walk = {simulation, surface,
                        .has_no_slip_wall = has_no_slip_wall(simulation->space, surface)};
    visit_row(&walk, &(mf_surface_sample){0});
    const mf_surface_table table = {.part = part,
                                    .surface = surface,
                                    .directory = directory,
                                    .name = given->items[i].name,
                                    .column_count = walk.count,
                                    .columns = walk.names,
                                    .area_column = walk.area_column,
                                    .source = {&walk, get_rows},
                                    .count_rows = count_rows};
    MF_TRY(mf_surface_table_write(&table, error));
  }
  return MF_OK;
}
