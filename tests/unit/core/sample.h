// Small flow problems on distorted meshes. No scale is 1, so that a missing factor shows.
#ifndef MF_TESTS_CORE_SAMPLE_H
#define MF_TESTS_CORE_SAMPLE_H

#include "components/hdg/macro_state.h"
#include "components/models/kernels.h"

typedef enum { constant_viscosity, sutherland, euler } gas_law;

// The boundary faces take the kinds that are allowed in turn.
typedef enum { every_kind, streaming_kinds } boundary_choice;

typedef struct {
  const char *name;
  int dimension, cells; // along x; the other directions have one, or in 2-D as many
  int subdivisions, degree;
  bool mixed; // two of three elements have twice or four times the subdivisions
  bool curved;
  int periodic; // directions; with none, the vertices are numbered at random
  gas_law gas;
  mf_stabilization stabilization;
  bool supg, unsteady, shock_capturing, qcr;
  enum { no_source, forces, of_the_state } source;
} recipe;

// Together they have every feature, in the model's dimension.
extern const recipe recipes[];
extern const int recipe_count;

typedef mf_primitive flow_field(mf_vector position);

typedef struct {
  mf_pool pool;
  const mf_part *part;
  mf_mesh *mesh; // the part's
  mf_problem problem;
  flow_field *flow; // on the boundary
  mf_space *space;
  double *state;  // the projection of the flow
  mf_stage stage; // from that state, if it is unsteady
} sample;

// Collective. Neighbouring elements lie on different ranks.
sample *sample_create(const mf_comm *comm, const recipe *kind, flow_field *flow,
                      boundary_choice boundaries);
void sample_destroy(sample *self);

double *sample_vector(sample *self);

// Of the conserved variables of self->flow.
mf_sampler sample_sampler(sample *self);

// Subsonic, with every variable changing in every direction.
mf_primitive wavy_flow(mf_vector position);

#endif
