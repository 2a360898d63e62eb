// The stages follow a datum if the polynomial through its values at their times misses the samples
// in between by a small share of the datum's own variation. So units and strength do not matter.
#include "components/stepping/lookahead.h"

#include <string.h>

// A pack of quadrature points has a sample of data: those of a boundary or of the source.
typedef union {
  mf_boundary_values boundary;
  mf_source_values source;
} given_values;

enum { data_count = sizeof(given_values) / sizeof(mf_pack), the_source = -1 };

typedef union {
  mf_pack at[data_count];
  given_values given;
} sample;

// How often each pack is sampled at least, and all packs together, in a step and in a run. The
// packs take turns, so a pulse that covers many is seen even if it is far shorter than one's
// interval.
static const struct { double each, together; } step_samples = {3, 64}, run_samples = {256, 1e5};

// As shares of a step: how soon after its start or before its end a jump counts as being there, and
// how closely any other is located.
static const double margin = 1e-6, precision = 1e-8;

// A relative change well above round-off, and below that of any flow that can be resolved.
static const double negligible = 1e-11;

typedef struct {
  mf_vector position;
  int condition; // or the_source
  double phase;  // of its samples in time, from 0 to 1
} site;

// What a scan finds of one datum of one condition or of the source, weighed over its points.
typedef struct {
  double miss;      // the largest distance from the polynomial
  double hidden;    // the same, as far as it lies beyond the values at the stages
  double seen;      // the range of the values at the stages
  double range;     // the range of all values
  double departure; // their largest distance from the value at time 0
  double opening;   // the change within the margin at the start
} findings;

struct mf_lookahead {
  const mf_space *space;
  site *sites;
  int site_count;
  double spacing;  // the longest time between two samples of a site
  double briefest; // of the steps that it plans
  double least;    // samples of a site in a scan
  double share;    // of a datum's variation that may be missed, as `weigh` counts
  sample units[2]; // typical sizes, on a boundary and in the source
  int channel_count;
  findings *found;    // [condition + 1][datum]
  double *allowances; // the same: what `miss` may be in the step at hand
};

// Counts the site, and keeps it if there is an array.
static void add_site(mf_lookahead *self, const mf_macro *macro, int condition, mf_vector position,
                     int index) {
  // Multiples of irrational numbers spread evenly, and these do not depend on the partition.
  const double turns =
      (double)self->space->layout.part->elements[macro->element] * (sqrt(5) - 1) / 2 +
      index * M_SQRT2;
  if (self->sites)
    self->sites[self->site_count] = (site){position, condition, turns - floor(turns)};
  self->site_count++;
}

static void add_sites(mf_lookahead *self, const mf_macro *macro) {
  const mf_space *space = self->space;
  const mf_mesh *mesh = space->layout.mesh;
  const mf_data *data = &space->problem->data;
  int index = 0;
  for (int s = 0; s < macro->reference->side_count && data->boundary_varies; s++) {
    const int condition = space->layout.part->conditions[space->faces[macro->sides[s].face].id];
    if (condition < 0 || (data->is_constant && data->is_constant[condition]))
      continue;
    const mf_patch *patch = macro->reference->sides[s].patch;
    for (int facet = 0; facet < patch->sub_count; facet++)
      for (int pack = 0; pack < patch->basis->packs; pack++)
        add_site(self, macro, condition,
                 mf_macro_facet_points(macro, mesh, s, facet, pack).position, index++);
  }
  const mf_patch *patch = macro->reference->patch;
  for (int sub = 0; sub < patch->sub_count && data->source_varies; sub++)
    for (int pack = 0; pack < patch->basis->packs; pack++)
      add_site(self, macro, the_source,
               mf_macro_points(macro, mesh, patch->basis, sub, pack).position, index++);
}

static void list_sites(mf_lookahead *self) {
  self->site_count = 0;
  for (int e = 0; e < self->space->macro_count; e++)
    add_sites(self, &self->space->macros[e]);
}

mf_status mf_lookahead_create(const mf_space *space, mf_lookahead_options options, mf_pool *pool,
                              mf_lookahead **lookahead, mf_error *error) {
  // What the stages do follow, the error estimate of the step takes care of.
  const double share = fmin(0.3 * sqrt(options.tolerance), 0.01);
  mf_lookahead made = {.space = space, .briefest = options.briefest, .share = sqrt(share)};
  *lookahead = NULL;
  list_sites(&made);
  const double sites = mf_comm_reduce_one(space->comm, MF_SUM, made.site_count);
  if (sites == 0)
    return MF_OK;
  made.spacing = options.end / fmax(run_samples.each, run_samples.together / sites);
  made.least = fmax(step_samples.each, step_samples.together / sites);
  made.channel_count = (1 + space->problem->condition_count) * data_count;
  made.sites = MF_ALLOCATE(pool, site, made.site_count);
  made.found = MF_ALLOCATE(pool, findings, made.channel_count);
  made.allowances = MF_ALLOCATE(pool, double, made.channel_count);
  list_sites(&made);
  made.units[0].given.boundary = mf_scaling_boundary_units(&space->scaling, space->problem);
  made.units[1].given.source =
      mf_scaling_source_units(&space->scaling, space->problem, options.end);
  *lookahead = MF_ALLOCATE(pool, mf_lookahead, 1);
  if (*lookahead)
    **lookahead = made;
  return mf_comm_agree(space->comm, pool->failed ? mf_error_no_memory(error, "the stages") : MF_OK,
                       error);
}

static mf_status take_sample(const mf_lookahead *self, const site *where, double time,
                             sample *values, mf_error *error) {
  const mf_data *data = &self->space->problem->data;
  const mf_event event = {.position = where->position, .time = time};
  *values = (sample){0};
  if (where->condition == the_source)
    return data->source(data->context, &event, &values->given.source, error);
  return data->boundary(data->context, where->condition, &event, &values->given.boundary, error);
}

// An interval of time, as a step over it would see it.
typedef struct {
  double start, end;
  int node_count;
  double nodes[1 + MF_MAX_STAGES]; // 0 and the stage times, as fractions
} interval;

static interval interval_of(const mf_tableau *tableau, double start, double end) {
  interval span = {start, end, 1 + tableau->stages, {0}};
  for (int i = 1; i <= tableau->stages; i++)
    span.nodes[i] = mf_tableau_time(tableau, i);
  return span;
}

static sample interpolate(const interval *span, const sample *at_nodes, double time) {
  const double fraction = (time - span->start) / (span->end - span->start);
  sample sum = {0};
  for (int i = 0; i < span->node_count; i++) {
    double above = 1, below = 1;
    for (int j = 0; j < span->node_count; j++) {
      above *= j == i ? 1 : fraction - span->nodes[j];
      below *= j == i ? 1 : span->nodes[i] - span->nodes[j];
    }
    for (int d = 0; d < data_count; d++)
      sum.at[d] += above / below * at_nodes[i].at[d];
  }
  return sum;
}

static mf_pack distance(mf_pack a, mf_pack b) {
  return mf_max(a - b, b - a);
}

static mf_pack smaller(mf_pack a, mf_pack b) {
  return -mf_max(-a, -b);
}

typedef struct {
  sample low, high;
} bounds;

static void widen(bounds *range, const sample *values) {
  for (int d = 0; d < data_count; d++) {
    range->low.at[d] = smaller(range->low.at[d], values->at[d]);
    range->high.at[d] = mf_max(range->high.at[d], values->at[d]);
  }
}

// What the samples of one site show.
typedef struct {
  sample first, miss, noise;
  bounds stages, all;
} site_history;

// The times of a short interval include those of a long one, so what was seen is not lost again
// when the step is shortened.
static mf_status follow(const mf_lookahead *self, const site *where, const interval *span,
                        site_history *seen, mf_error *error) {
  const double length = span->end - span->start;
  sample at_nodes[1 + MF_MAX_STAGES] = {0};
  for (int i = 0; i < span->node_count; i++)
    MF_TRY(
        take_sample(self, where, span->end - (1 - span->nodes[i]) * length, &at_nodes[i], error));
  *seen = (site_history){.first = at_nodes[0], .stages = {at_nodes[1], at_nodes[1]}};
  for (int i = 2; i < span->node_count; i++)
    widen(&seen->stages, &at_nodes[i]);
  seen->all = seen->stages;
  widen(&seen->all, &seen->first);

  const int halvings = (int)fmax(ceil(log2(self->spacing * self->least / length)), 0);
  const double spacing = ldexp(self->spacing, -halvings), origin = where->phase * self->spacing;
  const double first = origin + spacing * ceil((span->start - origin) / spacing);
  for (int i = 0; first + i * spacing < span->end; i++) {
    sample values;
    MF_TRY(take_sample(self, where, first + i * spacing, &values, error));
    const sample expected = interpolate(span, at_nodes, first + i * spacing);
    for (int d = 0; d < data_count; d++)
      seen->miss.at[d] = mf_max(seen->miss.at[d], distance(values.at[d], expected.at[d]));
    widen(&seen->all, &values);
  }
  for (int d = 0; d < data_count; d++)
    seen->noise.at[d] = negligible * (self->units[where->condition == the_source].at[d] +
                                      mf_max(seen->all.high.at[d], -seen->all.low.at[d]));
  return MF_OK;
}

// The root makes a small miss at most points count for more than a large one at a few. So a sharp
// edge that moves through the mesh may pass many points in a step.
static double weigh(mf_pack change, mf_pack noise) {
  return mf_total(mf_sqrt(mf_keep(change > noise, change)));
}

// Adds all findings but the miss. The step starts at `time`, a margin before the history.
static mf_status appraise(const mf_lookahead *self, const site *where, const site_history *seen,
                          double time, findings *found, mf_error *error) {
  sample original, opening;
  MF_TRY(take_sample(self, where, 0, &original, error));
  MF_TRY(take_sample(self, where, time, &opening, error));
  for (int d = 0; d < data_count; d++) {
    const mf_pack low = seen->all.low.at[d], high = seen->all.high.at[d], noise = seen->noise.at[d];
    const mf_pack beyond = mf_max(high - seen->stages.high.at[d], seen->stages.low.at[d] - low);
    found[d].hidden += weigh(smaller(beyond, seen->miss.at[d]), noise);
    found[d].seen += weigh(seen->stages.high.at[d] - seen->stages.low.at[d], noise);
    found[d].range += weigh(high - low, noise);
    found[d].departure += weigh(mf_max(high - original.at[d], original.at[d] - low), noise);
    found[d].opening += weigh(distance(seen->first.at[d], opening.at[d]), noise);
  }
  return MF_OK;
}

static mf_status scan_sites(mf_lookahead *self, const interval *span, const mf_step_plan *whole,
                            mf_error *error) {
  for (const site *where = self->sites; where < self->sites + self->site_count; where++) {
    findings *found = self->found + (where->condition + 1) * data_count;
    site_history seen;
    MF_TRY(mf_interrupt_check(self->space->comm->interrupt, error));
    MF_TRY(follow(self, where, span, &seen, error));
    for (int d = 0; d < data_count; d++)
      found[d].miss += weigh(seen.miss.at[d], seen.noise.at[d]);
    if (whole)
      MF_TRY(appraise(self, where, &seen, whole->start, found, error));
  }
  return MF_OK;
}

// Finds only the misses, unless the interval is that of a `whole` step.
static mf_status scan(mf_lookahead *self, interval span, const mf_step_plan *whole,
                      mf_error *error) {
  const mf_comm *comm = self->space->comm;
  const size_t bytes = self->channel_count * sizeof *self->found;
  memset(self->found, 0, bytes);
  MF_TRY(mf_comm_agree(comm, scan_sites(self, &span, whole, error), error));
  comm->reduce(comm, MF_SUM, (double *)self->found, bytes / sizeof(double));
  return MF_OK;
}

// A datum is judged against how far it has come since time 0. But a pulse that the stages see
// little of is judged against itself, however weak it is.
static void set_allowances(mf_lookahead *self, mf_step_plan *plan) {
  for (int i = 0; i < self->channel_count; i++) {
    const findings *found = &self->found[i];
    const double variation = found->hidden > 1.5 * found->seen ? found->range : found->departure;
    self->allowances[i] = self->share * variation;
    plan->starts_with_jump |= found->opening > self->share * found->range;
  }
}

static bool has_missed(const mf_lookahead *self) {
  for (int i = 0; i < self->channel_count; i++)
    if (self->found[i].miss > self->allowances[i])
      return true;
  return false;
}

// Narrows an interval that the stages cannot follow to its first half that they cannot follow
// either, again and again. A jump leaves it no longer than `shortest`. Else the step is to end in
// its middle.
static mf_status close_in(mf_lookahead *self, const mf_tableau *tableau, double low,
                          double shortest, mf_step_plan *plan, mf_error *error) {
  double high = plan->last_data;
  while (high - low > shortest) {
    const double middle = (low + high) / 2;
    MF_TRY(scan(self, interval_of(tableau, low, middle), NULL, error));
    if (has_missed(self)) {
      high = middle;
      continue;
    }
    MF_TRY(scan(self, interval_of(tableau, middle, high), NULL, error));
    if (!has_missed(self)) {
      plan->end = plan->last_data = middle;
      return MF_OK;
    }
    low = middle;
  }
  plan->end = high;
  plan->last_data = low;
  return MF_OK;
}

// Each shorter step is judged anew: beside a whole pulse its foot would seem negligible, though a
// long step that ends there takes it for much more.
mf_status mf_lookahead_plan(mf_lookahead *lookahead, const mf_tableau *tableau, mf_step_plan *plan,
                            mf_error *error) {
  const double round_off = 1e-14 * plan->end, length = plan->end - plan->start;
  const double shortest = fmax(precision * length, round_off);
  const double gap = fmax(margin / precision * shortest, lookahead->briefest);
  const double first = plan->start + gap;
  plan->last_data = plan->end;
  plan->starts_with_jump = false;
  // Data that no step could follow, such as random numbers, are left to the error estimate.
  for (mf_step_plan cut = *plan; cut.last_data > first;) {
    plan->last_data = cut.last_data;
    plan->end = cut.end < plan->end - gap ? cut.end : plan->end;
    MF_TRY(scan(lookahead, interval_of(tableau, first, plan->last_data), plan, error));
    set_allowances(lookahead, plan);
    if (!has_missed(lookahead))
      break;
    MF_TRY(close_in(lookahead, tableau, first, shortest, &cut, error));
  }
  return MF_OK;
}
