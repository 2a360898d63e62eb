// The deck as a plain struct, with overrides applied and defaults filled in. docs/deck.md says what
// each member means. A key without a default that was left out is 0, null or an empty list, and a
// section that was left out has place.given false. Nothing here is collective.
#ifndef MF_DECK_DECK_H
#define MF_DECK_DECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "components/base/pool.h"
#include "components/base/status.h"
#include "io/deck/expression.h"
#include "io/deck/mistakes.h"

enum { mf_deck_max_subdivisions = 8, mf_deck_max_degree = 6, mf_deck_max_resolution = 12 }; // m p

// A side set or block by name or id, a boundary's name, or the word `rest`, without outer spaces.
typedef struct {
  mf_deck_place place;
  const char *text;
} mf_deck_name;

typedef struct {
  mf_deck_place place;
  int count;
  mf_deck_name *items;
} mf_deck_names;

typedef struct {
  mf_deck_place place;
  const char *path; // absolute, or from the current directory
} mf_deck_path;

// In both kinds of vector, `count` is 2 or 3, or 0 if it was left out. Further entries are 0.
typedef struct {
  mf_deck_place place;
  int count;
  double entries[3];
} mf_deck_vector;

typedef struct {
  mf_deck_place place;
  int count;
  mf_expression *entries[3];
} mf_deck_vector_field;

static inline bool mf_deck_vector_is_zero(const mf_deck_vector_field *vector) {
  return mf_expression_is_zero(vector->entries[0]) && mf_expression_is_zero(vector->entries[1]) &&
         mf_expression_is_zero(vector->entries[2]);
}

// For a number where 0 is not the same as leaving it out.
typedef struct {
  mf_deck_place place;
  double value;
} mf_deck_optional;

// A whole state has the velocity and exactly two of the other three. One that has nothing stands
// for the freestream.
typedef struct {
  mf_deck_vector_field velocity;
  mf_expression *density, *pressure, *temperature;
  mf_expression *nu_tilde; // any state may have it
} mf_deck_state;

typedef enum { MF_DECK_LAST_AXIS_UP, MF_DECK_Y_UP, MF_DECK_Z_UP } mf_deck_up;

typedef struct {
  mf_deck_place place;
  double mach, angle_of_attack, sideslip; // in degrees
  mf_deck_up up;
  double temperature, pressure;
  mf_deck_optional reynolds; // the gas has the viscosity that it gives
  double length;
  double density, speed; // these follow
} mf_deck_freestream;

typedef struct {
  mf_deck_place place;
  mf_deck_vector cells; // whole numbers; their count is the dimension
  mf_deck_vector lower, upper;
} mf_deck_box;

typedef struct {
  mf_deck_place place;
  bool wanted;
  double feature_angle; // 0 for the default
  mf_deck_names sides;
} mf_deck_curve;

typedef struct {
  mf_deck_place place;
  mf_deck_path file; // either this or the box
  mf_deck_box box;
  double scale;
  mf_deck_names blocks;
  int dimension; // 0 for that of the file
  int coarsen;   // 0 or 1 for none
  mf_deck_curve curve;
} mf_deck_mesh;

typedef struct {
  mf_deck_name block;
  int value;
} mf_deck_block_subdivisions;

// Numbers have been checked. The values of an expression are for the caller to check.
typedef struct {
  mf_deck_place place;
  mf_expression *expression; // of x, y, z and never constant; if null, the members below hold
  int value;                 // in every block that is not listed
  int block_count;
  mf_deck_block_subdivisions *blocks;
} mf_deck_subdivisions;

typedef enum { MF_DECK_LAX_FRIEDRICHS, MF_DECK_ROE, MF_DECK_HLL } mf_deck_flux;
typedef enum {
  MF_DECK_CAPTURING_AUTO,
  MF_DECK_CAPTURING_ON,
  MF_DECK_CAPTURING_OFF,
} mf_deck_capturing;

typedef struct {
  mf_deck_place place;
  mf_deck_subdivisions subdivisions;
  int degree;
  mf_deck_flux flux;
  bool supg;
  mf_deck_capturing shock_capturing;
} mf_deck_discretization;

typedef struct {
  mf_deck_place place;
  double viscosity, temperature, constant;
} mf_deck_sutherland;

typedef struct {
  mf_deck_place place;
  double value; // unless sutherland.place.given
  mf_deck_sutherland sutherland;
} mf_deck_viscosity;

typedef struct {
  mf_deck_place place;
  double gamma, gas_constant, prandtl;
  mf_deck_viscosity viscosity;
} mf_deck_gas;

typedef enum { MF_DECK_SPALART_ALLMARAS } mf_deck_turbulence_model;

typedef struct {
  mf_deck_place place;
  mf_deck_turbulence_model model;
  bool qcr;
  double prandtl, viscosity_ratio;
} mf_deck_turbulence;

typedef struct {
  mf_deck_place place;
  mf_deck_state state; // this or one of the two paths
  mf_deck_path checkpoint, solution;
} mf_deck_initial;

typedef enum {
  MF_DECK_PRESCRIBED, // a whole state
  MF_DECK_FARFIELD,   // a whole state
  MF_DECK_WALL,       // perhaps velocity; perhaps one of temperature and heat_flux
  MF_DECK_SYMMETRY,   // also written `slip`
  MF_DECK_INLET,      // velocity and temperature, the totals and direction, or mass_flow
  MF_DECK_OUTLET,     // pressure
} mf_deck_boundary_type;

// With a freestream, a far field, an inlet or an outlet that has no values takes those of that.
typedef struct {
  mf_deck_place place;
  const char *name;
  mf_deck_names sides; // this, `where`, or both
  mf_expression *where;
  mf_deck_boundary_type type;
  mf_deck_state state;
  mf_expression *heat_flux; // into the fluid
  mf_expression *total_pressure, *total_temperature;
  mf_expression *mass_flow;       // of t alone
  mf_deck_vector_field direction; // of any length
} mf_deck_boundary;

typedef struct {
  mf_deck_place place;
  int count;
  mf_deck_boundary *items;
} mf_deck_boundaries;

typedef struct {
  mf_deck_place place;
  int count;
  mf_deck_names *items; // of two names each
} mf_deck_periodic;

typedef struct {
  mf_deck_place place;
  mf_expression *mass, *energy, *nu_tilde; // all of these may depend on the state
  mf_deck_vector_field momentum, force, acceleration;
} mf_deck_source;

typedef struct {
  mf_deck_place place;
  mf_deck_state state;
} mf_deck_exact;

typedef enum { MF_DECK_STEADY, MF_DECK_DIRK22, MF_DECK_DIRK33, MF_DECK_ESDIRK43 } mf_deck_scheme;

typedef struct {
  mf_deck_place place;
  mf_deck_scheme scheme;
  double end, step, tolerance; // an unsteady run has `end` and at least one of the other two
  double max_step;
  double wall_limit; // seconds
} mf_deck_time;

typedef enum { MF_DECK_TWO_LAYER, MF_DECK_ONE_LAYER } mf_deck_condensation;
typedef enum {
  MF_DECK_COARSE_AUTO,
  MF_DECK_COARSE_REPLICATED,
  MF_DECK_COARSE_DISTRIBUTED
} mf_deck_coarse;
typedef enum { MF_DECK_FGMRES, MF_DECK_GMRES, MF_DECK_DIRECT } mf_deck_krylov;
typedef enum { MF_DECK_MIXED, MF_DECK_DOUBLE } mf_deck_precision;
typedef enum {
  MF_DECK_AUTO,
  MF_DECK_FACE,
  MF_DECK_INNER_GMRES,
  MF_DECK_ILU,
  MF_DECK_TWO_LEVEL,
  MF_DECK_LEAN,
} mf_deck_preconditioner;

typedef struct {
  mf_deck_place place;
  mf_deck_condensation condensation;
  mf_deck_krylov krylov;
  mf_deck_coarse coarse_level;
  mf_deck_preconditioner preconditioner;
  mf_deck_precision precision;
  double tolerance, force_tolerance; // 0 if left out
  int max_iterations;
  double memory; // bytes for each rank; 0 if left out
} mf_deck_solver;

typedef enum {
  MF_DECK_DRAG,
  MF_DECK_LIFT,
  MF_DECK_PITCHING_MOMENT,
  MF_DECK_FORCE_X,
  MF_DECK_FORCE_Y,
  MF_DECK_FORCE_Z,
} mf_deck_quantity;

typedef struct {
  mf_deck_place place;
  const char *force;
  int force_index; // among the output's
  mf_deck_quantity quantity;
  mf_deck_names sensitivities; // each is one of the deck's constants
  double tolerance;            // 0 if left out
} mf_deck_goal;

// As the deck names it.
const char *mf_deck_goal_quantity(const mf_deck_goal *goal);

typedef struct {
  mf_deck_place place;
  int min_subdivisions, max_subdivisions; // powers of two
  int cycles, every;                      // in a steady run, and in an unsteady one
  double tolerance, max_unknowns, memory; // each 0 if left out
} mf_deck_adaptation;

typedef struct {
  mf_deck_place place;
  double density, speed, area; // all positive, or all 0 if no coefficients are asked for
  double length;               // 0 if left out
  double pressure;
} mf_deck_reference;

typedef struct {
  mf_deck_place place;
  const char *name;
  mf_deck_names sides;
  mf_deck_reference reference;
  mf_deck_vector center;
} mf_deck_force;

typedef struct {
  mf_deck_place place;
  int count;
  mf_deck_force *items;
} mf_deck_forces;

typedef struct {
  mf_deck_place place;
  const char *name;
  mf_deck_names sides;
} mf_deck_surface;

typedef struct {
  mf_deck_place place;
  int count;
  mf_deck_surface *items;
} mf_deck_surfaces;

typedef struct {
  mf_deck_place place;
  const char *name;
  mf_deck_vector at;
} mf_deck_probe;

typedef struct {
  mf_deck_place place;
  int count;
  mf_deck_probe *items;
} mf_deck_probes;

typedef struct {
  mf_deck_place place;
  mf_deck_path directory; // always has a path
  int every, checkpoint_every;
  double interval;
  mf_deck_optional average_from;
  mf_deck_forces forces;
  mf_deck_surfaces flows, surfaces;
  mf_deck_probes probes;
} mf_deck_output;

typedef struct {
  mf_pool pool;
  struct mf_deck_record *records; // private
  mf_deck_place place;
  const char *resolved; // YAML with absolute paths that reads back as this deck

  mf_constants constants;
  mf_deck_freestream freestream;
  mf_deck_mesh mesh;
  mf_deck_discretization discretization;
  mf_deck_gas gas;
  mf_deck_turbulence turbulence;
  mf_deck_initial initial;
  mf_deck_boundaries boundaries;
  mf_deck_periodic periodic;
  mf_deck_source source;
  mf_deck_exact exact;
  mf_deck_time time;
  mf_deck_solver solver;
  mf_deck_goal goal;
  mf_deck_adaptation adaptation;
  mf_deck_output output;
} mf_deck;

// The deck keeps none of these strings.
typedef struct {
  const char *path; // names the deck in messages and anchors its paths; may be null with `text`
  const char *text; // the deck itself; if null, the file at `path` is read
  int override_count;
  const char *const *overrides; // each "KEY=VALUE", applied in order
} mf_deck_input;

// MF_BAD_INPUT lists every mistake that can be found without the mesh.
mf_status mf_deck_read(const mf_deck_input *input, mf_deck **deck, mf_error *error);

// The same for a caller that has mistakes of its own to add: it succeeds whenever the `mesh`
// section is sound. If it has added to `mistakes`, the deck is fit only for checking names and
// points against the mesh: a faulty value is 0, null or empty, and `resolved` is null.
mf_status mf_deck_read_draft(const mf_deck_input *input, mf_deck **deck, mf_deck_mistakes *mistakes,
                             mf_error *error);

void mf_deck_destroy(mf_deck *deck);

static inline bool mf_deck_is_viscous(const mf_deck *deck) {
  return deck->gas.viscosity.value > 0 || deck->gas.viscosity.sutherland.place.given;
}

// Changes with all that defines the discrete equations on a given mesh, and not with how they are
// solved or what is written. The deck must be sound.
uint32_t mf_deck_equations_checksum(const mf_deck *deck);

// Changes with all but the limits of time and iterations, and the output's directory.
uint32_t mf_deck_results_checksum(const mf_deck *deck);

// Adds a mistake for each vector that does not suit a mesh of this dimension: in 3-D it needs three
// entries, and in 2-D a third must be 0. Nor may the freestream leave the plane.
void mf_deck_check_dimension(const mf_deck *deck, int dimension, mf_deck_mistakes *mistakes);

#endif
