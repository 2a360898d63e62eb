// One macro-element of the mesh: its reference element, its geometry and its data.
#ifndef MF_HDG_MACRO_H
#define MF_HDG_MACRO_H

#include "components/element/reference.h"
#include "components/hdg/problem.h"
#include "components/mesh/geometry.h"
#include "components/physics/resolution.h"

// The geometry at a pack of quadrature points. Weights include the volume or the area.
typedef struct {
  mf_vector gradients[3]; // of the sub-element's reference coordinates
  mf_pack weight;
} mf_frame;

typedef struct {
  mf_vector normal;
  mf_pack weight;
} mf_facet_frame;

typedef struct {
  int face;                    // among this rank's
  const int *order;            // the face's number for each of the side's trace nodes
  const mf_rotation *rotation; // from the face's momentum to the side's; null if they are the same
  int dimension;
  mf_boundary_kind boundary;
  double normal[3], area;
  mf_facet_frame *frames;     // [facet][pack], if curved
  mf_boundary_values *values; // [facet][pack], on a boundary
} mf_side;

typedef struct {
  mf_global element; // in this rank's part of the mesh
  size_t offset;     // of its [variable][node] in a state
  const mf_problem *problem;
  const mf_reference *reference;
  const mf_pack *lifting;      // see lifting.h; its own if curved, else the reference element's
  const float *single_lifting; // see single_lifting.h; of no use if curved
  mf_map map;                  // at the centre
  mf_frame *frames;            // [sub-element][pack], if curved
  double surface;              // the area of all sides
  double size;                 // the diameter of the inscribed sphere
  double viscous_length, cutoff, fix_floor, unit_speed, nu_tilde_tie; // for its mf_face_law
  mf_supg_scales supg;
  mf_shock_scales shock;
  mf_side sides[4];
  // Each is [sub-element][pack], or null if the problem has no need of it.
  mf_source_values *source;
  mf_event *events; // where the values are found anew, for a source that sees the state
  mf_pack *wall_distances;
} mf_macro;

// Turns the variables at a point, which lie `stride` apart, from those of the face into those of
// the side, or with `way` -1 back.
static inline void mf_side_turn(const mf_side *side, int way, double *variables, int stride) {
  if (side->rotation)
    mf_rotation_turn_axes(side->rotation, side->dimension, way, variables + MF_MOMENTUM * stride,
                          stride);
}

// Sets the geometry of a macro-element that has its `element` and `reference`.
void mf_macro_place(mf_macro *macro, const mf_mesh *mesh, mf_pool *pool);

// Gives the area that mf_map_normal does, and leaves a normal of unit length.
double mf_side_unit_normal(const mf_map *map, int dimension, int side, double normal[3]);

// The reference simplex itself, as a macro-element with geometry and nothing else.
mf_macro mf_macro_identity(const mf_reference *reference);

// A pack of the points of any basis, in a sub-element or on a facet of a side.
typedef struct {
  double barycentric[MF_LANES][4]; // in the macro-element
  mf_vector position;
  mf_frame frame;       // in a sub-element
  mf_facet_frame facet; // on a facet
} mf_points;

mf_points mf_macro_points(const mf_macro *macro, const mf_mesh *mesh, const mf_basis *basis,
                          int sub, int pack);
mf_points mf_macro_facet_points(const mf_macro *macro, const mf_mesh *mesh, int side, int facet,
                                int pack);

MF_INLINE mf_frame mf_macro_frame(const mf_macro *macro, int sub, int pack) {
  const mf_patch *patch = macro->reference->patch;
  if (macro->frames)
    return macro->frames[sub * patch->basis->packs + pack];
  mf_frame frame = {.weight = macro->map.volume / patch->sub_count * patch->basis->weights[pack]};
  MF_EACH (a, MF_AXES)
    MF_EACH (b, MF_AXES)
      frame.gradients[a] =
          mf_vector_add(frame.gradients[a], mf_splat(patch->subs[sub].inverse[a][b]),
                        mf_vector_splat(macro->map.inverse[b]));
  return frame;
}

MF_INLINE mf_facet_frame mf_macro_facet_frame(const mf_macro *macro, int s, int facet, int pack) {
  const mf_side *side = &macro->sides[s];
  const mf_patch *patch = macro->reference->sides[s].patch;
  if (side->frames)
    return side->frames[facet * patch->basis->packs + pack];
  return (mf_facet_frame){mf_vector_splat(side->normal),
                          side->area / patch->sub_count * patch->basis->weights[pack]};
}

// The gradient in space of one function of a sub-element.
MF_INLINE mf_vector mf_frame_gradient(const mf_frame *frame, const mf_basis *basis, int function,
                                      int pack) {
  mf_vector gradient = {0};
  for (int a = 0; a < basis->dimension; a++)
    gradient =
        mf_vector_add(gradient, mf_basis_row(basis, 1 + a, function)[pack], frame->gradients[a]);
  return gradient;
}

// A step in pseudo-time adds to the Jacobian, and not to the residual, the mass matrix times a
// rate. The traces' equations get minus their mass matrix times a speed: they have no time
// derivative of their own, and a short step must hold them back too. {0} is no such step.
typedef struct {
  double rate, trace_speed;
  double mass_by_energy, energy_by_energy; // further rates, which make the gas more compressible
} mf_pseudo_step;

#endif
