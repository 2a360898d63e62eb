// Chooses every cell's cut. A valid but distorted cell may have no sound cut with the diagonals
// that the heights give its sides. Any heights give a conforming mesh, so those at such a cell are
// drawn anew until no cell is spoilt (the resampling of Moser and Tardos).
//
// Chance does not mend thin layers on a curved wall. Where a cell is thinner than its sides are
// warped, the diagonals must be parallel from the wall to the last thin cell. They are once each
// stack of nodes across the layers has nearly one height.
#include <math.h>
#include <string.h>

#include "components/mesh/assembly.h"
#include "components/mesh/stacks.h"

// Nodes of sets keep their heights in the first half of the rounds, as they may be periodic.
enum { max_rounds = 200 };
// Each round brings the heights of a spoilt cell's stacks this much nearer to their mean. They do
// not become equal, so that they still cut the sides along the stack as on a periodic partner.
enum { max_levellings = 30 };
static const double levelling = 1.0 / 16;

typedef struct {
  mf_assembly *assembly;
  double *heights; // [node]: as they were at the start
  bool *in_set;    // [node]
  bool *drawn;     // [node]: in this round
  uint64_t random;
  mf_global retries_left; // cells whose cut may still be chosen again
} resampling;

void mf_assembly_load_cell(const mf_assembly *assembly, mf_global cell, mf_splitter *splitter) {
  mf_splitter_load(splitter, assembly->grid, cell, (const double(*)[3])assembly->positions,
                   assembly->heights, &assembly->table);
}

static void choose_cut(const mf_assembly *assembly, mf_global cell) {
  mf_splitter splitter;
  mf_assembly_load_cell(assembly, cell, &splitter);
  assembly->outcomes[cell].cut = mf_splitter_choose(&splitter);
}

// Returns whether any is spoilt.
static bool choose_all_cuts(const mf_assembly *assembly) {
  bool spoilt = false;
  for (mf_global c = 0; c < assembly->grid->cell_count; c++)
    if (assembly->chosen[assembly->grid->cells[c].block]) {
      choose_cut(assembly, c);
      spoilt |= assembly->outcomes[c].cut.spoilt;
    }
  return spoilt;
}

static void draw_heights(resampling *state, const mf_grid_cell *cell, bool spare_sets) {
  const mf_assembly *assembly = state->assembly;
  const mf_global *nodes = assembly->grid->connectivity + cell->first;
  const int corners = mf_shape_topology(cell->shape)->corner_count;
  double lowest = INFINITY, highest = -INFINITY;
  for (int i = 0; i < corners; i++) {
    lowest = fmin(lowest, state->heights[nodes[i]]);
    highest = fmax(highest, state->heights[nodes[i]]);
  }
  for (int i = 0; i < corners; i++) {
    state->random = state->random * 6364136223846793005U + 1442695040888963407U;
    const double fraction = 2 * ldexp((double)(state->random >> 11), -53) - 0.5;
    if (spare_sets && state->in_set[nodes[i]])
      continue;
    assembly->heights[nodes[i]] = lowest + fraction * (highest - lowest);
    state->drawn[nodes[i]] = true;
  }
}

// A mesh beyond repair must be refused soon: after about two more passes, unless it is small.
static void allow_retries(resampling *state) {
  enum { per_cell = 2, on_any_mesh = 20000 };
  state->retries_left = per_cell * state->assembly->grid->cell_count + on_any_mesh;
}

// Of the cells at nodes that were drawn. Returns whether any cell is still spoilt.
static bool choose_again(resampling *state) {
  const mf_assembly *assembly = state->assembly;
  const mf_grid *grid = assembly->grid;
  bool spoilt = false;
  for (mf_global c = 0; c < grid->cell_count; c++) {
    bool touched = false;
    for (int i = 0; i < mf_shape_topology(grid->cells[c].shape)->corner_count; i++)
      touched |= state->drawn[grid->connectivity[grid->cells[c].first + i]];
    if (touched && assembly->chosen[grid->cells[c].block]) {
      choose_cut(assembly, c);
      state->retries_left--;
    }
    spoilt |= assembly->outcomes[c].cut.spoilt;
  }
  return spoilt;
}

// Returns whether that has mended all cells. If not, the heights are as they were.
static bool resample(resampling *state) {
  const mf_assembly *assembly = state->assembly;
  const mf_grid *grid = assembly->grid;
  memcpy(state->heights, assembly->heights, grid->node_count * sizeof *state->heights);
  allow_retries(state);
  for (int round = 0; round < max_rounds && state->retries_left > 0; round++) {
    memset(state->drawn, 0, grid->node_count * sizeof *state->drawn);
    for (mf_global c = 0; c < grid->cell_count; c++)
      if (assembly->outcomes[c].cut.spoilt)
        draw_heights(state, &grid->cells[c], round < max_rounds / 2);
    if (!choose_again(state))
      return true;
  }
  // Back to the start, so that a refusal names a cell that chance has not spoilt.
  memcpy(assembly->heights, state->heights, grid->node_count * sizeof *state->heights);
  choose_all_cuts(assembly);
  return false;
}

typedef struct {
  double height_sum;
  int node_count;
  int round; // the last in which a spoilt cell had it, from 1
} stack;

// `stacks` is by first node. Returns whether that has mended all cells.
static bool level_stacks(resampling *state, int *firsts, stack *stacks) {
  const mf_assembly *assembly = state->assembly;
  const mf_grid *grid = assembly->grid;
  mf_grid_find_stacks(grid, firsts);
  for (mf_global n = 0; n < grid->node_count; n++) {
    stacks[firsts[n]].height_sum += assembly->heights[n];
    stacks[firsts[n]].node_count++;
  }
  allow_retries(state);
  for (int round = 1; round <= max_levellings && state->retries_left > 0; round++) {
    for (mf_global c = 0; c < grid->cell_count; c++) {
      const mf_grid_cell *cell = &grid->cells[c];
      for (int i = 0; assembly->outcomes[c].cut.spoilt && i < cell->node_count; i++)
        stacks[firsts[grid->connectivity[cell->first + i]]].round = round;
    }
    for (mf_global n = 0; n < grid->node_count; n++) {
      const stack own = stacks[firsts[n]];
      const double mean = own.height_sum / own.node_count;
      state->drawn[n] = own.round == round && own.node_count > 1;
      if (state->drawn[n])
        assembly->heights[n] = mean + levelling * (assembly->heights[n] - mean);
    }
    if (!choose_again(state))
      return true;
  }
  return false;
}

mf_status mf_assembly_choose_cuts(mf_assembly *assembly, mf_error *error) {
  const mf_grid *grid = assembly->grid;
  if (!choose_all_cuts(assembly) || assembly->dimension == 2)
    return MF_OK;
  resampling state = {.assembly = assembly,
                      .heights = MF_ALLOCATE(&assembly->pool, double, grid->node_count),
                      .in_set = MF_ALLOCATE(&assembly->pool, bool, grid->node_count),
                      .drawn = MF_ALLOCATE(&assembly->pool, bool, grid->node_count)};
  if (assembly->pool.failed)
    return mf_error_no_memory(error, "the mesh");
  for (mf_global f = 0; f < grid->facet_count; f++)
    for (int i = 0; i < 4 && grid->facets[f].corners[i] >= 0; i++)
      state.in_set[grid->facets[f].corners[i]] = true;
  for (mf_global m = 0; m < grid->member_count; m++)
    state.in_set[grid->members[m].node] = true;
  if (resample(&state))
    return MF_OK;

  int *firsts = MF_ALLOCATE(&assembly->pool, int, grid->node_count);
  stack *stacks = MF_ALLOCATE(&assembly->pool, stack, grid->node_count);
  if (assembly->pool.failed)
    return mf_error_no_memory(error, "the mesh");
  if (!level_stacks(&state, firsts, stacks))
    resample(&state);
  return MF_OK;
}
