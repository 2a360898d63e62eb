#include "app/case/goal.h"

#include "components/mesh/vector.h"

mf_goal mf_case_goal(const mf_case *flow, const mf_part *part) {
  const mf_deck_goal *given = &flow->deck->goal;
  const mf_deck_force *force = &flow->deck->output.forces.items[given->force_index];
  const mf_deck_reference *by = &force->reference;
  const double unit = 0.5 * by->density * by->speed * by->speed * by->area;
  mf_goal goal = {.surface = &mf_case_force_sides(part)[given->force_index],
                  .origin = {force->center.entries, by->pressure}};
  if (given->quantity >= MF_DECK_FORCE_X)
    goal.by_force[given->quantity - MF_DECK_FORCE_X] = 1;
  else if (given->quantity == MF_DECK_PITCHING_MOMENT)
    mf_add3(goal.by_moment, 1 / (unit * by->length), flow->wind.pitch);
  else
    mf_add3(goal.by_force, 1 / unit,
            given->quantity == MF_DECK_DRAG ? flow->wind.drag : flow->wind.lift);
  return goal;
}
