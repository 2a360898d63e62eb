#include "app/case/case.h"

#include <inttypes.h>

#include "app/case/boundaries.h"
#include "app/case/deck_functions.h"
#include "app/case/notes.h"
#include "components/mesh/box.h"
#include "components/mesh/periodic.h"
#include "components/mesh/sets.h"
#include "components/mesh/wall_distance.h"
#include "io/mesh/notes.h"

// Gives an error of the mesh the place in the deck that led to it.
static mf_status blame(mf_status status, mf_deck_place place, mf_deck_mistakes *mistakes,
                       const mf_error *error) {
  if (status == MF_BAD_INPUT)
    mf_deck_mistakes_add(mistakes, place, "%s", error->text);
  return status;
}

static mf_status create_box(mf_case *flow, double memory, mf_error *error) {
  enum { bytes_per_element = 1000 }; // at the peak of building the mesh
  const mf_deck_mesh *given = &flow->deck->mesh;
  mf_box box = {.dimension = given->box.cells.count};
  double elements = box.dimension == 3 ? 6 : 2;
  for (int k = 0; k < box.dimension; k++) {
    box.cells[k] = (int)given->box.cells.entries[k];
    box.lower[k] = given->scale * given->box.lower.entries[k];
    box.upper[k] = given->scale * given->box.upper.entries[k];
    elements *= box.cells[k];
  }
  if (elements * bytes_per_element > memory)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the box has %.3g elements, whose mesh alone needs %.3g GB of memory; %.3g "
                        "GB are available. Use fewer cells",
                        elements, 1e-9 * elements * bytes_per_element, 1e-9 * memory);
  return mf_mesh_create_box(&box, &flow->mesh, error);
}

// Null if the pool fails.
static const char **texts_of(mf_pool *pool, const mf_deck_names *names) {
  const char **texts = MF_ALLOCATE(pool, const char *, names->count);
  for (int i = 0; texts && i < names->count; i++)
    texts[i] = names->items[i].text;
  return texts;
}

static mf_curve_options curve_options(mf_case *flow) {
  const mf_deck_curve *given = &flow->deck->mesh.curve;
  const mf_deck_boundary *boundaries = flow->deck->boundaries.items;
  int count = 0;
  for (int b = 0; b < flow->deck->boundaries.count; b++)
    count += boundaries[b].sides.count;
  const char **walls = MF_ALLOCATE(&flow->pool, const char *, count);
  mf_curve_options options = {.feature_angle = given->feature_angle > 0 ? given->feature_angle
                                                                        : MF_DEFAULT_FEATURE_ANGLE,
                              .side_count = given->sides.count,
                              .sides = texts_of(&flow->pool, &given->sides),
                              .walls = walls};
  for (int b = 0; walls && b < flow->deck->boundaries.count; b++)
    for (int i = 0; mf_may_be_thin(&boundaries[b]) && i < boundaries[b].sides.count; i++)
      walls[options.wall_count++] = boundaries[b].sides.items[i].text;
  return options;
}

static mf_status read_file(mf_case *flow, mf_error *error) {
  const mf_deck *deck = flow->deck;
  const char **blocks = texts_of(&flow->pool, &deck->mesh.blocks);
  const mf_curve_options curve = curve_options(flow);
  const char **periodic = MF_ALLOCATE(&flow->pool, const char *, 2 * deck->periodic.count);
  if (flow->pool.failed)
    return mf_error_no_memory(error, "the deck");
  mf_mesh_options options = {.scale = deck->mesh.scale,
                             .block_count = deck->mesh.blocks.count,
                             .blocks = blocks,
                             .periodic = periodic,
                             .dimension = deck->mesh.dimension,
                             .coarsen = deck->mesh.coarsen,
                             .curve = deck->mesh.curve.wanted ? &curve : NULL};
  for (int i = 0; i < deck->periodic.count; i++) {
    const mf_deck_names *pair = &deck->periodic.items[i];
    if (pair->count == 2 && pair->items[0].text && pair->items[1].text) {
      *periodic++ = pair->items[0].text;
      *periodic++ = pair->items[1].text;
      options.periodic_pair_count++;
    }
  }
  return mf_mesh_read(deck->mesh.file.path, &options, &flow->mesh, &flow->notes, error);
}

static void note_rotation(mf_case *flow, const mf_side_set *first, const mf_side_set *second) {
  const mf_rotation *rotation = mf_mesh_side_rotation(flow->mesh, second->sides[0]);
  if (rotation)
    mf_mesh_note(&flow->notes, "side sets %s and %s are periodic by %s",
                 mf_title_of(first->id, first->name).text,
                 mf_title_of(second->id, second->name).text, mf_rotation_describe(rotation).text);
}

// False if a pair could not be joined, so that its faces look like a boundary.
static bool join_periodic(mf_case *flow, mf_deck_mistakes *mistakes) {
  bool joined = true;
  for (int i = 0; i < flow->deck->periodic.count; i++) {
    const mf_deck_names *pair = &flow->deck->periodic.items[i];
    const mf_side_set *first =
        pair->count == 2 ? mf_find_sides(flow->mesh, pair->items[0], mistakes) : NULL;
    const mf_side_set *second =
        pair->count == 2 ? mf_find_sides(flow->mesh, pair->items[1], mistakes) : NULL;
    mf_error error;
    if (first && second && mf_mesh_join_periodic(flow->mesh, first, second, &error) == MF_OK) {
      note_rotation(flow, first, second);
      continue;
    }
    if (first && second)
      mf_deck_mistakes_add(mistakes, pair->place, "%s", error.text);
    joined = false;
  }
  return joined;
}

static void subdivide_by_expression(mf_case *flow, mf_deck_mistakes *mistakes) {
  const mf_deck_discretization *given = &flow->deck->discretization;
  const mf_mesh *mesh = flow->mesh;
  const int most = (int)fmin(MF_MAX_SUBDIVISIONS, floor((double)MF_MAX_ORDER / given->degree));
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_map centre = mf_mesh_centre(mesh, e);
    const double m = mf_expression_evaluate(given->subdivisions.expression, centre.position, 0);
    const int first = flow->subdivisions[0];
    const bool whole = m >= 1 && m <= most && m == floor(m);
    flow->subdivisions[e] = whole ? (int)m : 1;
    if (!whole || (e > 0 && m != first && (((int)m & ((int)m - 1)) || (first & (first - 1))))) {
      mf_deck_mistakes_add(mistakes, given->subdivisions.place,
                           "is %g in element %" PRId64 "; at degree %d it must be a whole number "
                           "from 1 to %d, and mixed values must be powers of two",
                           m, mesh->elements[e].id, given->degree, most);
      return;
    }
  }
}

static void subdivide(mf_case *flow, mf_deck_mistakes *mistakes) {
  const mf_deck_subdivisions *given = &flow->deck->discretization.subdivisions;
  const mf_mesh *mesh = flow->mesh;
  if (given->expression) {
    subdivide_by_expression(flow, mistakes);
    return;
  }
  for (mf_global e = 0; e < mesh->element_count; e++)
    flow->subdivisions[e] = given->value;
  for (int i = 0; i < given->block_count; i++) {
    const mf_deck_name name = given->blocks[i].block;
    mf_error error;
    int block = -1;
    if (name.text)
      blame(mf_mesh_find_block(mesh, name.text, &block, &error), name.place, mistakes, &error);
    for (mf_global e = 0; e < mesh->element_count; e++)
      if (mesh->elements[e].block == block)
        flow->subdivisions[e] = given->blocks[i].value;
  }
}

static void place_probes(mf_case *flow, mf_deck_mistakes *mistakes) {
  const mf_deck_probes *probes = &flow->deck->output.probes;
  for (int i = 0; i < probes->count; i++) {
    const mf_deck_vector *at = &probes->items[i].at;
    if (at->count > 0 && !mf_mesh_locate(flow->mesh, at->entries, &flow->probes[i].element,
                                         flow->probes[i].barycentric))
      mf_deck_mistakes_add(mistakes, at->place,
                           "the probe \"%s\" at (%g, %g, %g) is outside the mesh",
                           probes->items[i].name ? probes->items[i].name : "", at->entries[0],
                           at->entries[1], at->entries[2]);
  }
}

static void describe_physics(mf_case *flow) {
  static const mf_stabilization stabilizations[] = {
      [MF_DECK_LAX_FRIEDRICHS] = MF_LAX_FRIEDRICHS, [MF_DECK_ROE] = MF_ROE, [MF_DECK_HLL] = MF_HLL};
  const mf_deck *deck = flow->deck;
  const mf_deck_sutherland *law = &deck->gas.viscosity.sutherland;
  flow->problem.gas =
      (mf_gas){.gamma = deck->gas.gamma,
               .gas_constant = deck->gas.gas_constant,
               .prandtl = deck->gas.prandtl,
               .viscosity = law->place.given ? law->viscosity : deck->gas.viscosity.value,
               .sutherland = {law->temperature, law->constant},
               .turbulence = {deck->turbulence.prandtl, deck->turbulence.qcr}};
  flow->problem.viscosity_ratio = deck->turbulence.viscosity_ratio;
  flow->problem.stabilization = stabilizations[deck->discretization.flux];
  flow->problem.supg = deck->discretization.supg;
  flow->wind = mf_wind_axes_of(&deck->freestream, flow->mesh->dimension);
  flow->problem.shock_capturing = deck->discretization.shock_capturing == MF_DECK_CAPTURING_ON;
  flow->problem.data = mf_case_data(flow);
  const mf_model model = mf_case_layout(flow).model;
  flow->problem.kernels = mf_kernels_of(&model);
}

static mf_status find_walls(mf_case *flow, mf_error *error) {
  mf_problem *problem = &flow->problem;
  bool *is_wall = MF_ALLOCATE(&flow->pool, bool, flow->mesh->face_count), has_wall = false;
  for (mf_global f = 0; is_wall && f < flow->mesh->face_count; f++) {
    const int condition = problem->face_conditions[f];
    is_wall[f] = condition >= 0 && mf_boundary_is_no_slip(problem->conditions[condition]);
    has_wall |= is_wall[f];
  }
  problem->walls = is_wall ? mf_walls_create(&flow->pool, flow->mesh, is_wall) : NULL;
  if (!problem->walls)
    return mf_error_no_memory(error, "the walls");
  mf_deck_mistakes mistakes = {0};
  if (!has_wall)
    mf_deck_mistakes_add(&mistakes, flow->deck->turbulence.place,
                         "the model needs the distance to a wall, but no boundary has type: wall");
  return mf_deck_mistakes_report(&mistakes, error);
}

static mf_status build(mf_case *flow, const mf_deck_input *input, double memory, mf_error *error) {
  mf_deck_mistakes mistakes = {0};
  MF_TRY(mf_deck_read_draft(input, &flow->deck, &mistakes, error));
  const mf_deck *deck = flow->deck;
  const mf_status status =
      deck->mesh.box.place.given
          ? blame(create_box(flow, memory, error), deck->mesh.box.place, &mistakes, error)
          : blame(read_file(flow, error), deck->mesh.file.place, &mistakes, error);
  if (status != MF_OK)
    return status == MF_BAD_INPUT ? mf_deck_mistakes_report(&mistakes, error) : status;
  flow->subdivisions = MF_ALLOCATE(&flow->pool, int, flow->mesh->element_count);
  flow->probes = MF_ALLOCATE(&flow->pool, mf_probe_place, deck->output.probes.count);
  if (flow->pool.failed)
    return mf_error_no_memory(error, "the mesh");
  mf_deck_check_dimension(deck, flow->mesh->dimension, &mistakes);
  for (int i = 0; i < deck->mesh.curve.sides.count; i++)
    mf_find_sides(flow->mesh, deck->mesh.curve.sides.items[i], &mistakes);
  MF_TRY(mf_boundaries_cut_thin_walls(flow, error));
  const bool joined = join_periodic(flow, &mistakes);
  MF_TRY(mf_boundaries_assign(flow, joined, &mistakes, error));
  flow->degree = deck->discretization.degree;
  subdivide(flow, &mistakes);
  place_probes(flow, &mistakes);
  MF_TRY(mf_deck_mistakes_report(&mistakes, error));
  mf_case_inherit_subdivisions(flow, flow->subdivisions);
  describe_physics(flow);
  if (deck->turbulence.place.given)
    MF_TRY(find_walls(flow, error));
  MF_TRY(mf_notes_take(flow, error));
  return mf_case_find_scales(flow, error);
}

mf_status mf_case_create(const mf_deck_input *input, double memory, mf_case **made,
                         mf_error *error) {
  mf_case *flow = mf_pool_create_owner(sizeof *flow);
  const mf_status status =
      flow ? build(flow, input, memory, error) : mf_error_no_memory(error, "the deck");
  *made = status == MF_OK ? flow : NULL;
  if (status != MF_OK)
    mf_case_destroy(flow);
  return status;
}

void mf_case_destroy(mf_case *flow) {
  if (!flow)
    return;
  mf_mesh_destroy(flow->mesh);
  mf_deck_destroy(flow->deck);
  mf_pool_clear(&flow->pool);
}

mf_layout mf_case_layout(const mf_case *flow) {
  return (mf_layout){
      .mesh = flow->mesh,
      .model = mf_model_of(flow->mesh->dimension, mf_gas_is_turbulent(&flow->problem.gas)),
      .degree = flow->degree,
      .subdivisions = flow->subdivisions};
}

void mf_case_inherit_subdivisions(mf_case *flow, const int *subdivisions) {
  const mf_deck_adaptation *allowed = &flow->deck->adaptation;
  for (mf_global e = 0; mf_case_adapts(flow) && e < flow->mesh->element_count; e++) {
    int m = allowed->min_subdivisions;
    while (m < subdivisions[e] && m < allowed->max_subdivisions)
      m *= 2;
    flow->subdivisions[e] = m;
  }
}
