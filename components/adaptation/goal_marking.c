// Each macro-element takes the m with the least sum of its cost and of its expected error times a
// price. The price is raised until the error would fall far enough. That is done for the present
// degree and for the next, and the cheaper of the two is taken.
#include "components/adaptation/goal_marking.h"

#include <string.h>

#include "components/adaptation/estimate.h"
#include "components/condensation/cost.h"

// The range of the factor by which one cycle sets out to lower the error. The shares tell little of
// a mesh that is much finer than their own, and a small step does not repay its solve.
static const double boldest_step = 0.125, mildest_step = 0.4;

// Most of a cycle's cost may lie where nothing changes. So while two of the boldest steps would not
// be enough, a cycle may cost this many times as much as the last, however far that lowers the
// error.
static const double free_growth = 3;

// If the limits allow no better factor than this, a further cycle is of no use.
static const double useful_step = 0.8;

// Where the aim cannot be reached, the last of what can costs the most. This share of it is left.
static const double forgone = 0.2;

// What one more degree leaves of the error in smooth flow; and the order of the error in the
// spacing of the nodes where there are shocks.
static const double gain_of_degree = 0.3, order_with_shocks = 1.5;

// Of the linear solver, for each Jacobian.
static const double typical_iterations = 30;

typedef struct {
  const mf_goal_marking *marking;
  const mf_layout *layout;
  const double *shares;
  int degree, most_order;
  int *subdivisions;
} choice;

typedef struct {
  double log_price, error, cost;
} plan;

static double cost_of(const choice *job, int m) {
  const mf_kind kind = {
      job->layout->mesh->dimension, job->degree, m, job->layout->model.count, {m, m, m, m}};
  return mf_cost_work(kind) * (mf_cost_setup(kind) + typical_iterations);
}

// The order in smooth flow is 2p in the end, but coarse meshes show nearer p + 1.
static double expected_factor(const choice *job, int old_m, int m) {
  const int old_degree = job->layout->degree;
  if (job->marking->has_shocks)
    return pow((double)(old_m * old_degree) / (m * job->degree), order_with_shocks);
  return pow((double)old_m / m, job->degree + 1) * pow(gain_of_degree, job->degree - old_degree);
}

// m may double, and halve only as the degree rises. So no cycle undoes another.
static bool is_open(const choice *job, int old_m, int m) {
  const int lowest = job->degree > job->layout->degree ? old_m / 2 : old_m;
  const bool stays = m == old_m && job->degree == job->layout->degree;
  return (stays || m * job->degree <= job->most_order) && m >= lowest && m <= 2 * old_m &&
         m >= job->marking->least && m <= job->marking->most &&
         mf_estimate_reaches(job->layout->mesh->dimension, m, job->degree);
}

// Fills the subdivisions. The error is infinite if some macro-element has no m at this degree.
static plan plan_at(const choice *job, double log_price) {
  const double price = exp(log_price);
  double costs[1 + MF_MAX_SUBDIVISIONS], factors[1 + MF_MAX_SUBDIVISIONS][1 + MF_MAX_SUBDIVISIONS];
  for (int m = 1; m <= MF_MAX_SUBDIVISIONS; m *= 2) {
    costs[m] = cost_of(job, m);
    for (int old_m = 1; old_m <= MF_MAX_SUBDIVISIONS; old_m++)
      factors[old_m][m] = is_open(job, old_m, m) ? expected_factor(job, old_m, m) : 0;
  }
  plan sum = {.log_price = log_price};
  for (mf_global e = 0; e < job->layout->mesh->element_count; e++) {
    const int old_m = job->layout->subdivisions[e];
    plan best = {.error = INFINITY};
    job->subdivisions[e] = old_m;
    for (int m = 1; m <= MF_MAX_SUBDIVISIONS; m *= 2) {
      const double error = fabs(job->shares[e]) * factors[old_m][m];
      if (factors[old_m][m] > 0 && costs[m] + price * error < best.cost + price * best.error) {
        best = (plan){.error = error, .cost = costs[m]};
        job->subdivisions[e] = m;
      }
    }
    sum.error += best.error;
    sum.cost += best.cost;
  }
  const mf_part *part = job->layout->part;
  mf_part_update_ghosts(part, job->subdivisions, sizeof *job->subdivisions);
  sum.error = mf_comm_reduce_one(part->comm, MF_SUM, sum.error);
  sum.cost = mf_comm_reduce_one(part->comm, MF_SUM, sum.cost);
  return sum;
}

static bool is_allowed(const choice *job) {
  mf_layout layout = *job->layout;
  layout.degree = job->degree;
  layout.subdivisions = job->subdivisions;
  return job->marking->allowance.allows(job->marking->allowance.context, &layout);
}

// Prices are sought within this range of their logarithm, by so many bisections.
static const double widest_log_price = 200;
enum { bisections = 20 };

// The plan of least error among those that are allowed, and cost no more than this.
static plan find_utmost(const choice *job, double most_cost) {
  double low = -widest_log_price, high = widest_log_price;
  for (int i = 0; i < bisections; i++) {
    const double middle = (low + high) / 2;
    if (plan_at(job, middle).cost <= most_cost && is_allowed(job))
      low = middle;
    else
      high = middle;
  }
  const plan found = plan_at(job, low);
  return found.cost <= most_cost && is_allowed(job) ? found : (plan){.error = INFINITY};
}

static plan find_cheapest(const choice *job, plan utmost, double aim) {
  if (!(utmost.error <= aim))
    return (plan){.cost = INFINITY};
  double low = -widest_log_price, high = utmost.log_price;
  for (int i = 0; i < bisections; i++) {
    const double middle = (low + high) / 2;
    if (plan_at(job, middle).error <= aim)
      high = middle;
    else
      low = middle;
  }
  return plan_at(job, high);
}

// The factor by which the cycle sets out to lower the error.
static double choose_step(const choice jobs[2], plan present) {
  const double wanted = jobs->marking->reduction;
  double boldest = boldest_step;
  for (int i = 0; i < 2 && wanted < boldest_step * boldest_step; i++)
    boldest =
        fmin(boldest, find_utmost(&jobs[i], free_growth * present.cost).error / present.error);
  return fmin(fmax(wanted, boldest), mildest_step);
}

static mf_marking_outcome choose(choice same_degree, int *degree) {
  const mf_layout *layout = same_degree.layout;
  choice jobs[2] = {same_degree, same_degree};
  jobs[1].degree++;
  const plan present = plan_at(&jobs[0], -widest_log_price);
  const double now = present.error;
  const plan utmost[2] = {find_utmost(&jobs[0], INFINITY), find_utmost(&jobs[1], INFINITY)};
  const double least = fmin(utmost[0].error, utmost[1].error);
  if (!(least < useful_step * now)) {
    const double unlimited =
        fmin(plan_at(&jobs[0], widest_log_price).error, plan_at(&jobs[1], widest_log_price).error);
    memcpy(same_degree.subdivisions, layout->subdivisions,
           mf_part_size(layout->part) * sizeof(int));
    *degree = layout->degree;
    return unlimited < useful_step * now ? MF_MARKING_UNAFFORDABLE : MF_MARKING_AT_FINEST;
  }
  const double step = choose_step(jobs, present);
  const double aim = fmax(step * now, least + forgone * fmin(least, now - least));
  const plan plans[2] = {find_cheapest(&jobs[0], utmost[0], aim),
                         find_cheapest(&jobs[1], utmost[1], aim)};
  const int best = plans[1].cost < plans[0].cost;
  plan_at(&jobs[best], plans[best].log_price);
  *degree = jobs[best].degree;
  return MF_MARKED;
}

// Orders beyond those of a deck cost more than the model of work says, and so are the last resort.
mf_marking_outcome mf_goal_marking_choose(const mf_goal_marking *marking, const mf_layout *layout,
                                          const double *shares, int *subdivisions, int *degree) {
  choice job = {marking, layout, shares, layout->degree, .most_order = MF_MAX_ORDER};
  job.subdivisions = subdivisions;
  const mf_marking_outcome outcome = choose(job, degree);
  job.most_order = mf_patch_most_order(layout->mesh->dimension);
  return outcome == MF_MARKING_AT_FINEST ? choose(job, degree) : outcome;
}
