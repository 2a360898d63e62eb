#include "components/linear/fronts.h"

#include <string.h>

// A front may store this part of its entries as zeros, since fewer and larger ones are faster.
static const double tolerated_zeros = 0.15;

// The arrays are by place. The place after the last stands for the parent of every root.
typedef struct {
  const mf_sparse_matrix *pattern;
  mf_fronts plan;
  int *parents, *counts; // in the elimination tree, and of the border
  int *marks, *front_of;
} analysis;

// Liu's algorithm (ACM Trans. Math. Softw. 12, 1986). The marks are short cuts towards the roots.
static void find_parents(const analysis *job) {
  const mf_sparse_matrix *pattern = job->pattern;
  for (int i = 0; i < pattern->rows; i++)
    job->plan.places[job->plan.rows[i]] = i;
  for (int i = 0; i < pattern->rows; i++) {
    const int row = job->plan.rows[i];
    job->parents[i] = job->marks[i] = pattern->rows;
    for (mf_global at = pattern->starts[row]; at < pattern->starts[row + 1]; at++)
      for (int k = job->plan.places[pattern->columns[at]], next; k < i; k = next) {
        next = job->marks[k];
        job->marks[k] = i;
        if (next == pattern->rows)
          job->parents[k] = i;
      }
  }
}

// Reorders the rows so that each subtree is a run that ends with its root. The fill stays the same.
static void gather_subtrees(const analysis *job, const int *order) {
  const int count = job->pattern->rows;
  int *sizes = job->front_of, *ends = job->marks;
  for (int i = 0; i < count; i++)
    sizes[job->parents[i]] += ++sizes[i];
  ends[count] = count;
  for (int i = count - 1; i >= 0; i--) {
    ends[i] = ends[job->parents[i]] - 1;
    ends[job->parents[i]] -= sizes[i];
    job->plan.rows[ends[i]] = order[i];
  }
}

// A row is on the border of those on the paths up the tree from its entries. This counts the
// borders of all rows or, once there are fronts, lists those of their last rows.
static void trace_borders(const analysis *job) {
  const mf_sparse_matrix *pattern = job->pattern;
  for (int i = 0; i < pattern->rows; i++) {
    const int row = job->plan.rows[i];
    job->marks[i] = i;
    for (mf_global at = pattern->starts[row]; at < pattern->starts[row + 1]; at++)
      for (int k = job->plan.places[pattern->columns[at]]; k < i && job->marks[k] != i;
           k = job->parents[k]) {
        job->marks[k] = i;
        mf_front *front = job->plan.count > 0 ? &job->plan.fronts[job->front_of[k]] : NULL;
        if (!front)
          job->counts[k]++;
        else if (k == front->first + front->own_count - 1)
          front->border[front->border_count++] = i;
      }
  }
}

static void group_rows(analysis *job) {
  double needed = 0; // the entries of the last front's lower part that are not zero
  for (int i = 0; i < job->pattern->rows; i++) {
    const double own = i > 0 ? job->plan.fronts[job->plan.count - 1].own_count + 1 : 1;
    const double stored = own * (job->counts[i] + (own + 1) / 2);
    needed += job->counts[i] + 1;
    if (i == 0 || job->parents[i - 1] != i || needed < (1 - tolerated_zeros) * stored) {
      job->plan.fronts[job->plan.count++].first = i;
      needed = job->counts[i] + 1;
    }
    job->front_of[i] = job->plan.count - 1;
    job->plan.fronts[job->plan.count - 1].own_count++;
  }
}

static void link_fronts(mf_pool *pool, const analysis *job) {
  for (mf_front *front = job->plan.fronts; front < job->plan.fronts + job->plan.count; front++) {
    const int last = front->first + front->own_count - 1;
    front->border = MF_ALLOCATE(pool, int, job->counts[last]);
    if (job->parents[last] < job->pattern->rows)
      job->plan.fronts[job->front_of[job->parents[last]]].child_count++;
  }
  if (!pool->failed)
    trace_borders(job);
}

mf_fronts mf_fronts_find(mf_pool *pool, const mf_sparse_matrix *pattern, const int *order) {
  const int count = pattern->rows;
  mf_pool scratch = {0};
  analysis job = {.pattern = pattern,
                  .plan = {.fronts = MF_ALLOCATE(pool, mf_front, count),
                           .rows = MF_ALLOCATE(pool, int, count),
                           .places = MF_ALLOCATE(pool, int, count)},
                  .parents = MF_ALLOCATE(&scratch, int, count),
                  .counts = MF_ALLOCATE(&scratch, int, count),
                  .marks = MF_ALLOCATE(&scratch, int, count + 1),
                  .front_of = MF_ALLOCATE(&scratch, int, count + 1)};
  pool->failed |= scratch.failed;
  if (!pool->failed) {
    memcpy(job.plan.rows, order, count * sizeof *order);
    find_parents(&job);
    gather_subtrees(&job, order);
    find_parents(&job);
    trace_borders(&job);
    group_rows(&job);
    link_fronts(pool, &job);
  }
  mf_pool_clear(&scratch);
  return job.plan;
}
