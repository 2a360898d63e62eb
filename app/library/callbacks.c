#include "app/library/callbacks.h"

#include <strings.h>

#include "app/case/deck_functions.h"

typedef struct {
  mf_data deck;
  mf_callbacks callbacks;
  const mf_boundary_callback **boundaries; // [condition]
  bool is_planar;
} overlay;

typedef struct {
  double at[3];
} point;

static point lane_of(mf_vector vector, int lane) {
  return (point){{vector.at[0][lane], vector.at[1][lane], vector.at[2][lane]}};
}

static bool is_finite(const double vector[3], double scalar) {
  return isfinite(vector[0] + vector[1] + vector[2] + scalar);
}

// Those that the condition does not read are 0 in the deck.
static bool stays_positive(double value, double in_deck) {
  return in_deck == 0 || (value > 0 && isfinite(value));
}

static mf_status refuse(const char *whose, const char *wanted, point x, double time,
                        mf_error *error) {
  return mf_error_set(error, MF_BAD_INPUT,
                      "the function for %s gives a value that is not %s at (%.6g, %.6g, %.6g) and "
                      "time %g",
                      whose, wanted, x.at[0], x.at[1], x.at[2], time);
}

static mf_status ask_boundary(void *context, int condition, const mf_event *event,
                              mf_boundary_values *values, mf_error *error) {
  const overlay *self = context;
  const mf_boundary_callback *callback = self->boundaries[condition];
  MF_TRY(self->deck.boundary(self->deck.context, condition, event, values, error));
  for (int i = 0; callback && callback->function && i < MF_LANES; i++) {
    const point x = lane_of(event->position, i), v = lane_of(values->velocity, i);
    const mf_boundary given = {values->density[i],   {v.at[0], v.at[1], v.at[2]},
                               values->pressure[i],  values->temperature[i],
                               values->heat_flux[i], values->total_pressure[i]};
    mf_boundary set = given;
    callback->function(callback->context, x.at, event->time, &set);
    if (!is_finite(set.velocity, set.heat_flux) || !stays_positive(set.density, given.density) ||
        !stays_positive(set.pressure, given.pressure) ||
        !stays_positive(set.temperature, given.temperature) ||
        !stays_positive(set.total_pressure, given.total_pressure))
      return refuse(callback->name, "finite, or not positive,", x, event->time, error);
    if (self->is_planar && set.velocity[2] != 0)
      return refuse(callback->name, "0 along z, though the mesh is 2-D,", x, event->time, error);
    values->density[i] = set.density;
    values->pressure[i] = set.pressure;
    values->temperature[i] = set.temperature;
    values->heat_flux[i] = set.heat_flux;
    values->total_pressure[i] = set.total_pressure;
    for (int k = 0; k < 3; k++)
      values->velocity.at[k][i] = set.velocity[k];
  }
  return MF_OK;
}

static mf_status ask_source(void *context, const mf_event *event, mf_source_values *source,
                            mf_error *error) {
  const overlay *self = context;
  *source = (mf_source_values){0};
  if (self->deck.source)
    MF_TRY(self->deck.source(self->deck.context, event, source, error));
  for (int i = 0; self->callbacks.source && i < MF_LANES; i++) {
    const point x = lane_of(event->position, i);
    mf_source set = {.mass = source->rates.at[MF_DENSITY][i],
                     .energy = source->rates.at[MF_TOTAL_ENERGY][i]};
    for (int k = 0; k < 3; k++)
      set.momentum[k] = source->rates.at[MF_MOMENTUM + k][i];
    self->callbacks.source(self->callbacks.source_context, x.at, event->time, &set);
    if (!is_finite(set.momentum, set.mass + set.energy))
      return refuse("the source", "finite", x, event->time, error);
    if (self->is_planar && set.momentum[2] != 0)
      return refuse("the source", "0 along z, though the mesh is 2-D,", x, event->time, error);
    source->rates.at[MF_DENSITY][i] = set.mass;
    source->rates.at[MF_TOTAL_ENERGY][i] = set.energy;
    for (int k = 0; k < 3; k++)
      source->rates.at[MF_MOMENTUM + k][i] = set.momentum[k];
  }
  return MF_OK;
}

static bool goes_by(const mf_deck_boundary *boundary, const char *name) {
  bool found = boundary->name && strcasecmp(boundary->name, name) == 0;
  for (int i = 0; i < boundary->sides.count; i++)
    found = found || strcasecmp(boundary->sides.items[i].text, name) == 0;
  return found;
}

static mf_status assign(overlay *self, const mf_deck_boundaries *boundaries,
                        const mf_boundary_callback *callback, mf_error *error) {
  bool found = false;
  for (int i = 0; i < boundaries->count; i++)
    if (goes_by(&boundaries->items[i], callback->name)) {
      found = true;
      if (!self->boundaries[i])
        self->boundaries[i] = callback;
    }
  return found ? MF_OK
               : mf_error_set(error, MF_BAD_INPUT,
                              "no boundary of the deck has \"%s\" as its name or among its sides",
                              callback->name);
}

mf_status mf_callbacks_apply(const mf_callbacks *callbacks, mf_case *flow, mf_error *error) {
  if (!callbacks->source && !callbacks->boundaries)
    return MF_OK;
  mf_data *data = &flow->problem.data;
  overlay *self = MF_ALLOCATE(&flow->pool, overlay, 1);
  const mf_boundary_callback **boundaries =
      MF_ALLOCATE(&flow->pool, const mf_boundary_callback *, flow->deck->boundaries.count);
  MF_TRY(mf_comm_check_pool(flow->part->comm, &flow->pool, "the deck", error));
  *self = (overlay){*data, *callbacks, boundaries, flow->mesh->dimension == 2};
  for (const mf_boundary_callback *next = callbacks->boundaries; next; next = next->earlier)
    MF_TRY(assign(self, &flow->deck->boundaries, next, error));
  data->context = self;
  data->boundary = ask_boundary;
  data->source = data->source || callbacks->source ? ask_source : NULL;
  data->boundary_varies = data->boundary_varies || callbacks->boundaries;
  data->source_varies = data->source_varies || callbacks->source;
  data->is_constant = NULL;
  return mf_case_find_scales(flow, error);
}
