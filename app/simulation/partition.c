#include "app/simulation/partition.h"

#include "adapters/zoltan.h"
#include "components/condensation/cost.h"

// A smaller mesh is done sooner by one rank than by several.
enum { least_shared_elements = 5000 };

// Zoltan misses the balance unless a rank's load is so many times the heaviest element. Only a rank
// that has the whole mesh can mend that.
static const double least_shared_load = 50;

typedef struct {
  double own, total, heaviest;
} workload;

static double work_of(const mf_layout *layout, mf_global element) {
  return mf_cost_work(mf_layout_kind(layout, element));
}

static workload measure_work(const mf_layout *layout) {
  workload found = {0};
  for (mf_global e = 0; e < layout->mesh->element_count; e++) {
    found.own += work_of(layout, e);
    found.heaviest = fmax(found.heaviest, work_of(layout, e));
  }
  found.total = mf_comm_reduce_one(layout->part->comm, MF_SUM, found.own);
  found.heaviest = mf_comm_reduce_one(layout->part->comm, MF_MAX, found.heaviest);
  return found;
}

// The layout is shared out among all ranks, or else the reader has all of it.
static mf_status move(const mf_layout *layout, bool is_shared, mf_pool *scratch, mf_part **balanced,
                      mf_error *error) {
  const mf_part *part = layout->part;
  double *weights = MF_ALLOCATE(scratch, double, layout->mesh->element_count);
  int *destinations = MF_ALLOCATE(scratch, int, mf_part_size(part));
  MF_TRY(mf_comm_check_pool(part->comm, scratch, "the partition", error));
  for (mf_global e = 0; e < layout->mesh->element_count; e++)
    weights[e] = work_of(layout, e);
  const mf_status status =
      is_shared ? mf_zoltan_repartition(part, weights, destinations, error)
                : mf_zoltan_partition(part->comm, layout->mesh, weights, destinations, error);
  MF_TRY(mf_comm_agree(part->comm, status, error));
  return mf_part_migrate(part, destinations, balanced, error);
}

// The caller destroys `*whole`.
static mf_status move_by_reader(mf_layout layout, mf_pool *scratch, mf_part **whole,
                                mf_part **balanced, mf_error *error) {
  const mf_part *part = layout.part;
  const bool reads = part->comm->rank == MF_READER;
  int *destinations = MF_ALLOCATE(scratch, int, mf_part_size(part));
  int *subdivisions = MF_ALLOCATE(scratch, int, reads ? part->whole.element_count : 0);
  MF_TRY(mf_comm_check_pool(part->comm, scratch, "the partition", error));
  for (mf_global e = 0; e < layout.mesh->element_count; e++)
    destinations[e] = MF_READER;
  MF_TRY(mf_part_migrate(part, destinations, whole, error));
  MF_TRY(mf_part_pass(part, layout.subdivisions, *whole, subdivisions, error));
  layout = mf_layout_on(layout, *whole, subdivisions);
  return move(&layout, false, scratch, balanced, error);
}

mf_status mf_partition_balance(const mf_layout *layout, mf_part **balanced, mf_error *error) {
  const mf_part *part = layout->part;
  const workload work = measure_work(layout);
  const bool is_shared = part->whole.element_count >= least_shared_elements &&
                         work.total / part->comm->size >= least_shared_load * work.heaviest;
  mf_pool scratch = {0};
  mf_part *whole = NULL;
  const mf_status status = is_shared ? move(layout, true, &scratch, balanced, error)
                                     : move_by_reader(*layout, &scratch, &whole, balanced, error);
  mf_part_destroy(whole);
  mf_pool_clear(&scratch);
  return status;
}

double mf_partition_imbalance(const mf_layout *layout) {
  const mf_comm *comm = layout->part->comm;
  const workload work = measure_work(layout);
  return mf_comm_reduce_one(comm, MF_MAX, work.own) * comm->size / work.total;
}
