#include "components/adaptation/marking.h"

// Errors within this factor of the largest are refined. Below the floor they are a solver's noise.
static const double spread = 4, noise_floor = 1e-9;

// A loss must be this far below the tolerance, or the next marking would undo the coarsening.
static const double margin = 2;

typedef struct {
  const mf_marking *marking;
  const mf_layout *layout;
  const mf_indicator *indicators;
  int *subdivisions;
  double *arrivals; // [element]
} choice;

typedef struct {
  double refine, coarsen;
} thresholds;

// Coarsening looks at the error that will be left, since the largest may be about to fall.
static thresholds find_thresholds(const choice *job) {
  const mf_marking *marking = job->marking;
  if (marking->tolerance > 0)
    return (thresholds){marking->tolerance, marking->tolerance / margin};
  double now = 0, next = 0;
  for (mf_global e = 0; e < job->layout->mesh->element_count; e++) {
    const bool refinable = job->layout->subdivisions[e] < marking->most;
    now = fmax(now, job->indicators[e].error);
    next = fmax(next, ldexp(job->indicators[e].error, refinable ? -job->layout->degree : 0));
  }
  now = mf_comm_reduce_one(job->layout->part->comm, MF_MAX, now);
  next = mf_comm_reduce_one(job->layout->part->comm, MF_MAX, next);
  return (thresholds){fmax(now / spread, noise_floor), fmax(next / spread, noise_floor) / margin};
}

// One sweep of finding when the flow first brings something. False if nothing has changed.
static bool relax(const choice *job) {
  const mf_mesh *mesh = job->layout->mesh;
  bool changed = false;
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
    for (int i = 0; i < 2 && face->elements[1] >= 0; i++) {
      const mf_global from = face->elements[i], to = face->elements[1 - i];
      // What needs the resolution lies anywhere in its own macro-element, so it leaves that sooner.
      const double way = job->arrivals[from] == 0 ? 0.5 : 1;
      const double arrival =
          job->arrivals[from] + way / job->indicators[from].outflow[face->sides[i]];
      if (to < mesh->element_count && arrival <= job->marking->horizon &&
          arrival < job->arrivals[to]) {
        job->arrivals[to] = arrival;
        changed = true;
      }
    }
  return changed;
}

// From the coarsest up, so that what one level has raised is no source for another.
static void carry_downstream(const choice *job) {
  const mf_part *part = job->layout->part;
  const mf_global count = mf_part_size(part);
  for (int m = 2 * job->marking->least; m <= job->marking->most; m *= 2) {
    for (mf_global e = 0; e < count; e++)
      job->arrivals[e] = job->subdivisions[e] >= m ? 0 : INFINITY;
    while (mf_comm_any(part->comm, relax(job)))
      mf_part_update_ghosts(part, job->arrivals, sizeof *job->arrivals);
    for (mf_global e = 0; e < count; e++)
      if (job->arrivals[e] < INFINITY && job->subdivisions[e] < m)
        job->subdivisions[e] = m;
  }
}

// False if the result cannot be afforded.
static bool mark(const choice *job, thresholds limits) {
  const mf_marking *marking = job->marking;
  for (mf_global e = 0; e < mf_part_size(job->layout->part); e++) {
    const mf_indicator *found = &job->indicators[e];
    const int m = job->layout->subdivisions[e];
    if (found->error > limits.refine)
      job->subdivisions[e] = m < marking->most ? 2 * m : m;
    else
      job->subdivisions[e] = m > marking->least && found->loss < limits.coarsen ? m / 2 : m;
  }
  if (marking->horizon > 0)
    carry_downstream(job);
  mf_layout layout = *job->layout;
  layout.subdivisions = job->subdivisions;
  return marking->allowance.allows(marking->allowance.context, &layout);
}

static bool mark_raised(const choice *job, thresholds limits, double exponent) {
  return mark(job, (thresholds){limits.refine * exp(exponent), limits.coarsen * exp(exponent)});
}

bool mf_marking_choose(const mf_marking *marking, const mf_layout *layout,
                       const mf_indicator *indicators, int *subdivisions) {
  mf_pool pool = {0};
  choice job = {marking, layout, indicators,
                .arrivals = MF_ALLOCATE(&pool, double, mf_part_size(layout->part))};
  if (mf_comm_any(layout->part->comm, pool.failed)) {
    mf_pool_clear(&pool);
    return false;
  }
  job.subdivisions = subdivisions;
  const thresholds limits = find_thresholds(&job);
  if (!mark(&job, limits)) {
    double low = 0, high = 40;
    for (int i = 0; i < 16; i++) {
      const double middle = (low + high) / 2;
      *(mark_raised(&job, limits, middle) ? &high : &low) = middle;
    }
    mark_raised(&job, limits, high);
  }
  mf_pool_clear(&pool);
  return true;
}
