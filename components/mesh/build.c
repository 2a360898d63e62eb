#include "components/mesh/build.h"

#include <float.h>
#include <string.h>

#include "components/mesh/assembly.h"
#include "components/mesh/faces.h"
#include "components/mesh/names.h"
#include "components/mesh/offsets.h"
#include "components/mesh/periodic.h"
#include "components/mesh/sets.h"
#include "components/mesh/vector.h"

static mf_status choose_blocks(mf_assembly *assembly, const mf_mesh_options *options,
                               mf_error *error) {
  const mf_labels *blocks = &assembly->grid->blocks;
  const mf_choices choices = {"block", blocks->count, blocks->count, blocks->items};
  for (int b = 0; b < blocks->count; b++)
    assembly->chosen[b] = options->block_count == 0;
  for (int i = 0; i < options->block_count; i++) {
    int block;
    MF_TRY(mf_choices_find(choices, options->blocks[i], &block, error));
    assembly->chosen[block] = true;
  }
  return MF_OK;
}

static int highest_order(const mf_assembly *assembly) {
  int order = 2;
  for (mf_global c = 0; c < assembly->grid->cell_count; c++) {
    const mf_grid_cell *cell = &assembly->grid->cells[c];
    if (assembly->chosen[cell->block] && cell->order > order)
      order = cell->order;
  }
  return order;
}

static mf_status prepare(mf_assembly *assembly, const mf_mesh_options *options, mf_error *error) {
  const mf_grid *grid = assembly->grid;
  const double scale = options->scale == 0 ? 1 : options->scale;
  if (!(scale > 0 && isfinite(scale)))
    return mf_error_set(error, MF_BAD_INPUT, "the scale is %g, and must be positive", scale);
  assembly->dimension = mf_shape_topology(grid->cells[0].shape)->dimension;
  assembly->chosen = MF_ALLOCATE(&assembly->pool, bool, grid->blocks.count);
  assembly->positions = mf_pool_allocate(&assembly->pool, grid->node_count, sizeof(double[3]));
  assembly->heights = MF_ALLOCATE(&assembly->pool, double, grid->node_count);
  assembly->vertices = MF_ALLOCATE(&assembly->pool, mf_global, grid->node_count);
  assembly->outcomes = MF_ALLOCATE(&assembly->pool, mf_outcome, grid->cell_count);
  if (assembly->pool.failed)
    return mf_error_no_memory(error, "the mesh");

  for (mf_global n = 0; n < grid->node_count; n++)
    mf_add3(assembly->positions[n], scale, grid->nodes[n]);
  MF_TRY(choose_blocks(assembly, options, error));
  MF_TRY(mf_assembly_check_grid(assembly, error));
  mf_interpolation_prepare(&assembly->table, assembly->dimension, highest_order(assembly));
  for (mf_global n = 0; n < grid->node_count; n++) {
    if (assembly->dimension == 2)
      assembly->positions[n][2] = 0;
    assembly->heights[n] = mf_split_height(assembly->positions[n]);
  }
  return MF_OK;
}

// Counts the vertices, and the elements of each block.
static void count_pieces(mf_assembly *assembly, mf_mesh *mesh, mf_global *block_sizes) {
  const mf_grid *grid = assembly->grid;
  assembly->report = (mf_build_report){0};
  memset(assembly->vertices, -1, grid->node_count * sizeof *assembly->vertices);
  for (mf_global c = 0; c < grid->cell_count; c++) {
    const mf_grid_cell *cell = &grid->cells[c];
    if (!assembly->chosen[cell->block])
      continue;
    mf_splitter splitter;
    mf_assembly_load_cell(assembly, c, &splitter);
    const mf_cut cut = assembly->outcomes[c].cut;
    const int count = mf_splitter_cut(&splitter, cut, (mf_piece[MF_MAX_PIECES]){0});
    assembly->outcomes[c] = (mf_outcome){cut, count, block_sizes[cell->block]};
    assembly->report.turned_cells += cut.turned;
    assembly->report.split_cells += count > 1;
    block_sizes[cell->block] += count;
    mesh->element_count += count;
    mesh->vertex_count += cut.apex == MF_CENTRE;
    for (int i = 0; i < splitter.topology->corner_count; i++)
      assembly->vertices[grid->connectivity[cell->first + i]] = 0;
  }
  for (mf_global n = 0; n < grid->node_count; n++)
    mesh->vertex_count += assembly->vertices[n] == 0;
}

// Turns vertices 1, 2, 3 round until the shortest line between the middles of opposite edges is
// the one that mesh.h asks for. Of lines that are nearly equal the first is kept.
static mf_piece order_points(const mf_splitter *splitter, mf_piece piece) {
  const int *p = piece.points;
  mf_piece best = piece;
  double shortest = INFINITY;
  for (int turn = 0; turn < 3; turn++) {
    const int v[4] = {p[0], p[1 + turn], p[1 + (turn + 1) % 3], p[1 + (turn + 2) % 3]};
    double line[3];
    for (int k = 0; k < 3; k++)
      line[k] = (splitter->points[v[1]][k] - splitter->points[v[0]][k]) +
                (splitter->points[v[3]][k] - splitter->points[v[2]][k]);
    if (mf_norm3(line) < (1 - 1e-6) * shortest) {
      shortest = mf_norm3(line);
      memcpy(best.points, v, sizeof v);
    }
  }
  return best;
}

// A cell that is cut from its centre takes the next free vertex.
static void add_cell(const mf_assembly *assembly, mf_global c, int block, mf_mesh *mesh,
                     mf_offsets *offsets) {
  const mf_grid_cell *cell = &assembly->grid->cells[c];
  const mf_outcome outcome = assembly->outcomes[c];
  mf_splitter splitter;
  mf_assembly_load_cell(assembly, c, &splitter);
  mf_global vertices[MF_CENTRE + 1] = {[MF_CENTRE] = mesh->vertex_count};
  for (int i = 0; i < splitter.topology->corner_count; i++)
    vertices[i] = assembly->vertices[assembly->grid->connectivity[cell->first + i]];
  if (outcome.cut.apex == MF_CENTRE)
    mf_copy3(mesh->vertices[mesh->vertex_count++], splitter.points[MF_CENTRE]);

  mf_piece pieces[MF_MAX_PIECES];
  for (int p = mf_splitter_cut(&splitter, outcome.cut, pieces); p-- > 0;) {
    const mf_piece piece = mesh->dimension == 3 ? order_points(&splitter, pieces[p]) : pieces[p];
    mf_mesh_element element = {{-1, -1, -1, -1}, {-1, -1, -1, -1}, -1, cell->id, block};
    for (int i = 0; i <= mesh->dimension; i++)
      element.vertices[i] = vertices[piece.points[i]];
    mesh->elements[outcome.first + p] = element;
    double room[MF_MAX_CONTROL_POINTS][3];
    const mf_simplex simplex = mf_splitter_simplex(&splitter, piece, room);
    if (simplex.offsets)
      mf_offsets_add_element(offsets, mesh, outcome.first + p, simplex.offsets);
  }
}

static mf_status add_elements(mf_assembly *assembly, mf_mesh *mesh, mf_error *error) {
  const mf_grid *grid = assembly->grid;
  mf_global *starts = MF_ALLOCATE(&assembly->pool, mf_global, grid->blocks.count + 1);
  int *blocks = MF_ALLOCATE(&assembly->pool, int, grid->blocks.count);
  if (assembly->pool.failed)
    return mf_error_no_memory(error, "the mesh");
  count_pieces(assembly, mesh, starts + 1);

  mesh->vertices = mf_pool_allocate(&mesh->pool, mesh->vertex_count, sizeof *mesh->vertices);
  mesh->elements = MF_ALLOCATE(&mesh->pool, mf_mesh_element, mesh->element_count);
  mesh->blocks = MF_ALLOCATE(&mesh->pool, mf_block, grid->blocks.count);
  for (int b = 0; mesh->blocks && b < grid->blocks.count; b++) {
    const mf_label label = grid->blocks.items[b];
    blocks[b] = mesh->block_count;
    if (starts[b + 1] > 0)
      mesh->blocks[mesh->block_count++] =
          (mf_block){label.id, mf_pool_copy_string(&mesh->pool, label.name)};
    starts[b + 1] += starts[b];
  }
  if (mesh->pool.failed)
    return mf_error_no_memory(error, "the mesh");

  mesh->vertex_count = 0;
  for (mf_global n = 0; n < grid->node_count; n++)
    if (assembly->vertices[n] >= 0) {
      assembly->vertices[n] = mesh->vertex_count++;
      mf_copy3(mesh->vertices[assembly->vertices[n]], assembly->positions[n]);
    }
  mf_offsets offsets = {0};
  for (mf_global c = 0; c < grid->cell_count; c++)
    if (assembly->outcomes[c].count > 0) {
      assembly->outcomes[c].first += starts[grid->cells[c].block];
      add_cell(assembly, c, blocks[grid->cells[c].block], mesh, &offsets);
    }
  return mf_offsets_finish(&offsets, mesh, error);
}

static mf_status assemble(mf_assembly *assembly, const mf_mesh_options *options, mf_mesh **mesh,
                          mf_error *error) {
  *mesh = mf_pool_create_owner(sizeof **mesh);
  if (!*mesh)
    return mf_error_no_memory(error, "the mesh");
  (*mesh)->dimension = assembly->dimension;
  (*mesh)->order = assembly->table.degree;
  (*mesh)->precision = fmax(assembly->grid->precision, DBL_EPSILON);
  MF_TRY(mf_assembly_choose_cuts(assembly, error));
  MF_TRY(add_elements(assembly, *mesh, error));
  MF_TRY(
      mf_assembly_check_elements(assembly, *mesh, options->curve || options->coarsen > 1, error));
  MF_TRY(mf_mesh_connect(*mesh, error));
  return mf_assembly_add_sets(assembly, *mesh, error);
}

// Where periodic sides match loosely, two corners of nearly equal height may rank differently on
// each. So the heights are taken anew from a mesh whose sides have been made to match exactly.
// A side that is rotated takes those of its partner.
static mf_status align_heights(mf_assembly *assembly, const mf_mesh_options *options, mf_mesh *mesh,
                               mf_error *error) {
  mf_global *originals = MF_ALLOCATE(&assembly->pool, mf_global, mesh->vertex_count);
  if (!originals)
    return mf_error_no_memory(error, "the periodic sides");
  for (mf_global v = 0; v < mesh->vertex_count; v++)
    originals[v] = v;
  for (int pair = 0; pair < options->periodic_pair_count; pair++) {
    const mf_side_set *first, *second;
    mf_error left_to_the_join;
    if (mf_mesh_find_side_set(mesh, options->periodic[2 * pair], &first, &left_to_the_join) ==
            MF_OK &&
        mf_mesh_find_side_set(mesh, options->periodic[2 * pair + 1], &second, &left_to_the_join) ==
            MF_OK)
      mf_mesh_align_periodic(mesh, first, second, originals, &left_to_the_join);
  }
  for (mf_global n = 0; n < assembly->grid->node_count; n++)
    if (assembly->vertices[n] >= 0)
      assembly->heights[n] = mf_split_height(mesh->vertices[originals[assembly->vertices[n]]]);
  return MF_OK;
}

static mf_status build(mf_assembly *assembly, const mf_mesh_options *options, mf_mesh **mesh,
                       mf_error *error) {
  if (assembly->grid->failed)
    return mf_error_no_memory(error, "the mesh");
  if (assembly->grid->cell_count == 0)
    return mf_error_set(error, MF_BAD_INPUT, "the mesh has no elements of dimension 2 or 3");
  MF_TRY(prepare(assembly, options, error));
  MF_TRY(assemble(assembly, options, mesh, error));
  if (options->periodic_pair_count > 0 && assembly->dimension == 3 &&
      assembly->report.split_cells > 0) {
    MF_TRY(align_heights(assembly, options, *mesh, error));
    mf_mesh_destroy(*mesh);
    MF_TRY(assemble(assembly, options, mesh, error));
  }
  // A kink in a grid line can invert a coarse element, which is then eased.
  const mf_curve_options easing = {.feature_angle = MF_DEFAULT_FEATURE_ANGLE};
  if (!options->curve && !(options->coarsen > 1 && (*mesh)->curve_count > 0))
    return MF_OK;
  MF_TRY(mf_mesh_curve(*mesh, options->curve ? options->curve : &easing, &assembly->report.curve,
                       error));
  return assembly->report.curve.eased_count > 0
             ? mf_assembly_check_elements(assembly, *mesh, false, error)
             : MF_OK;
}

mf_status mf_mesh_build(const mf_grid *grid, const mf_mesh_options *options, mf_mesh **mesh,
                        mf_build_report *report, mf_error *error) {
  mf_assembly assembly = {.grid = grid};
  *mesh = NULL;
  const mf_status status = build(&assembly, options ? options : &(mf_mesh_options){0}, mesh, error);
  if (status != MF_OK) {
    mf_mesh_destroy(*mesh);
    *mesh = NULL;
  }
  if (report)
    *report = assembly.report;
  mf_pool_clear(&assembly.pool);
  return status;
}
