// A deck and its mesh, checked against each other: all that defines a run. One rank reads and
// checks the mesh, and then deals it out in equal runs. A simulation makes a better partition of
// its own.
#ifndef MF_APP_CASE_H
#define MF_APP_CASE_H

#include "app/case/wind_axes.h"
#include "components/mesh/part.h"
#include "components/models/kernels.h"
#include "components/solution/interpolant.h"
#include "io/mesh/read.h"

typedef struct {
  mf_global element; // of the whole mesh
  double barycentric[4];
} mf_probe_place;

typedef struct {
  mf_pool pool;
  mf_deck *deck;
  mf_part *part;          // its surfaces are those of the forces, the flows and the tables, in turn
  mf_mesh *mesh;          // that of the part
  mf_mesh_notes notes;    // on the reader
  mf_problem problem;     // its scales are 0 until a file gives them, if it starts from one
  mf_wind_axes wind;      // of the freestream, if there is one
  int *subdivisions;      // [element], with the ghosts: what the first simulation has
  int degree;             // likewise
  double *boundary_areas; // [condition]
  mf_probe_place *probes; // [probe]
  mf_interpolant *initial_fields; // those of initial.solution, while they are open
} mf_case;

// Collective. `memory` is what the mesh may take on the reader, in bytes. MF_BAD_INPUT lists every
// mistake.
mf_status mf_case_create(const mf_comm *comm, const mf_deck_input *input, double memory,
                         mf_case **made, mf_error *error);
void mf_case_destroy(mf_case *flow);

mf_layout mf_case_layout(const mf_case *flow);

// Collective. A case that adapts takes the nearest subdivisions that it allows, from a layout on
// any part of the same mesh. Towards a goal it takes a higher degree too, if they allow that.
mf_status mf_case_inherit_layout(mf_case *flow, const mf_layout *layout, mf_error *error);

// The surfaces of the deck's outputs, in any part of the case's mesh.
static inline const mf_surface *mf_case_force_sides(const mf_part *part) {
  return part->surfaces;
}

static inline const mf_surface *mf_case_flow_sides(const mf_case *flow, const mf_part *part) {
  return part->surfaces + flow->deck->output.forces.count;
}

static inline const mf_surface *mf_case_table_sides(const mf_case *flow, const mf_part *part) {
  return mf_case_flow_sides(flow, part) + flow->deck->output.flows.count;
}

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
