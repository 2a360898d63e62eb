// This rank's macro-elements and faces, and the vectors that live on them.
//
// A state is an array of `size` doubles: [variable][node] of each macro-element, and from
// `node_size` on the traces, [variable][node] of each face. Ghost faces come last, and in a state
// they hold the owner's values. A trace vector is that second part alone.
#ifndef MF_HDG_SPACE_H
#define MF_HDG_SPACE_H

#include "components/hdg/bundle.h"
#include "components/hdg/halo.h"
#include "components/hdg/layout.h"
#include "components/hdg/macro.h"
#include "components/hdg/scaling.h"

typedef struct {
  mf_global id; // in this rank's part of the mesh
  int node_count;
  mf_boundary_kind boundary;
  bool shared; // with another rank
  double area;
} mf_face;

typedef struct {
  mf_pool pool;
  const mf_comm *comm;
  const mf_problem *problem;
  mf_layout layout;
  const struct mf_kernels *kernels; // the problem's
  int variables, energy;            // their count, and the place of the energy among them

  int macro_count;
  mf_macro *macros;
  int border_begin, border_end; // those with a shared face, with work before and after them
  int *macro_of;                // [element that is no ghost]: into `macros`
  mf_bundles bundles;

  int face_count, owned_face_count;
  mf_face *faces;
  size_t *face_offsets; // [face + 1]: into a trace vector
  mf_halo halo;

  double *borders; // [region][condition]: 1 if the region has such a face, on any rank

  int reference_count;
  const mf_reference **references;
  const mf_basis *fine_basis; // at a rule two degrees higher, for projections and errors

  size_t node_size, trace_size, owned_trace_size, size;
  double scales[MF_MAX_VARIABLES]; // typical values of the variables
  mf_scaling scaling;
  // What the flow changes each variable by, and the flux that it gives it. In these units the
  // linear systems do not depend on the Mach number as it falls.
  double units[MF_MAX_VARIABLES], flux_units[MF_MAX_VARIABLES];
} mf_space;

// Collective. The problem and the layout's arrays must outlive the space.
mf_status mf_space_create(const mf_comm *comm, const mf_problem *problem, mf_layout layout,
                          mf_space **space, mf_error *error);
void mf_space_destroy(mf_space *space);

// Over this rank's macro-elements.
mf_extent mf_space_largest(const mf_space *space);

// Collective. Evaluates boundary values and sources at a time: all, or only those that vary.
mf_status mf_space_set_time(mf_space *space, double time, bool all, mf_error *error);

// This rank's part of the inner product of two states' nodes, in units of `scales`.
double mf_space_local_product(const mf_space *space, const double *a, const double *b);

// Multiplies the owned faces of a trace vector by a factor for each variable, and by their areas to
// the power of -1, 0 or 1. The result may take the vector's place.
void mf_space_scale_traces(const mf_space *space, const double *factors, int area_power,
                           const double *trace_vector, double *scaled);

// Collective. Turns a trace vector to which each side has added its values into their mean.
void mf_space_average_sides(const mf_space *space, double *trace_vector);

// Collective. Visits every macro-element, in a few runs of them, while `input`, a trace vector,
// goes to the ghosts and `output`, another, is cleared and then summed to the owners. Either may be
// null. Those in bundles are visited as such, unless there is no function for that.
typedef struct {
  void *context;
  void (*macros)(void *context, const mf_macro *macros, int count);
  void (*bundle)(void *context, const mf_bundle *bundle);
} mf_visitor;

void mf_space_sweep(const mf_space *space, double *input, double *output, mf_visitor visit);

// "element 7 near (0.5, 0, 1)", for messages.
typedef struct {
  char text[120];
} mf_whereabouts;

mf_whereabouts mf_space_whereabouts(const mf_space *space, const mf_macro *macro);

#endif
