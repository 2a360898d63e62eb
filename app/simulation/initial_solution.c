#include "app/simulation/initial_solution.h"

#include "app/case/deck_functions.h"
#include "components/models/kernels.h"

static mf_status read_field(mf_snapshot *snapshot, const char *name, const double **field) {
  double *values = MF_ALLOCATE(&snapshot->file.pool, double, snapshot->node_count);
  *field = values;
  return values ? mf_snapshot_read(snapshot, name, values)
                : mf_error_no_memory(snapshot->file.error, name);
}

static mf_status load(mf_initial_solution *solution, mf_case *flow, const char *path,
                      mf_error *error) {
  static const char *const velocities[] = {"velocity_x", "velocity_y", "velocity_z"};
  mf_snapshot *snapshot = &solution->snapshot;
  MF_TRY(mf_snapshot_open_last(snapshot, path, error));
  solution->flow = flow;
  if (snapshot->dimension != flow->mesh->dimension)
    return mf_error_set(error, MF_BAD_INPUT, "it is %d-D, and the mesh is %d-D",
                        snapshot->dimension, flow->mesh->dimension);
  mf_nodal_fields fields = {
      .cells = {snapshot->dimension, snapshot->cell_count, snapshot->cells, .coordinates = {0}},
      .node_count = snapshot->node_count};
  for (int k = 0; k < (snapshot->dimension == 2 ? 2 : 3); k++) {
    fields.cells.coordinates[k] = snapshot->coordinates[k];
    MF_TRY(read_field(snapshot, velocities[k], &fields.velocity[k]));
  }
  MF_TRY(read_field(snapshot, "density", &fields.density));
  MF_TRY(read_field(snapshot, "pressure", &fields.pressure));
  if (mf_gas_is_turbulent(&flow->problem.gas) && mf_snapshot_has(snapshot, "nu_tilde"))
    MF_TRY(read_field(snapshot, "nu_tilde", &fields.nu_tilde));
  MF_TRY(mf_snapshot_read_subdivisions(snapshot, &fields.subdivisions));
  return mf_interpolant_create(&fields, &snapshot->file.pool, &flow->initial_fields, error);
}

mf_status mf_initial_solution_open(mf_initial_solution *solution, const mf_comm *comm,
                                   mf_case *flow, mf_error *error) {
  const mf_deck_path *given = &flow->deck->initial.solution;
  if (!given->path)
    return MF_OK;
  mf_status status = load(solution, flow, given->path, error);
  if (status == MF_BAD_INPUT) {
    mf_deck_mistakes mistakes = {0};
    mf_deck_mistakes_add(&mistakes, given->place, "cannot use %s: %s", given->path, error->text);
    mf_deck_mistakes_report(&mistakes, error);
  }
  MF_TRY(mf_comm_agree(comm, status, error));
  return mf_case_find_scales(flow, error);
}

void mf_initial_solution_close(mf_initial_solution *solution) {
  if (!solution->flow)
    return;
  solution->flow->initial_fields = NULL;
  mf_snapshot_close(&solution->snapshot);
}

mf_status mf_initial_solution_project(const mf_simulation *simulation, const char *path,
                                      double *state, mf_error *error) {
  mf_case *flow = simulation->flow;
  mf_initial_solution solution = {0};
  mf_status status = mf_comm_agree(simulation->comm, load(&solution, flow, path, error), error);
  if (status == MF_OK)
    status = simulation->space->kernels->project(
        simulation->space, (mf_sampler){flow, mf_case_sample_fields}, state, error);
  mf_initial_solution_close(&solution);
  return status;
}
