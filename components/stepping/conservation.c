#include "components/stepping/conservation.h"

#include <string.h>

#include "components/hdg/residual.h"

static int region_of_face(const mf_conservation *conservation, mf_global face) {
  return conservation->regions[conservation->space->layout.mesh->faces[face].elements[0]];
}

static bool lets_through(mf_boundary_kind kind, mf_variable variable) {
  if (variable == MF_DENSITY)
    return kind != MF_SLIP && !mf_boundary_is_no_slip(kind);
  return variable != MF_TOTAL_ENERGY || (kind != MF_SLIP && kind != MF_HEATED_WALL);
}

// A source that responds to the state, as a drag or a cooling does, settles the total itself. The
// work of a force does not: it is that of the flow's motion, whatever the level of the energy.
static void find_openings(mf_conservation *conservation) {
  const mf_space *space = conservation->space;
  const mf_problem *problem = space->problem;
  for (int v = 0; v < space->variables; v++) {
    const mf_variable variable = space->layout.model.variables[v];
    const bool has_source =
        !mf_variables[variable].is_conserved || problem->data.source_responds[variable];
    const double *borders = space->borders;
    for (int r = 0; r < conservation->region_count; r++) {
      conservation->passes[r][v] = has_source;
      for (int c = 0; c < problem->condition_count; c++)
        if (*borders++ > 0 && lets_through(problem->conditions[c], variable))
          conservation->passes[r][v] = 1;
    }
  }
}

mf_conservation mf_conservation_create(mf_pool *pool, const mf_space *space) {
  const mf_part *part = space->layout.part;
  mf_conservation conservation = {
      .space = space, .region_count = part->whole.region_count, .regions = part->regions};
  conservation.passes =
      mf_pool_allocate(pool, conservation.region_count, sizeof *conservation.passes);
  conservation.totals = MF_ALLOCATE(pool, mf_totals, conservation.region_count);
  conservation.work = MF_ALLOCATE(pool, mf_totals, conservation.region_count);
  if (pool->failed)
    return conservation;
  find_openings(&conservation);
  for (int r = 0; r < conservation.region_count; r++)
    conservation.any_sealed |= conservation.passes[r][MF_DENSITY] == 0;
  return conservation;
}

static void sum_over_ranks(const mf_conservation *conservation, mf_totals *totals) {
  const mf_comm *comm = conservation->space->comm;
  comm->reduce(comm, MF_SUM, totals->conserved,
               conservation->region_count * sizeof *totals / sizeof(double));
}

static void integrate(const mf_conservation *conservation, const double *state, mf_totals *totals) {
  const mf_space *space = conservation->space;
  memset(totals, 0, conservation->region_count * sizeof *totals);
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    space->kernels->add_totals(&totals[conservation->regions[macro->element]], macro, state);
  sum_over_ranks(conservation, totals);
}

void mf_conservation_open(mf_conservation *conservation, const double *state) {
  if (conservation->any_sealed)
    integrate(conservation, state, conservation->totals);
}

// Sets the values at `count` nodes of a region, and returns where the next ones start.
typedef double *correction(const mf_conservation *conservation, int region, int count,
                           double *values);

static void correct(const mf_conservation *conservation, correction *apply, double *state) {
  const mf_space *space = conservation->space;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    state = apply(conservation, conservation->regions[macro->element], macro->reference->node_count,
                  state);
  for (const mf_face *face = space->faces; face < space->faces + space->face_count; face++)
    state = apply(conservation, region_of_face(conservation, face->id), face->node_count, state);
}

// `work` has the present totals. Mass is restored by a factor on all variables, which leaves
// velocity and temperature alone. What is missing of the others is spread evenly.
static double *restore(const mf_conservation *conservation, int region, int count, double *values) {
  const double *passes = conservation->passes[region], *now = conservation->work[region].conserved;
  const mf_totals *wanted = &conservation->totals[region];
  const double factor = wanted->conserved[MF_DENSITY] / now[MF_DENSITY];
  for (int v = 0; v < conservation->space->variables && passes[MF_DENSITY] == 0; v++) {
    const double missing = passes[v] == 0 ? wanted->conserved[v] - factor * now[v] : 0;
    for (int i = v * count; i < (v + 1) * count; i++)
      values[i] = factor * values[i] + missing / wanted->volume;
  }
  return values + conservation->space->variables * count;
}

void mf_conservation_restore(const mf_conservation *conservation, double *state) {
  if (!conservation->any_sealed)
    return;
  integrate(conservation, state, conservation->work);
  correct(conservation, restore, state);
}

// `work` has the defect: what has come in from nowhere.
static double *remove_defect(const mf_conservation *conservation, int region, int count,
                             double *values) {
  const double *passes = conservation->passes[region];
  for (int v = 0; v < conservation->space->variables && passes[MF_DENSITY] == 0; v++)
    for (int i = v * count; i < (v + 1) * count && passes[v] == 0; i++)
      values[i] -= conservation->work[region].conserved[v] / conservation->totals[region].volume;
  return values + conservation->space->variables * count;
}

static void add_defect(const mf_space *space, const double *residual, int count, double area,
                       double rate, mf_totals *defect) {
  for (int v = 0; v < space->variables; v++) {
    double sum = 0;
    for (int i = 0; i < count; i++)
      sum += *residual++;
    defect->conserved[v] += sum / (rate * mf_residual_weight(space, v, area));
  }
}

// The equations of the nodes sum to the gain plus all fluxes out of the macro-elements, and those
// of the traces to the same fluxes.
void mf_conservation_fix_up(const mf_conservation *conservation, const double *residual,
                            double rate, double *state) {
  const mf_space *space = conservation->space;
  if (!conservation->any_sealed)
    return;
  memset(conservation->work, 0, conservation->region_count * sizeof *conservation->work);
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++)
    add_defect(space, residual + macro->offset, macro->reference->node_count, macro->surface, rate,
               &conservation->work[conservation->regions[macro->element]]);
  for (int f = 0; f < space->owned_face_count; f++)
    add_defect(space, residual + space->node_size + space->face_offsets[f],
               space->faces[f].node_count, space->faces[f].area, -rate,
               &conservation->work[region_of_face(conservation, space->faces[f].id)]);
  sum_over_ranks(conservation, conservation->work);
  correct(conservation, remove_defect, state);
}
