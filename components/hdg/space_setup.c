#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "components/hdg/lifting.h"
#include "components/hdg/metric_projection.h"
#include "components/hdg/single_lifting.h"
#include "components/hdg/space.h"
#include "components/mesh/wall_distance.h"

// The rank on the other side of a face that has an element here; this rank if there is none.
static int rank_across(const mf_space *space, mf_global face) {
  const mf_global *elements = space->layout.mesh->faces[face].elements;
  const int first = space->layout.part->owners[elements[0]];
  return first != space->comm->rank || elements[1] < 0 ? first
                                                       : space->layout.part->owners[elements[1]];
}

// The two sides take turns, so that neither owns all the faces between them.
static bool owns(const mf_space *space, mf_global face) {
  const mf_global *elements = space->layout.mesh->faces[face].elements;
  return space->layout.part
             ->owners[elements[elements[1] >= 0 && space->layout.part->faces[face] % 2]] ==
         space->comm->rank;
}

static void add_face(mf_space *space, mf_global id, int *face_of) {
  const mf_mesh_face *face = &space->layout.mesh->faces[id];
  const int index = space->face_count++, condition = space->layout.part->conditions[id];
  face_of[id] = index;
  space->faces[index] =
      (mf_face){.id = id,
                .node_count = mf_layout_face_nodes(&space->layout, id),
                .boundary = condition < 0 ? MF_INNER : space->problem->conditions[condition],
                .shared = rank_across(space, id) != space->comm->rank,
                .area = mf_mesh_side_area(space->layout.mesh,
                                          (mf_mesh_side){face->elements[0], face->sides[0]})};
  space->face_offsets[index + 1] =
      space->face_offsets[index] + space->variables * space->faces[index].node_count;
}

static void list_faces(mf_space *space, int *face_of) {
  const mf_global count = space->layout.mesh->face_count;
  space->faces = MF_ALLOCATE(&space->pool, mf_face, count);
  space->face_offsets = MF_ALLOCATE(&space->pool, size_t, count + 1);
  if (space->pool.failed)
    return;
  for (mf_global f = 0; f < count; f++)
    if (owns(space, f))
      add_face(space, f, face_of);
  space->owned_face_count = space->face_count;
  for (mf_global f = 0; f < count; f++)
    if (!owns(space, f))
      add_face(space, f, face_of);
  space->owned_trace_size = space->face_offsets[space->owned_face_count];
  space->trace_size = space->face_offsets[space->face_count];
}

typedef struct {
  int rank, face;
  mf_global id;
} shared_face;

static int by_rank_and_id(const void *left, const void *right) {
  const shared_face *a = left, *b = right;
  return a->rank != b->rank ? a->rank - b->rank : (a->id > b->id) - (a->id < b->id);
}

static void find_neighbours(mf_space *space, mf_pool *scratch) {
  shared_face *shared = MF_ALLOCATE(scratch, shared_face, space->face_count);
  int count = 0;
  for (int f = 0; shared && f < space->face_count; f++)
    if (space->faces[f].shared)
      shared[count++] =
          (shared_face){rank_across(space, space->faces[f].id), f, space->faces[f].id};
  int *faces = MF_ALLOCATE(&space->pool, int, count);
  mf_neighbour *neighbours = MF_ALLOCATE(&space->pool, mf_neighbour, count);
  if (!shared || space->pool.failed)
    return;
  qsort(shared, count, sizeof *shared, by_rank_and_id);
  mf_halo pattern = {
      .comm = space->comm, .neighbours = neighbours, .owned_count = space->owned_face_count};
  for (int i = 0; i < count; i++) {
    if (i == 0 || shared[i].rank != shared[i - 1].rank)
      neighbours[pattern.neighbour_count++] = (mf_neighbour){shared[i].rank, 0, faces + i};
    neighbours[pattern.neighbour_count - 1].count++;
    faces[i] = shared[i].face;
  }
  space->halo = mf_halo_create(&space->pool, pattern, space->face_offsets);
}

static bool on_border(const mf_space *space, mf_global element) {
  for (int s = 0; s <= space->layout.mesh->dimension; s++)
    if (rank_across(space, space->layout.mesh->elements[element].faces[s]) != space->comm->rank)
      return true;
  return false;
}

// Half of the inner elements, the border, and the other half.
static void list_macros(mf_space *space) {
  const mf_global total = space->layout.mesh->element_count;
  int border_count = 0;
  for (mf_global e = 0; e < total; e++)
    border_count += on_border(space, e);
  space->macro_count = (int)total;
  space->border_begin = (space->macro_count - border_count) / 2;
  space->border_end = space->border_begin + border_count;
  space->macros = MF_ALLOCATE(&space->pool, mf_macro, space->macro_count);
  space->macro_of = MF_ALLOCATE(&space->pool, int, total);
  if (space->pool.failed)
    return;
  int inner = 0, border = space->border_begin;
  for (mf_global e = 0; e < total; e++) {
    if (inner == space->border_begin)
      inner = space->border_end;
    space->macro_of[e] = on_border(space, e) ? border++ : inner++;
    space->macros[space->macro_of[e]].element = e;
  }
}

// Finds or makes the reference element of a macro-element, and the liftings that go with it.
static void choose_reference(mf_space *space, mf_macro *macro, mf_macro *identities) {
  const mf_kind kind = mf_layout_kind(&space->layout, macro->element);
  int i = 0;
  while (i < space->reference_count && memcmp(&space->references[i]->kind, &kind, sizeof kind) != 0)
    i++;
  if (i == space->reference_count) {
    space->references[i] = mf_reference_create(&space->pool, kind);
    if (!space->references[i])
      return;
    mf_macro *identity = &identities[i];
    *identity = mf_macro_identity(space->references[i]);
    identity->lifting = mf_lifting_create(&space->pool, identity);
    if (identity->lifting)
      identity->single_lifting =
          mf_single_lifting_create(&space->pool, identity->reference, identity->lifting);
    space->reference_count++;
  }
  macro->reference = space->references[i];
  macro->lifting = identities[i].lifting;
  macro->single_lifting = identities[i].single_lifting;
}

static void connect_sides(mf_space *space, mf_macro *macro, const int *face_of) {
  const mf_mesh *mesh = space->layout.mesh;
  for (int s = 0; s < macro->reference->side_count; s++) {
    const mf_global id = mesh->elements[macro->element].faces[s];
    const mf_mesh_face *face = &mesh->faces[id];
    const mf_reference_side *reference = &macro->reference->sides[s];
    const bool first = face->elements[0] == macro->element && face->sides[0] == s;
    mf_side *side = &macro->sides[s];
    side->face = face_of[id];
    side->dimension = mesh->dimension;
    side->order = reference->orders[first ? 0 : mf_corner_rotation(mesh->dimension, face->corners)];
    side->rotation = mf_mesh_side_rotation(mesh, (mf_mesh_side){macro->element, s});
    side->boundary = space->faces[side->face].boundary;
    if (side->boundary != MF_INNER)
      side->values = MF_ALLOCATE(&space->pool, mf_boundary_values,
                                 reference->patch->sub_count * reference->patch->basis->packs);
  }
}

// A viscous stabilization that grew as 1 / h would cost the pressure an order in viscous flow. This
// length follows the grading of the mesh, but stays as it is when all of the mesh is refined.
// Diffusion over it sets a speed too, which keeps the flux well scaled in creeping flow.
static void choose_stabilization(const mf_space *space, mf_macro *macro) {
  // The floor of the entropy fix: the lesser of these parts of the flow's speed and of sound's.
  const double part_of_flow = 0.1, part_of_sound = 0.01;
  const double part_of_eddy_viscosity = 0.3; // a fifth of this still holds a wake together
  const mf_scaling *scaling = &space->scaling;
  macro->viscous_length = scaling->coarseness * macro->size;
  macro->unit_speed = scaling->cutoff;
  macro->nu_tilde_tie = part_of_eddy_viscosity * scaling->eddy_viscosity;
  macro->cutoff = hypot(scaling->cutoff, scaling->viscosity / macro->viscous_length);
  macro->fix_floor =
      fmin(part_of_flow * macro->cutoff, part_of_sound * space->problem->scales.sound_speed);
}

// A wall's own curve may pass through a point of an element that is all but flat.
static void measure_wall_distances(const mf_space *space, mf_macro *macro) {
  const double least = 1e-6 * macro->size;
  const mf_basis *basis = macro->reference->patch->basis;
  for (int i = 0; i < macro->reference->patch->sub_count * basis->packs; i++) {
    const mf_vector x =
        mf_macro_points(macro, space->layout.mesh, basis, i / basis->packs, i % basis->packs)
            .position;
    for (int lane = 0; lane < MF_LANES; lane++) {
      const double point[3] = {x.at[0][lane], x.at[1][lane], x.at[2][lane]};
      macro->wall_distances[i][lane] = fmax(mf_walls_distance(space->problem->walls, point), least);
    }
  }
}

static void allocate_data(mf_space *space, mf_macro *macro) {
  const mf_data *data = &space->problem->data;
  const int packs = macro->reference->patch->sub_count * macro->reference->patch->basis->packs;
  if (data->source_sees_state)
    macro->events = MF_ALLOCATE(&space->pool, mf_event, packs);
  else if (data->source)
    macro->source = MF_ALLOCATE(&space->pool, mf_source_values, packs);
  if (mf_gas_is_turbulent(&space->problem->gas))
    macro->wall_distances = MF_ALLOCATE(&space->pool, mf_pack, packs);
}

static void build_macros(mf_space *space, const int *face_of, mf_pool *scratch) {
  mf_pool *pool = &space->pool;
  space->references = MF_ALLOCATE(pool, const mf_reference *, space->macro_count);
  mf_macro *identities = MF_ALLOCATE(scratch, mf_macro, space->macro_count);
  const mf_metric_projection projection =
      mf_metric_projection_create(scratch, space->layout.mesh, space->layout.degree);
  for (int e = 0; e < space->macro_count && !scratch->failed && !pool->failed; e++) {
    mf_macro *macro = &space->macros[e];
    macro->problem = space->problem;
    choose_reference(space, macro, identities);
    if (pool->failed)
      return;
    const mf_patch *patch = macro->reference->patch;
    macro->offset = space->node_size;
    space->node_size += space->variables * patch->node_count;
    mf_macro_place(macro, space->layout.mesh, pool);
    choose_stabilization(space, macro);
    connect_sides(space, macro, face_of);
    if (macro->frames && !pool->failed) {
      mf_metric_projection_apply(&projection, space->layout.mesh, macro);
      macro->lifting = mf_lifting_create(pool, macro);
    }
    allocate_data(space, macro);
    if (space->problem->walls && !pool->failed)
      measure_wall_distances(space, macro);
  }
  space->size = space->node_size + space->trace_size;
  const int runs[] = {0, space->border_begin, space->border_end, space->macro_count};
  if (!scratch->failed && !pool->failed)
    space->bundles =
        mf_bundles_create(pool, space->layout.mesh, space->macros, runs, space->face_offsets);
}

static void choose_units(mf_space *space) {
  const double density = space->problem->scales.density, slow = space->scaling.cutoff;
  const double sound = space->problem->scales.sound_speed;
  for (int v = 0; v < space->variables; v++) {
    const int power = v == MF_DENSITY ? 0 : v == space->energy ? 2 : 1;
    space->scales[v] = density * pow(sound, power);
    space->units[v] = density * pow(slow, power);
    if (space->layout.model.variables[v] == MF_DENSITY_NU_TILDE)
      space->scales[v] = space->units[v] = density * space->scaling.eddy_viscosity;
    space->flux_units[v] = slow * (v == space->energy ? space->scales[v] : space->units[v]);
  }
}

static size_t count_borders(const mf_space *space) {
  return (size_t)space->layout.part->whole.region_count * space->problem->condition_count;
}

// Collective.
static void find_borders(const mf_space *space) {
  const mf_part *part = space->layout.part;
  for (mf_global f = 0; f < part->mesh->face_count; f++) {
    const size_t region = part->regions[part->mesh->faces[f].elements[0]];
    if (part->conditions[f] >= 0)
      space->borders[region * space->problem->condition_count + part->conditions[f]] = 1;
  }
  space->comm->reduce(space->comm, MF_MAX, space->borders, count_borders(space));
}

static mf_status build(mf_space *space, mf_error *error) {
  const mf_layout *layout = &space->layout;
  const int dimension = layout->mesh->dimension;
  choose_units(space);
  space->fine_basis = mf_basis_create(
      &space->pool, dimension, layout->degree,
      mf_quadrature_create(&space->pool, dimension, 2 * layout->degree + 3), space->variables);
  space->borders = MF_ALLOCATE(&space->pool, double, count_borders(space));
  mf_pool scratch = {0};
  int *face_of = MF_ALLOCATE(&scratch, int, layout->mesh->face_count);
  if (face_of)
    list_faces(space, face_of);
  list_macros(space);
  if (face_of && !space->pool.failed) {
    find_neighbours(space, &scratch);
    build_macros(space, face_of, &scratch);
  }
  const bool failed = scratch.failed || space->pool.failed;
  mf_pool_clear(&scratch);
  if (space->size > INT_MAX)
    return mf_error_set(error, MF_BAD_INPUT,
                        "a rank would have more than %d unknowns: use more ranks", INT_MAX);
  return failed ? mf_error_no_memory(error, "the macro-elements") : MF_OK;
}

mf_status mf_space_create(const mf_comm *comm, const mf_problem *problem, mf_layout layout,
                          mf_space **space, mf_error *error) {
  const mf_scaling scaling = mf_scaling_of(problem, layout.part);
  mf_space *made = mf_pool_create_owner(sizeof *made);
  if (made)
    *made = (mf_space){.pool = made->pool,
                       .comm = comm,
                       .problem = problem,
                       .layout = layout,
                       .kernels = problem->kernels,
                       .variables = layout.model.count,
                       .energy = mf_model_find(&layout.model, MF_TOTAL_ENERGY),
                       .scaling = scaling};
  const mf_status status = mf_comm_agree(
      comm, made ? build(made, error) : mf_error_no_memory(error, "the macro-elements"), error);
  *space = status == MF_OK ? made : NULL;
  if (*space)
    find_borders(made);
  else
    mf_space_destroy(made);
  return status;
}

void mf_space_destroy(mf_space *space) {
  if (space)
    mf_pool_clear(&space->pool);
}
