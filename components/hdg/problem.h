// The flow problem, apart from its mesh and its initial state.
#ifndef MF_HDG_PROBLEM_H
#define MF_HDG_PROBLEM_H

#include "components/base/status.h"
#include "components/physics/data.h"

// Points in space and time.
typedef struct {
  mf_vector position;
  double time;
  const mf_state *state; // there, for a source that sees it; null stands for a typical one
} mf_event;

// Values that the user gives as functions of space and time. A function fails if its value is not
// finite or not physical.
typedef struct {
  void *context;
  mf_status (*boundary)(void *context, int condition, const mf_event *event,
                        mf_boundary_values *values, mf_error *error);
  // Null if there is none.
  mf_status (*source)(void *context, const mf_event *event, mf_source_values *source,
                      mf_error *error);
  bool boundary_varies, source_varies; // in time
  bool source_has_force, source_sees_state;
  bool source_responds[MF_MAX_VARIABLES]; // what is given for that equation depends on the state
  const bool *is_constant;                // [condition]: in time; null if that is not known
} mf_data;

// Typical magnitudes, by which equations and unknowns are made comparable.
typedef struct {
  double density, sound_speed;
  double flow_speed; // the speed of sound where nothing moves
} mf_scales;

// The most that the data do to move the gas. All are 0 if nothing does.
typedef struct {
  double speed, mass_flux;                  // given on a boundary
  double lowest_pressure, highest_pressure; // given on boundaries; in time, initially too
  double force, mass_source;                // per volume
  double acceleration;
  double gravity[3];                              // the acceleration at one point
  double uneven_gravity;                          // the most that it differs from that elsewhere
  double heat_flux, heat_source;                  // per area of a wall, and per volume
  double lowest_temperature, highest_temperature; // given on boundaries
} mf_drive;

typedef struct {
  mf_gas gas;
  const struct mf_kernels *kernels; // of its model
  mf_stabilization stabilization;
  bool supg, shock_capturing, steady;
  int condition_count;
  const mf_boundary_kind *conditions; // the part of the mesh says which each face has
  mf_data data;
  mf_scales scales;
  mf_drive drive;
  // With a turbulence model.
  double viscosity_ratio;       // nu~ / nu, of what comes in and wherever no nu~ is given
  const struct mf_walls *walls; // those without slip
} mf_problem;

MF_INLINE mf_pack mf_problem_nu_tilde(const mf_problem *problem, mf_pack pressure,
                                      mf_pack temperature) {
  const mf_gas *gas = &problem->gas;
  return problem->viscosity_ratio * mf_viscosity(gas, temperature) * gas->gas_constant *
         temperature / pressure;
}

// The time derivative in an implicit stage is rate (u - past). A steady problem is {0}.
typedef struct {
  double rate;
  const double *past; // laid out as a state; only its nodes are read
  double dissipation; // the speed of dissipation.h
} mf_stage;

#endif
