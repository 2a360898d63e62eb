#include "components/stepping/conservation.h"

#include "components/hdg/residual.h"

mf_conservation mf_conservation_create(const mf_space *space, const double *state) {
  double open[MF_VARIABLES] = {0};
  for (int f = 0; f < space->face_count; f++) {
    const mf_boundary_kind kind = space->faces[f].boundary;
    if (kind == MF_INNER)
      continue;
    for (int k = 0; k < 3; k++)
      open[MF_MOMENTUM + k] = 1;
    if (kind != MF_SLIP && kind != MF_HEATED_WALL)
      open[MF_ENERGY] = 1;
    if (kind != MF_SLIP && !mf_boundary_is_no_slip(kind))
      open[MF_DENSITY] = 1;
  }
  space->comm->reduce(space->comm, MF_MAX, open, MF_VARIABLES);
  mf_conservation conservation = {.space = space, .totals = mf_state_integrate(space, state)};
  for (int v = 0; v < MF_VARIABLES; v++)
    conservation.closed[v] = open[v] == 0;
  return conservation;
}

static double *shift_block(double *values, int count, const double shifts[MF_VARIABLES]) {
  for (int v = 0; v < MF_VARIABLES; v++)
    for (int i = 0; i < count; i++)
      *values++ += shifts[v];
  return values;
}

// Spreads these amounts evenly over the domain.
static void deposit(const mf_conservation *conservation, const double amounts[MF_VARIABLES],
                    double *state) {
  const mf_space *space = conservation->space;
  double shifts[MF_VARIABLES];
  for (int v = 0; v < MF_VARIABLES; v++)
    shifts[v] = conservation->closed[v] ? amounts[v] / conservation->totals.volume : 0;
  for (int e = 0; e < space->macro_count; e++)
    state = shift_block(state, space->macros[e].reference->node_count, shifts);
  for (int f = 0; f < space->face_count; f++)
    state = shift_block(state, space->faces[f].node_count, shifts);
}

// Mass is restored by a factor on all variables, which leaves velocity and temperature alone.
void mf_conservation_restore(const mf_conservation *conservation, double *state) {
  if (!conservation->closed[MF_DENSITY])
    return;
  const mf_integrals now = mf_state_integrate(conservation->space, state);
  const double factor = conservation->totals.conserved[MF_DENSITY] / now.conserved[MF_DENSITY];
  for (size_t i = 0; i < conservation->space->size; i++)
    state[i] *= factor;
  double missing[MF_VARIABLES];
  for (int v = 0; v < MF_VARIABLES; v++)
    missing[v] = conservation->totals.conserved[v] - factor * now.conserved[v];
  deposit(conservation, missing, state);
}

void mf_conservation_fix_up(const mf_conservation *conservation, const double *residual,
                            double rate, double *state) {
  if (!conservation->closed[MF_DENSITY])
    return;
  double amounts[MF_VARIABLES];
  mf_residual_leak(conservation->space, residual, amounts);
  for (int v = 0; v < MF_VARIABLES; v++)
    amounts[v] /= -rate;
  deposit(conservation, amounts, state);
}
