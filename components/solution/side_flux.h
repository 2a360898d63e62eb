// The numerical flux H through one side of a macro-element, taken apart into what engineers name:
//
//   H = (m,  m v + p n + f,  m h + f.v - q)
//
// with the mass flux m, the trace's velocity v and total enthalpy h, the pressure p, the friction f
// and the heat flux q. The parts sum to H, so whatever is made of them balances as the equations
// do.
#ifndef MF_SOLUTION_SIDE_FLUX_H
#define MF_SOLUTION_SIDE_FLUX_H

#include "components/hdg/space.h"

// At a pack of quadrature points, and per area.
typedef struct {
  int facet, pack;
  bool is_solid; // a wall of any kind, or a plane of symmetry
  mf_points points;
  mf_state trace;
  mf_pack mass, enthalpy; // m and m h, out of the macro-element
  mf_pack pressure;
  mf_vector friction; // of the fluid on the side
  mf_pack heat, work; // into the fluid: q and -f.v
} mf_side_flux;

// Visits all of the side's quadrature points.
typedef void mf_side_flux_visitor(void *context, const mf_side_flux *flux);
void mf_side_flux_visit(const mf_space *space, const mf_macro *macro, const double *state, int side,
                        mf_side_flux_visitor *visit, void *context);

enum {
  MF_SIDE_PRESSURE,
  MF_SIDE_HEAT_FLUX,
  MF_SIDE_SHEAR,
  MF_SIDE_FLUXES = MF_SIDE_SHEAR + 3,
  MF_SIDE_TEMPERATURE = MF_SIDE_FLUXES,
  MF_SIDE_DENSITY,
  MF_SIDE_FIELDS,
};

// The equations see the flux only through its moments against the trace's functions. Its L2
// projection on those keeps them, and so the force and a heat flux that is given, and drops the
// rest.
typedef struct {
  const mf_patch *patch;
  double values[MF_SIDE_FIELDS][MF_MAX_FACE_NODES];
  double means[MF_SIDE_FIELDS];
} mf_side_fields;

void mf_side_fields_project(const mf_space *space, const mf_macro *macro, const double *state,
                            int side, mf_side_fields *fields);

// At barycentric coordinates on the side.
void mf_side_fields_evaluate(const mf_side_fields *fields, const double point[4],
                             double values[MF_SIDE_FIELDS]);

#endif
