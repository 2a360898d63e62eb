// A deck and its mesh, checked against each other: all that defines a run. Every rank makes its
// own, and nothing here is collective.
#ifndef MF_APP_CASE_H
#define MF_APP_CASE_H

#include "app/case/wind_axes.h"
#include "components/mesh/surface.h"
#include "components/models/kernels.h"
#include "components/solution/interpolant.h"
#include "io/mesh/read.h"

typedef struct {
  mf_global element;
  double barycentric[4];
} mf_probe_place;

typedef struct {
  mf_pool pool;
  mf_deck *deck;
  mf_mesh *mesh;
  mf_mesh_notes notes;
  mf_problem problem;             // its scales are 0 until a file gives them, if it starts from one
  mf_wind_axes wind;              // of the freestream, if there is one
  int *subdivisions;              // [element]: what a new simulation starts with
  int degree;                     // likewise
  double *boundary_areas;         // [condition]
  mf_surface *force_sides;        // [force]
  mf_surface *flow_sides;         // [flow]
  mf_surface *table_sides;        // [surface]
  mf_probe_place *probes;         // [probe]
  mf_interpolant *initial_fields; // those of initial.solution, while they are open
} mf_case;

// `memory` is what the mesh may take, in bytes. MF_BAD_INPUT lists every mistake.
mf_status mf_case_create(const mf_deck_input *input, double memory, mf_case **made,
                         mf_error *error);
void mf_case_destroy(mf_case *flow);

// With no owners.
mf_layout mf_case_layout(const mf_case *flow);

// If the case adapts, it takes the nearest subdivisions[element] that it allows. Else it keeps the
// deck's.
void mf_case_inherit_subdivisions(mf_case *flow, const int *subdivisions);

static inline bool mf_case_starts_from_file(const mf_case *flow) {
  return flow->deck->initial.checkpoint.path || flow->deck->initial.solution.path;
}

static inline bool mf_case_may_capture(const mf_case *flow) {
  return flow->deck->discretization.shock_capturing != MF_DECK_CAPTURING_OFF;
}

static inline bool mf_case_adapts(const mf_case *flow) {
  return flow->deck->adaptation.place.given;
}

static inline bool mf_case_has_goal(const mf_case *flow) {
  return flow->deck->goal.place.given;
}

static inline bool mf_case_is_steady(const mf_case *flow) {
  return flow->deck->time.scheme == MF_DECK_STEADY;
}

#endif
