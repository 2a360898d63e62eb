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

static void subdivide_by_expression(const mf_case *flow, int *subdivisions,
                                    mf_deck_mistakes *mistakes) {
  const mf_deck_discretization *given = &flow->deck->discretization;
  const mf_mesh *mesh = flow->mesh;
  const int most = (int)fmin(MF_MAX_SUBDIVISIONS, floor((double)MF_MAX_ORDER / given->degree));
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_map centre = mf_mesh_centre(mesh, e);
    const double m = mf_expression_evaluate(given->subdivisions.expression, centre.position, 0);
    const int first = subdivisions[0];
    const bool whole = m >= 1 && m <= most && m == floor(m);
    subdivisions[e] = whole ? (int)m : 1;
    if (!whole || (e > 0 && m != first && (((int)m & ((int)m - 1)) || (first & (first - 1))))) {
      mf_deck_mistakes_add(mistakes, given->subdivisions.place,
                           "is %g in element %" PRId64 "; at degree %d it must be a whole number "
                           "from 1 to %d, and mixed values must be powers of two",
                           m, mesh->elements[e].id, given->degree, most);
      return;
    }
  }
}

static void subdivide(const mf_case *flow, int *subdivisions, mf_deck_mistakes *mistakes) {
  const mf_deck_subdivisions *given = &flow->deck->discretization.subdivisions;
  const mf_mesh *mesh = flow->mesh;
  if (given->expression) {
    subdivide_by_expression(flow, subdivisions, mistakes);
    return;
  }
  for (mf_global e = 0; e < mesh->element_count; e++)
    subdivisions[e] = given->value;
  for (int i = 0; i < given->block_count; i++) {
    const mf_deck_name name = given->blocks[i].block;
    mf_error error;
    int block = -1;
    if (name.text)
      blame(mf_mesh_find_block(mesh, name.text, &block, &error), name.place, mistakes, &error);
    for (mf_global e = 0; e < mesh->element_count; e++)
      if (mesh->elements[e].block == block)
        subdivisions[e] = given->blocks[i].value;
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
  bool *is_wall = MF_ALLOCATE(&flow->pool, bool, problem->condition_count), has_wall = false;
  MF_TRY(mf_comm_check_pool(flow->part->comm, &flow->pool, "the walls", error));
  for (int c = 0; c < problem->condition_count; c++) {
    is_wall[c] = mf_boundary_is_no_slip(problem->conditions[c]);
    has_wall |= is_wall[c] && flow->boundary_areas[c] > 0;
  }
  if (has_wall)
    return mf_walls_create(&flow->pool, flow->part, is_wall, &problem->walls, error);
  mf_deck_mistakes mistakes = {0};
  mf_deck_mistakes_add(&mistakes, flow->deck->turbulence.place,
                       "the model needs the distance to a wall, but no boundary has type: wall");
  return mf_deck_mistakes_report(&mistakes, error);
}

static mf_status read_deck(mf_case *flow, const mf_deck_input *input, mf_deck_mistakes *mistakes,
                           mf_error *error) {
  MF_TRY(mf_deck_read_draft(input, &flow->deck, mistakes, error));
  const mf_deck *deck = flow->deck;
  flow->degree = deck->discretization.degree;
  flow->probes = MF_ALLOCATE(&flow->pool, mf_probe_place, deck->output.probes.count);
  flow->boundary_areas = MF_ALLOCATE(&flow->pool, double, deck->boundaries.count);
  flow->problem.condition_count = deck->boundaries.count;
  flow->problem.conditions = mf_boundaries_list_kinds(&flow->pool, deck);
  return flow->pool.failed ? mf_error_no_memory(error, "the deck") : MF_OK;
}

// What the reader makes. It all lives in the pool of the whole mesh.
typedef struct {
  mf_whole_mesh whole;
  int *subdivisions;
} preparation;

static mf_status prepare(mf_case *flow, double memory, mf_deck_mistakes *mistakes,
                         preparation *made, mf_error *error) {
  const mf_deck *deck = flow->deck;
  const mf_status status =
      deck->mesh.box.place.given
          ? blame(create_box(flow, memory, error), deck->mesh.box.place, mistakes, error)
          : blame(read_file(flow, error), deck->mesh.file.place, mistakes, error);
  if (status != MF_OK)
    return status == MF_BAD_INPUT ? mf_deck_mistakes_report(mistakes, error) : status;
  made->subdivisions = MF_ALLOCATE(&flow->mesh->pool, int, flow->mesh->element_count);
  if (!made->subdivisions)
    return mf_error_no_memory(error, "the mesh");
  mf_deck_check_dimension(deck, flow->mesh->dimension, mistakes);
  for (int i = 0; i < deck->mesh.curve.sides.count; i++)
    mf_find_sides(flow->mesh, deck->mesh.curve.sides.items[i], mistakes);
  MF_TRY(mf_boundaries_cut_thin_walls(flow, error));
  const bool joined = join_periodic(flow, mistakes);
  MF_TRY(mf_boundaries_assign(flow, joined, &made->whole, mistakes, error));
  subdivide(flow, made->subdivisions, mistakes);
  place_probes(flow, mistakes);
  return mf_deck_mistakes_report(mistakes, error);
}

static void keep_to_adaptation(mf_case *flow) {
  const mf_deck_adaptation *allowed = &flow->deck->adaptation;
  for (int e = 0; mf_case_adapts(flow) && e < mf_part_size(flow->part); e++) {
    int m = allowed->min_subdivisions;
    while (m < flow->subdivisions[e] && m < allowed->max_subdivisions)
      m *= 2;
    flow->subdivisions[e] = m;
  }
}

// From the reader's part, which has all elements.
static mf_status deal_out(mf_case *flow, const int *subdivisions, mf_error *error) {
  mf_part *whole = flow->part, *own = whole;
  if (whole->comm->size > 1)
    MF_TRY(mf_part_deal_out(whole, &own, error));
  flow->part = own;
  flow->mesh = own->mesh;
  flow->subdivisions = MF_ALLOCATE(&flow->pool, int, mf_part_size(own));
  mf_status status = mf_comm_check_pool(own->comm, &flow->pool, "the mesh", error);
  if (status == MF_OK)
    status = mf_part_pass(whole, subdivisions, own, flow->subdivisions, error);
  if (own != whole)
    mf_part_destroy(whole);
  return status;
}

static mf_status build(mf_case *flow, const mf_comm *comm, const mf_deck_input *input,
                       double memory, mf_error *error) {
  const bool reads = comm->rank == MF_READER;
  mf_deck_mistakes mistakes = {0};
  preparation made = {0};
  MF_TRY(mf_comm_agree(comm, read_deck(flow, input, &mistakes, error), error));
  MF_TRY(
      mf_comm_agree(comm, reads ? prepare(flow, memory, &mistakes, &made, error) : MF_OK, error));
  const mf_deck *deck = flow->deck;
  comm->broadcast(comm, MF_READER, flow->probes, deck->output.probes.count * sizeof *flow->probes);
  comm->broadcast(comm, MF_READER, flow->boundary_areas, deck->boundaries.count * sizeof(double));
  flow->mesh = NULL;
  MF_TRY(mf_part_create(comm, made.whole, &flow->part, error));
  flow->mesh = flow->part->mesh;
  describe_physics(flow);
  if (deck->turbulence.place.given)
    MF_TRY(find_walls(flow, error));
  MF_TRY(mf_comm_agree(comm, reads ? mf_notes_take(flow, error) : MF_OK, error));
  MF_TRY(deal_out(flow, made.subdivisions, error));
  keep_to_adaptation(flow);
  return mf_case_find_scales(flow, error);
}

mf_status mf_case_create(const mf_comm *comm, const mf_deck_input *input, double memory,
                         mf_case **made, mf_error *error) {
  mf_case *flow = mf_pool_create_owner(sizeof *flow);
  mf_status status =
      mf_comm_agree(comm, flow ? MF_OK : mf_error_no_memory(error, "the deck"), error);
  if (flow && status == MF_OK)
    status = build(flow, comm, input, memory, error);
  *made = status == MF_OK ? flow : NULL;
  if (status != MF_OK)
    mf_case_destroy(flow);
  return status;
}

void mf_case_destroy(mf_case *flow) {
  if (!flow)
    return;
  mf_mesh_destroy(flow->mesh); // and with it the part
  mf_deck_destroy(flow->deck);
  mf_pool_clear(&flow->pool);
}

mf_layout mf_case_layout(const mf_case *flow) {
  return (mf_layout){
      .mesh = flow->mesh,
      .part = flow->part,
      .model = mf_model_of(flow->mesh->dimension, mf_gas_is_turbulent(&flow->problem.gas)),
      .degree = flow->degree,
      .subdivisions = flow->subdivisions};
}

mf_status mf_case_inherit_layout(mf_case *flow, const mf_layout *layout, mf_error *error) {
  if (!mf_case_adapts(flow))
    return MF_OK;
  MF_TRY(mf_part_pass(layout->part, layout->subdivisions, flow->part, flow->subdivisions, error));
  keep_to_adaptation(flow);
  bool fits = mf_case_has_goal(flow) && layout->degree > flow->degree;
  for (mf_global e = 0; fits && e < flow->mesh->element_count; e++)
    fits = flow->subdivisions[e] * layout->degree <= mf_patch_most_order(flow->mesh->dimension);
  if (mf_comm_all(flow->part->comm, fits))
    flow->degree = layout->degree;
  return MF_OK;
}
