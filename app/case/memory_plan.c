#include "app/case/memory_plan.h"

#include "adapters/mumps.h"
#include "components/condensation/cost.h"
#include "components/linear/footprint.h"

static mf_linear_options options_of(const mf_deck_solver *given) {
  static const mf_trace_method methods[] = {
      [MF_DECK_FGMRES] = MF_FGMRES, [MF_DECK_GMRES] = MF_GMRES, [MF_DECK_DIRECT] = MF_DIRECT};
  static const mf_preconditioner_kind preconditioners[] = {
      [MF_DECK_AUTO] = MF_AUTOMATIC,          [MF_DECK_FACE] = MF_FACE,
      [MF_DECK_INNER_GMRES] = MF_INNER_GMRES, [MF_DECK_ILU] = MF_ILU,
      [MF_DECK_TWO_LEVEL] = MF_TWO_LEVEL,     [MF_DECK_LEAN] = MF_LEAN};
  return (mf_linear_options){
      .layers = given->condensation == MF_DECK_ONE_LAYER ? MF_ONE_LAYER : MF_TWO_LAYER,
      .method = methods[given->krylov],
      .preconditioner = preconditioners[given->preconditioner],
      .precision = given->precision == MF_DECK_DOUBLE ? MF_DOUBLE : MF_SINGLE};
}

const char *mf_preconditioner_name(mf_preconditioner_kind kind) {
  static const char *const names[] = {
      [MF_AUTOMATIC] = "auto", [MF_FACE] = "face", [MF_INNER_GMRES] = "inner-gmres",
      [MF_LEAN] = "lean",      [MF_ILU] = "ilu",   [MF_TWO_LEVEL] = "two-level"};
  return names[kind];
}

// On one rank, for elements whose own bytes sum to `own`.
static double rank_bytes(mf_global count, int ranks, double own, double work) {
  enum { libraries = 70000000, mesh_bytes_per_element = 300 };
  return libraries + work +
         (own + mesh_bytes_per_element * (double)count) / fmin(ranks, (double)count);
}

double mf_memory_plan_rank_bytes(const mf_problem *problem, const mf_layout *layout, int ranks,
                                 mf_linear_options options) {
  const mf_mesh *mesh = layout->mesh;
  const mf_comm *comm = layout->part->comm;
  double own = 0, work = 0;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_kind kind = mf_layout_kind(layout, e);
    const bool curved = mesh->elements[e].curve >= 0;
    const mf_cost_element element = {kind, curved, !curved && mf_bundles_admit(problem, kind),
                                     problem->steady};
    own += mf_cost_bytes(element, options);
    work = fmax(work, mf_cost_work_bytes(kind, options));
  }
  own = mf_comm_reduce_one(comm, MF_SUM, own);
  work = mf_comm_reduce_one(comm, MF_MAX, work);
  return rank_bytes(layout->part->whole.element_count, ranks, own, work) +
         mf_footprint_bytes(layout, ranks, options);
}

double mf_memory_plan_fit(const mf_problem *problem, const mf_layout *layout, int ranks,
                          double available, mf_linear_options *options) {
  // A saving of less than this part is within the error of the estimate, and so no remedy.
  const double least_saving = 0.05;
  double needed = mf_memory_plan_rank_bytes(problem, layout, ranks, *options);
  if (needed > available && options->preconditioner == MF_AUTOMATIC) {
    const double most = fmin(available, (1 - least_saving) * needed);
    options->preconditioner = MF_LEAN;
    if (mf_memory_plan_rank_bytes(problem, layout, ranks, *options) > most)
      options->preconditioner = MF_FACE;
    needed = mf_memory_plan_rank_bytes(problem, layout, ranks, *options);
  }
  mf_linear_options doubled = *options;
  doubled.precision = MF_DOUBLE;
  options->may_double = mf_memory_plan_rank_bytes(problem, layout, ranks, doubled) <= available;
  return needed;
}

double mf_memory_plan_uniform_bytes(const mf_mesh *mesh, int variables, int ranks, int m, int p) {
  const mf_kind kind = {mesh->dimension, p, m, variables, {m, m, m, m}};
  const mf_linear_options options = {0};
  const double curved = (double)mesh->curve_count, straight = (double)mesh->element_count - curved;
  return rank_bytes(mesh->element_count, ranks,
                    curved * mf_cost_bytes((mf_cost_element){kind, .curved = true}, options) +
                        straight * mf_cost_bytes((mf_cost_element){.kind = kind}, options),
                    mf_cost_work_bytes(kind, options));
}

static mf_status refuse(const mf_case *flow, int ranks, double needed, double available,
                        mf_error *error) {
  const mf_deck *deck = flow->deck;
  const mf_mesh whole = {.dimension = flow->mesh->dimension,
                         .element_count = flow->part->whole.element_count,
                         .curve_count = flow->part->whole.curve_count};
  int best_m = 0, best_p = 0;
  for (int p = deck->discretization.degree; p >= 1; p--)
    for (int m = 1; m * p <= MF_MAX_ORDER && m <= MF_MAX_SUBDIVISIONS; m++)
      if (m * p > best_m * best_p &&
          mf_memory_plan_uniform_bytes(&whole, mf_case_layout(flow).model.count, ranks, m, p) <=
              available) {
        best_m = m;
        best_p = p;
      }
  mf_error advice = {"Not even subdivisions 1 at degree 1 would fit: use a coarser mesh"};
  if (best_m > 0)
    mf_error_set(&advice, MF_OK,
                 "With default solver settings, subdivisions %d at degree %d would fit in %.3g GB",
                 best_m, best_p,
                 1e-9 * ranks *
                     mf_memory_plan_uniform_bytes(&whole, mf_case_layout(flow).model.count, ranks,
                                                  best_m, best_p));
  mf_deck_mistakes mistakes = {0};
  mf_deck_mistakes_add(&mistakes, deck->discretization.place,
                       "the run needs about %.3g GB of memory, and %.3g GB are available to its %d "
                       "rank%s. %s; or run on more machines",
                       1e-9 * ranks * needed, 1e-9 * ranks * available, ranks, ranks > 1 ? "s" : "",
                       advice.text);
  return mf_deck_mistakes_report(&mistakes, error);
}

// On two ranks it saves few iterations, and is taken only where it is a small part of the memory.
static bool is_overlap_worthwhile(const mf_problem *problem, const mf_layout *layout, int ranks,
                                  double available, mf_linear_options options) {
  const double small_growth = 1.05;
  const double without = mf_memory_plan_rank_bytes(problem, layout, ranks, options);
  options.overlap = true;
  const double with = mf_memory_plan_rank_bytes(problem, layout, ranks, options);
  return ranks > 1 && with <= available && (ranks > 2 || with < small_growth * without);
}

// On few ranks MUMPS is the slower: see docs/cluster.md.
static mf_status choose_sharing(const mf_deck_solver *given, int ranks, bool *shares,
                                mf_error *error) {
  enum { least_ranks = 16 };
  const bool is_demanded = given->coarse_level == MF_DECK_COARSE_DISTRIBUTED;
  *shares = mf_mumps_lu() &&
            (is_demanded || (given->coarse_level == MF_DECK_COARSE_AUTO && ranks >= least_ranks));
  mf_deck_mistakes mistakes = {0};
  if (is_demanded && !*shares)
    mf_deck_mistakes_add(
        &mistakes, given->place,
        "coarse_level: distributed needs MUMPS, and this program was built without it");
  return mf_deck_mistakes_report(&mistakes, error);
}

mf_status mf_memory_plan_make(const mf_case *flow, int ranks, double available,
                              mf_memory_plan *plan, mf_error *error) {
  if (flow->deck->solver.memory > 0)
    available = flow->deck->solver.memory;
  *plan = (mf_memory_plan){.options = options_of(&flow->deck->solver), .available = available};
  const mf_layout layout = mf_case_layout(flow);
  MF_TRY(choose_sharing(&flow->deck->solver, ranks, &plan->options.shares_coarse, error));
  plan->options.overlap =
      is_overlap_worthwhile(&flow->problem, &layout, ranks, available, plan->options);
  mf_linear_options selective = plan->options;
  selective.selective = true;
  if (mf_case_may_capture(flow) && !mf_case_is_steady(flow) &&
      mf_preconditioner_is_coupled(selective.preconditioner) &&
      mf_memory_plan_rank_bytes(&flow->problem, &layout, ranks, selective) <= 0.7 * available)
    plan->may_cache = true;
  plan->options.selective = plan->may_cache && flow->problem.shock_capturing;
  const mf_preconditioner_kind asked = plan->options.preconditioner;
  const double needed =
      mf_memory_plan_fit(&flow->problem, &layout, ranks, available, &plan->options);
  plan->short_of_memory = plan->options.preconditioner != asked;
  plan->bytes = ranks * needed;
  return needed <= available ? MF_OK : refuse(flow, ranks, needed, available, error);
}
