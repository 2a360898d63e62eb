// To add a key: a member in deck.h, a KEY here, and the build target update_deck_docs.
#include "io/deck/keys.h"

#include <math.h>

#include "io/deck/deck.h"
#include "io/deck/freestream.h"
#include "io/deck/goal.h"
#include "io/deck/rules.h"

#define KEY(owner, member, kind, ...) KEY_AT(owner, #member, member, kind, __VA_ARGS__)
#define KEY_AT(owner, key_name, member, kind, ...)                                                 \
  {                                                                                                \
    .name = key_name, .type = MF_KEY_##kind, .offset = offsetof(owner, member),                    \
    .help = __VA_ARGS__                                                                            \
  }
#define SECTION(table, rules)                                                                      \
  &(const mf_section) {                                                                            \
    table, .finish = (rules)                                                                       \
  }
#define LIST_OF(entry, table, rules)                                                               \
  &(const mf_section) {                                                                            \
    table, sizeof(entry), rules                                                                    \
  }

_Static_assert(sizeof(mf_deck_flux) == sizeof(int), "a choice is stored as an int");

static const mf_range positive = {0, INFINITY, .open = true};
static const mf_range not_negative = {.low = 0, .high = INFINITY};
static const mf_range above_one = {1, INFINITY, .open = true};
static const mf_range at_least_one = {.low = 1, .high = INFINITY};
static const mf_range fraction = {0, 1, .open = true};
static const mf_range subdivisions = {.low = 1, .high = mf_deck_max_subdivisions};
static const mf_range coarsenings = {.low = 1, .high = 4};
static const mf_range dimensions = {.low = 2, .high = 3};
static const mf_range full_turn = {.low = -360, .high = 360};
static const mf_range quarter_turn = {.low = -90, .high = 90};
static const mf_range acute = {0, 90, .open = true};
static const mf_range degrees = {.low = 1, .high = mf_deck_max_degree};

static const mf_choice up_axes[] = {{"y", MF_DECK_Y_UP}, {"z", MF_DECK_Z_UP}, {0}};
static const mf_choice fluxes[] = {
    {"lax-friedrichs", MF_DECK_LAX_FRIEDRICHS}, {"roe", MF_DECK_ROE}, {"hll", MF_DECK_HLL}, {0}};
static const mf_choice capturings[] = {{"auto", MF_DECK_CAPTURING_AUTO},
                                       {"true", MF_DECK_CAPTURING_ON},
                                       {"false", MF_DECK_CAPTURING_OFF},
                                       {0}};
static const mf_choice turbulence_models[] = {{"spalart-allmaras", MF_DECK_SPALART_ALLMARAS}, {0}};
static const mf_choice boundary_types[] = {
    {"farfield", MF_DECK_FARFIELD},     {"wall", MF_DECK_WALL},
    {"symmetry", MF_DECK_SYMMETRY},     {"slip", MF_DECK_SYMMETRY},
    {"inlet", MF_DECK_INLET},           {"outlet", MF_DECK_OUTLET},
    {"prescribed", MF_DECK_PRESCRIBED}, {0}};
static const mf_choice schemes[] = {{"steady", MF_DECK_STEADY},
                                    {"dirk22", MF_DECK_DIRK22},
                                    {"dirk33", MF_DECK_DIRK33},
                                    {"esdirk43", MF_DECK_ESDIRK43},
                                    {0}};
static const mf_choice coarse_levels[] = {{"auto", MF_DECK_COARSE_AUTO},
                                          {"replicated", MF_DECK_COARSE_REPLICATED},
                                          {"distributed", MF_DECK_COARSE_DISTRIBUTED},
                                          {0}};
static const mf_choice condensations[] = {
    {"two-layer", MF_DECK_TWO_LAYER}, {"one-layer", MF_DECK_ONE_LAYER}, {0}};
static const mf_choice krylov_methods[] = {
    {"fgmres", MF_DECK_FGMRES}, {"gmres", MF_DECK_GMRES}, {"direct", MF_DECK_DIRECT}, {0}};
static const mf_choice preconditioners[] = {{"auto", MF_DECK_AUTO},
                                            {"face", MF_DECK_FACE},
                                            {"inner-gmres", MF_DECK_INNER_GMRES},
                                            {"ilu", MF_DECK_ILU},
                                            {"two-level", MF_DECK_TWO_LEVEL},
                                            {"lean", MF_DECK_LEAN},
                                            {0}};
static const mf_choice precisions[] = {{"mixed", MF_DECK_MIXED}, {"double", MF_DECK_DOUBLE}, {0}};

#define STATE_KEYS(owner)                                                                          \
  KEY_AT(owner, "velocity", state.velocity, VECTOR_FIELD, "Velocity."),                            \
      KEY_AT(owner, "density", state.density, FIELD, "Density.", .range = &positive),              \
      KEY_AT(owner, "pressure", state.pressure, FIELD, "Absolute static pressure.",                \
             .range = &positive),                                                                  \
      KEY_AT(owner, "temperature", state.temperature, FIELD, "Absolute static temperature.",       \
             .range = &positive),                                                                  \
      KEY_AT(owner, "nu_tilde", state.nu_tilde, FIELD,                                             \
             "Of the turbulence model; by default viscosity_ratio times the kinematic viscosity.")

static const mf_deck_key freestream[] = {
    KEY(mf_deck_freestream, mach, REAL, "The Mach number.", .range = &positive, .required = true),
    KEY(mf_deck_freestream, angle_of_attack, REAL,
        "In degrees; it turns the stream from +x towards the axis that is up.", "0",
        .range = &full_turn),
    KEY(mf_deck_freestream, sideslip, REAL,
        "In degrees; it turns the stream towards +y if z is up, and towards -z if y is.", "0",
        .range = &quarter_turn),
    KEY(mf_deck_freestream, up, CHOICE,
        "The axis of lift at no incidence; by default y in 2-D and z in 3-D.", .choices = up_axes),
    KEY(mf_deck_freestream, temperature, REAL, "Absolute static temperature.", "288.15",
        .range = &positive),
    KEY(mf_deck_freestream, pressure, REAL, "Absolute static pressure.", "101325",
        .range = &positive),
    KEY(mf_deck_freestream, reynolds, OPTIONAL,
        "The Reynolds number, in place of gas.viscosity; it scales Sutherland's law for air.",
        .range = &positive),
    KEY(mf_deck_freestream, length, REAL, "The length in the Reynolds number.", "1",
        .range = &positive),
    {0}};

static const mf_deck_key box[] = {
    KEY(mf_deck_box, cells, COUNTS, "Cells in each direction; two entries make it 2-D.",
        .range = &at_least_one, .required = true),
    KEY(mf_deck_box, lower, VECTOR, "The lowest corner; by default the origin."),
    KEY(mf_deck_box, upper, VECTOR, "The highest corner; by default 1 in each direction."),
    {0}};

static const mf_deck_key curve[] = {
    KEY(mf_deck_curve, feature_angle, REAL,
        "Faces that meet at more degrees than this make a sharp edge.", "30", .range = &acute),
    KEY(mf_deck_curve, sides, NAMES, "The side sets to curve; by default all boundaries."),
    {0}};

static const mf_deck_key mesh[] = {
    KEY(mf_deck_mesh, file, PATH,
        "A mesh file; for a decomposed set, its name without .N.r, or any piece."),
    KEY(mf_deck_mesh, box, SECTION, "A built-in box in place of a file, with sides xmin to zmax.",
        .section = SECTION(box, mf_rules_box)),
    KEY(mf_deck_mesh, scale, REAL, "Multiplies the mesh's coordinates.", "1", .range = &positive),
    KEY(mf_deck_mesh, blocks, NAMES,
        "The blocks to solve on; by default all of the mesh's top dimension."),
    KEY(mf_deck_mesh, dimension, INTEGER,
        "With 2, a file's mesh that is one cell thick is solved on one of its planes; the other "
        "two axes become x and y, in order.",
        .range = &dimensions),
    KEY(mf_deck_mesh, coarsen, INTEGER,
        "So many cells along each edge of a structured block become one curved element.",
        .range = &coarsenings),
    KEY(mf_deck_mesh, curve, CURVE,
        "Recovers smooth boundaries from the vertices of a straight mesh, or eases the inverted "
        "elements of a curved one.",
        .section = SECTION(curve, mf_rules_curve)),
    {0}};

static const mf_deck_key discretization[] = {
    KEY(mf_deck_discretization, subdivisions, SUBDIVISIONS,
        "m, the sub-elements along an edge of a macro-element.", "2", .range = &subdivisions),
    KEY(mf_deck_discretization, degree, INTEGER,
        "p, the polynomial degree; m times p is at most 12.", "3", .range = &degrees),
    KEY(mf_deck_discretization, flux, CHOICE,
        "The stabilization between macro-elements; only roe suits low Mach numbers.", "roe",
        .choices = fluxes),
    KEY(mf_deck_discretization, supg, BOOLEAN, "Streamline upwinding inside macro-elements.",
        "false"),
    KEY(mf_deck_discretization, shock_capturing, SWITCH,
        "Adds artificial viscosity in shocks, and none in smooth flow; auto does so once the flow "
        "has a shock.",
        "auto", .choices = capturings),
    {0}};

static const mf_deck_key sutherland[] = {
    KEY(mf_deck_sutherland, viscosity, REAL, "At the reference temperature; air has 1.716e-5 Pa s.",
        .range = &positive, .required = true),
    KEY(mf_deck_sutherland, temperature, REAL, "The reference temperature; air has 273.15 K.",
        .range = &positive, .required = true),
    KEY(mf_deck_sutherland, constant, REAL, "Sutherland's constant; air has 110.4 K.",
        .range = &not_negative, .required = true),
    {0}};

static const mf_deck_key viscosity[] = {KEY(mf_deck_viscosity, sutherland, SECTION,
                                            "Sutherland's law in place of a constant.",
                                            .section = SECTION(sutherland, NULL), .required = true),
                                        {0}};

static const mf_deck_key gas[] = {
    KEY(mf_deck_gas, gamma, REAL, "The ratio of specific heats.", "1.4", .range = &above_one),
    KEY(mf_deck_gas, gas_constant, REAL, "R in pressure = density R temperature.", "287.05",
        .range = &positive),
    KEY(mf_deck_gas, prandtl, REAL, "The Prandtl number.", "0.71", .range = &positive),
    KEY(mf_deck_gas, viscosity, VISCOSITY, "Dynamic viscosity; 0 gives the Euler equations.",
        .range = &not_negative, .section = SECTION(viscosity, NULL), .required = true,
        .follows_freestream = true, .prepare = mf_freestream_define),
    {0}};

static const mf_deck_key turbulence[] = {
    KEY(mf_deck_turbulence, model, CHOICE, "The model, in its negative form.",
        .choices = turbulence_models, .required = true),
    KEY(mf_deck_turbulence, qcr, BOOLEAN,
        "Adds the quadratic stress QCR2000, for flow along corners.", "false"),
    KEY(mf_deck_turbulence, prandtl, REAL, "The turbulent Prandtl number.", "0.9",
        .range = &positive),
    KEY(mf_deck_turbulence, viscosity_ratio, REAL,
        "nu_tilde over the kinematic viscosity, of what comes in and at the start.", "3",
        .range = &positive),
    {0}};

static const mf_deck_key initial[] = {
    STATE_KEYS(mf_deck_initial),
    KEY(mf_deck_initial, checkpoint, PATH,
        "A checkpoint file or another run's output directory, in place of a state."),
    KEY(mf_deck_initial, solution, PATH,
        "The output directory or the solution file of a run on any mesh of the same domain, in "
        "place of a state."),
    {0}};

static const mf_deck_key boundary[] = {
    KEY(mf_deck_boundary, name, TEXT,
        "Lets a force, a flow or a surface name these faces among its sides."),
    KEY(mf_deck_boundary, sides, NAMES,
        "Side sets by name or id; rest is every face that nothing else claims."),
    KEY(mf_deck_boundary, where, REGION,
        "Selects the boundary faces where it is true; with sides, only among those."),
    KEY(mf_deck_boundary, type, CHOICE, "The condition.", .choices = boundary_types,
        .required = true),
    STATE_KEYS(mf_deck_boundary),
    KEY(mf_deck_boundary, heat_flux, FIELD,
        "Heat into the fluid through a wall, per area and time."),
    KEY(mf_deck_boundary, total_pressure, FIELD, "An inlet's stagnation pressure.",
        .range = &positive),
    KEY(mf_deck_boundary, total_temperature, FIELD, "An inlet's stagnation temperature.",
        .range = &positive),
    KEY(mf_deck_boundary, mass_flow, FIELD,
        "Mass per time into an inlet, in 2-D per depth; it may vary with t, but not in space.",
        .range = &not_negative),
    KEY(mf_deck_boundary, direction, VECTOR_FIELD,
        "Of the flow at an inlet with a total pressure or a mass flow; of any length."),
    {0}};

static const mf_deck_key source[] = {
    KEY(mf_deck_source, mass, FIELD, "Mass per volume and time.", "0", .sees_state = true),
    KEY(mf_deck_source, momentum, VECTOR_FIELD,
        "Momentum per volume and time; unlike a force, it does no work.", .sees_state = true),
    KEY(mf_deck_source, energy, FIELD, "Power per volume.", "0", .sees_state = true),
    KEY(mf_deck_source, force, VECTOR_FIELD, "Force per volume, with its work.",
        .sees_state = true),
    KEY(mf_deck_source, acceleration, VECTOR_FIELD,
        "Force per mass, such as gravity, with its work.", .sees_state = true),
    KEY(mf_deck_source, nu_tilde, FIELD, "Density times nu_tilde, per time.", .sees_state = true),
    {0}};

static const mf_deck_key exact[] = {STATE_KEYS(mf_deck_exact), {0}};

static const mf_deck_key timing[] = {
    KEY(mf_deck_time, scheme, CHOICE, "A steady solve, or the time integrator.", "steady",
        .choices = schemes),
    KEY(mf_deck_time, end, REAL, "The time at which an unsteady run ends.", .range = &positive),
    KEY(mf_deck_time, step, REAL, "The fixed time step; with a tolerance, the first one.",
        .range = &positive),
    KEY(mf_deck_time, tolerance, REAL, "The relative error of a step; asks for error control.",
        .range = &fraction),
    KEY(mf_deck_time, max_step, REAL, "The longest step that error control may take.",
        .range = &positive),
    KEY(mf_deck_time, wall_limit, REAL, "Seconds after which any run stops with a checkpoint.",
        .range = &positive),
    {0}};

static const mf_deck_key solver[] = {
    KEY(mf_deck_solver, condensation, CHOICE, "How a macro-element's unknowns are eliminated.",
        "two-layer", .choices = condensations),
    KEY(mf_deck_solver, krylov, CHOICE,
        "The solver of the trace system; direct is for small cases.", "fgmres",
        .choices = krylov_methods),
    KEY(mf_deck_solver, preconditioner, CHOICE,
        "Of the trace system; inner-gmres does not go with krylov: gmres.", "auto",
        .choices = preconditioners),
    KEY(mf_deck_solver, coarse_level, CHOICE,
        "Whether each rank repeats the coarse solve of two-level, or the ranks share it. By "
        "default they share it from 16 ranks on.",
        .choices = coarse_levels),
    KEY(mf_deck_solver, precision, CHOICE,
        "Of the factors; mixed turns to double where it must. The residual is always in double.",
        "mixed", .choices = precisions),
    KEY(mf_deck_solver, tolerance, REAL,
        "The factor by which the nonlinear residual must fall. In a steady run it is 1e-8 by "
        "default, and the flow must also have stopped moving. In each stage of an unsteady one it "
        "is by default 1e-4 to 3e-3, as the error of the steps allows.",
        .range = &fraction),
    KEY(mf_deck_solver, force_tolerance, REAL,
        "A steady run also ends once each of output.forces is this near its limit, relative to "
        "its size.",
        .range = &fraction),
    KEY(mf_deck_solver, max_iterations, INTEGER,
        "Nonlinear iterations in a steady run or in one stage.", "200", .range = &at_least_one),
    KEY(mf_deck_solver, memory, REAL,
        "Bytes that each rank may use, such as 4e9; by default what is free.", .range = &positive),
    {0}};

static const mf_deck_key goal[] = {
    KEY(mf_deck_goal, force, TEXT, "The name of one of output.forces; by default the only one."),
    KEY(mf_deck_goal, quantity, CHOICE, "Which part of it; the coefficients need a freestream.",
        "drag_coefficient", .choices = mf_goal_quantities),
    KEY(mf_deck_goal, sensitivities, NAMES, "Constants by which the goal is differentiated."),
    KEY(mf_deck_goal, tolerance, REAL,
        "The absolute error that is allowed; with adaptation, the run refines until it holds.",
        .range = &positive),
    {0}};

static const mf_deck_key adaptation[] = {
    KEY(mf_deck_adaptation, max_subdivisions, INTEGER,
        "The largest m, a power of two; by default 4, or 2 from degree 4 on.",
        .range = &subdivisions),
    KEY(mf_deck_adaptation, min_subdivisions, INTEGER, "The smallest m, a power of two.", "1",
        .range = &subdivisions),
    KEY(mf_deck_adaptation, cycles, INTEGER,
        "How often a steady run adapts; by default 3, or up to 8 with goal.tolerance.",
        .range = &not_negative),
    KEY(mf_deck_adaptation, every, INTEGER,
        "Steps between the adaptations of an unsteady run; by default 5.", .range = &at_least_one),
    KEY(mf_deck_adaptation, tolerance, REAL,
        "The error indicator to refine down to; by default a fraction of its largest value.",
        .range = &fraction),
    KEY(mf_deck_adaptation, max_unknowns, REAL, "The most unknowns, local and trace together.",
        .range = &at_least_one),
    KEY(mf_deck_adaptation, memory, REAL,
        "The most bytes on all ranks together; what the ranks have is never exceeded.",
        .range = &positive),
    {0}};

static const mf_deck_key reference[] = {
    KEY(mf_deck_reference, density, REAL, "With speed and area, asks for coefficients.",
        .range = &positive),
    KEY(mf_deck_reference, speed, REAL, "The reference speed.", .range = &positive),
    KEY(mf_deck_reference, area, REAL, "The reference area; in 2-D, a length.", .range = &positive),
    KEY(mf_deck_reference, length, REAL, "The reference length of the moment coefficient.",
        .range = &positive),
    KEY(mf_deck_reference, pressure, REAL,
        "Subtracted from the pressure first; by default 0 without a freestream. It may stand "
        "alone."),
    {0}};

static const mf_deck_key force[] = {
    KEY(mf_deck_force, name, TEXT, "Its name in the results; by default that of its first side."),
    KEY(mf_deck_force, sides, NAMES, "Side sets by name or id, or boundaries by name.",
        .required = true),
    KEY(mf_deck_force, reference, SECTION,
        "Reference values; a freestream gives its own, and an area and a length of 1.",
        .section = SECTION(reference, mf_rules_reference)),
    KEY(mf_deck_force, center, VECTOR,
        "The point about which the moment is taken; by default the origin."),
    {0}};

static const mf_deck_key surface[] = {
    KEY(mf_deck_surface, name, TEXT, "Its name in the results; by default that of its first side."),
    KEY(mf_deck_surface, sides, NAMES,
        "Side sets by name or id, which may lie inside the domain, or boundaries by name.",
        .required = true),
    {0}};

static const mf_deck_key probe[] = {
    KEY(mf_deck_probe, name, TEXT, "Its name in the results; by default probe1, probe2 and so on."),
    KEY(mf_deck_probe, at, VECTOR, "A point in the mesh or on its boundary.", .required = true),
    {0}};

static const mf_deck_key output[] = {
    KEY(mf_deck_output, directory, PATH,
        "By default the deck's name with .out, in the current directory."),
    KEY(mf_deck_output, every, INTEGER, "Steps between fields; 0 writes the first and the last.",
        "0", .range = &not_negative),
    KEY(mf_deck_output, interval, REAL,
        "Asks for fields at the multiples of this time, on which steps then end.",
        .range = &positive),
    KEY(mf_deck_output, checkpoint_every, INTEGER,
        "Steps between checkpoints; one is always written at the end.", "0",
        .range = &not_negative),
    KEY(mf_deck_output, average_from, OPTIONAL, "Asks for fields averaged from this time on.",
        .range = &not_negative),
    KEY(mf_deck_output, forces, LIST, "Forces and moments of the fluid on sides.",
        .section = LIST_OF(mf_deck_force, force, mf_rules_force)),
    KEY(mf_deck_output, flows, LIST,
        "Mass and heat that pass through sides, and the mean pressure and totals there.",
        .section = LIST_OF(mf_deck_surface, surface, mf_rules_surface)),
    KEY(mf_deck_output, surfaces, LIST, "Tables of pressure, friction and heat flux on sides.",
        .section = LIST_OF(mf_deck_surface, surface, mf_rules_surface)),
    KEY(mf_deck_output, probes, LIST, "The state at points.",
        .section = LIST_OF(mf_deck_probe, probe, mf_rules_probe)),
    {0}};

// Keys are read in the order of their table, so the constants come first.
static const mf_deck_key deck[] = {
    KEY(mf_deck, constants, CONSTANTS,
        "Named numbers for expressions; each may use those before it."),
    KEY(mf_deck, freestream, SECTION,
        "The undisturbed flow: the default of the initial state, of open boundaries and of the "
        "forces' reference.",
        .section = SECTION(freestream, NULL)),
    KEY(mf_deck, mesh, SECTION, "The macro-elements, from a file or a box.",
        .section = SECTION(mesh, mf_rules_mesh), .required = true),
    KEY(mf_deck, discretization, SECTION, "The resolution and the stabilization.", "{}",
        .section = SECTION(discretization, mf_rules_discretization)),
    KEY(mf_deck, gas, SECTION, "A calorically perfect gas.", "{}",
        .section = SECTION(gas, mf_freestream_set_viscosity), .required = true,
        .follows_freestream = true),
    KEY(mf_deck, turbulence, SECTION, "Asks for the Reynolds-averaged equations.",
        .section = SECTION(turbulence, mf_rules_turbulence)),
    KEY(mf_deck, initial, SECTION, "The state at the start, or another run to take it from.",
        .section = SECTION(initial, mf_rules_initial), .required = true,
        .follows_freestream = true),
    KEY(mf_deck, boundaries, LIST, "One condition for every boundary face that is not periodic.",
        .section = LIST_OF(mf_deck_boundary, boundary, mf_rules_boundary)),
    KEY(mf_deck, periodic, PAIRS,
        "Pairs of side sets; the translation or rotation is found from the mesh."),
    KEY(mf_deck, source, SECTION,
        "Terms on the right-hand side of the conservation laws; they may depend on the state.",
        .section = SECTION(source, NULL)),
    KEY(mf_deck, exact, SECTION, "A known solution, as a state; asks for L2 errors.",
        .section = SECTION(exact, mf_rules_state)),
    KEY(mf_deck, time, SECTION, "Steady or unsteady, and for how long.", "{}",
        .section = SECTION(timing, mf_rules_time)),
    KEY(mf_deck, solver, SECTION, "The nonlinear and linear solvers.", "{}",
        .section = SECTION(solver, mf_rules_solver)),
    KEY(mf_deck, goal, SECTION,
        "One force of a steady run; asks for its adjoint, and an estimate of its error.",
        .section = SECTION(goal, NULL)),
    KEY(mf_deck, adaptation, SECTION,
        "Lets the solver choose the subdivisions; {} asks for the defaults.",
        .section = SECTION(adaptation, mf_rules_adaptation)),
    KEY(mf_deck, output, SECTION, "What is written, and where.", "{}",
        .section = SECTION(output, mf_rules_output)),
    {0}};

const mf_deck_key mf_deck_key_root = {"deck", MF_KEY_SECTION, .help = "A macroflow deck.",
                                      .section = SECTION(deck, mf_rules_deck)};

const mf_deck_key *mf_section_find(const mf_section *section, const char *name) {
  for (const mf_deck_key *key = section ? section->keys : NULL; key && key->name; key++)
    if (mf_spelling_same(key->name, name))
      return key;
  return NULL;
}

mf_phrase mf_choice_list(const mf_choice *choices) {
  mf_phrase names = {0};
  for (; choices->name; choices++)
    mf_phrase_list(&names, choices->name);
  return names;
}

mf_phrase mf_range_describe(const mf_range *range) {
  mf_phrase phrase = {0};
  if (isinf(range->high))
    mf_phrase_append(&phrase, "%s %g", range->open ? "greater than" : "at least", range->low);
  else if (range->open)
    mf_phrase_append(&phrase, "between %g and %g", range->low, range->high);
  else
    mf_phrase_append(&phrase, "from %g to %g", range->low, range->high);
  return phrase;
}
