#include "app/simulation/adaptation.h"

#include <string.h>

#include "app/simulation/handover.h"
#include "components/adaptation/marking.h"

bool mf_adaptation_is_due(const mf_simulation *simulation) {
  const mf_deck_adaptation *given = &simulation->flow->deck->adaptation;
  if (!mf_case_adapts(simulation->flow) || mf_simulation_is_done(simulation))
    return false;
  return simulation->dirk ? simulation->step - simulation->adapted_step >= given->every
                          : simulation->steady.converged;
}

// The ranks' shares of the memory are less even than those of the work.
bool mf_adaptation_has_room(const mf_simulation *simulation, double bytes) {
  const double budget = simulation->flow->deck->adaptation.memory;
  return bytes <= 0.85 * simulation->plan.available &&
         (budget == 0 || simulation->comm->size * bytes <= budget);
}

bool mf_adaptation_can_afford(const void *context, const mf_layout *layout) {
  const mf_simulation *simulation = context;
  const double most = simulation->flow->deck->adaptation.max_unknowns;
  const mf_unknowns unknowns = mf_layout_unknowns(layout);
  const double bytes = mf_memory_plan_rank_bytes(&simulation->flow->problem, layout,
                                                 simulation->comm->size, simulation->plan.options);
  return mf_adaptation_has_room(simulation, bytes) &&
         (most == 0 || (double)(unknowns.local + unknowns.trace) <= most);
}

// Fills the subdivisions[element] and the degree of the next simulation.
static mf_status choose_layout(const mf_simulation *simulation, int *subdivisions, int *degree,
                               mf_error *error) {
  const mf_case *flow = simulation->flow;
  if (mf_case_has_goal(flow)) {
    memcpy(subdivisions, simulation->assessment.subdivisions,
           mf_part_size(simulation->space->layout.part) * sizeof *subdivisions);
    *degree = simulation->assessment.degree;
    return MF_OK;
  }
  const mf_deck_adaptation *given = &flow->deck->adaptation;
  const mf_marking marking = {.least = given->min_subdivisions,
                              .most = given->max_subdivisions,
                              .tolerance = given->tolerance,
                              .horizon =
                                  simulation->dirk ? given->every * simulation->dirk->next_step : 0,
                              .allowance = {simulation, mf_adaptation_can_afford}};
  MF_TRY(mf_simulation_estimate(simulation, error));
  return mf_marking_choose(&marking, &simulation->space->layout, simulation->indicators,
                           subdivisions)
             ? MF_OK
             : mf_error_no_memory(error, "adaptation");
}

static bool is_same_layout(const mf_layout *a, const mf_layout *b) {
  const size_t bytes = a->mesh->element_count * sizeof *a->subdivisions;
  return mf_comm_all(a->part->comm, a->degree == b->degree &&
                                        memcmp(a->subdivisions, b->subdivisions, bytes) == 0);
}

// Without a state.
static mf_status create_successor(const mf_simulation *simulation, mf_simulation **made,
                                  mf_error *error) {
  const mf_layout *old = &simulation->space->layout;
  mf_pool pool = {0};
  int *subdivisions = MF_ALLOCATE(&pool, int, mf_part_size(old->part));
  mf_simulation_options options = {simulation->plan, simulation->setting.log,
                                   simulation->setting.interrupt,
                                   mf_layout_on(*old, old->part, subdivisions)};
  *made = NULL;
  mf_status status = mf_comm_check_pool(simulation->comm, &pool, "adaptation", error);
  if (status == MF_OK)
    status = choose_layout(simulation, subdivisions, &options.layout.degree, error);
  if (status == MF_OK && !is_same_layout(old, &options.layout))
    status = mf_simulation_create(simulation->comm, simulation->flow, options, made, error);
  mf_pool_clear(&pool);
  return status;
}

mf_status mf_adaptation_apply(mf_simulation *simulation, mf_simulation **adapted, mf_error *error) {
  MF_TRY(create_successor(simulation, adapted, error));
  const mf_status status = *adapted ? mf_handover(*adapted, simulation, error) : MF_OK;
  if (status != MF_OK) {
    mf_simulation_destroy(*adapted);
    *adapted = NULL;
    return status;
  }
  mf_simulation *next = *adapted ? *adapted : simulation;
  next->adapted_step = next->step;
  // Further cycles on the same mesh would find the same.
  next->cycle = *adapted || next->dirk ? next->cycle + 1 : next->flow->deck->adaptation.cycles;
  return MF_OK;
}

// Each pass doubles or halves m at most once.
mf_status mf_adaptation_fit_initial(mf_simulation **simulation, mf_error *error) {
  const mf_deck_adaptation *given = &(*simulation)->flow->deck->adaptation;
  for (int m = given->min_subdivisions; m < given->max_subdivisions; m *= 2) {
    mf_simulation *made;
    MF_TRY(create_successor(*simulation, &made, error));
    if (!made)
      break;
    mf_simulation_destroy(*simulation);
    *simulation = made;
    MF_TRY(mf_simulation_project_initial(made, error));
    MF_TRY(mf_simulation_begin(made, 0, error));
  }
  return MF_OK;
}
