#include "io/output/plot_mesh.h"

#include "components/mesh/geometry.h"

// Whether the side opposite corner `cell_side` of the cell lies on a side of the macro-element.
static bool lies_on(const mf_cell *cell, int dimension, int cell_side, int side) {
  for (int corner = 0; corner <= dimension; corner++)
    if (corner != cell_side && cell->corners[corner].at[side] != 0)
      return false;
  return true;
}

static mf_plot_pattern make_pattern(int dimension, int order, mf_pool *pool) {
  mf_plot_pattern pattern = {.order = order,
                             .node_count = mf_lattice_size(dimension, order),
                             .cell_count = mf_lattice_cell_count(dimension, order),
                             .facet_count = mf_lattice_cell_count(dimension - 1, order)};
  mf_cell *cells = MF_ALLOCATE(pool, mf_cell, pattern.cell_count);
  pattern.nodes = MF_ALLOCATE(pool, mf_node, pattern.node_count);
  pattern.corners = MF_ALLOCATE(pool, int, (dimension + 1) * pattern.cell_count);
  for (int side = 0; side <= dimension; side++)
    pattern.facets[side] = MF_ALLOCATE(pool, mf_plot_facet, pattern.facet_count);
  if (pool->failed)
    return pattern;
  mf_lattice_nodes(dimension, order, pattern.nodes);
  mf_lattice_cells(dimension, order, cells);
  int found[4] = {0};
  for (int c = 0; c < pattern.cell_count; c++)
    for (int corner = 0; corner <= dimension; corner++) {
      pattern.corners[c * (dimension + 1) + corner] =
          mf_lattice_index(dimension, order, cells[c].corners[corner]);
      for (int side = 0; side <= dimension; side++)
        if (lies_on(&cells[c], dimension, corner, side))
          pattern.facets[side][found[side]++] = (mf_plot_facet){c, corner};
    }
  return pattern;
}

static void make_patterns(mf_plot_mesh *plot, mf_pool *pool) {
  const mf_distribution *distribution = &plot->distribution;
  const mf_mesh *mesh = distribution->part->mesh;
  int finest = 1;
  for (mf_global e = 0; e < mesh->element_count; e++)
    finest = distribution->subdivisions[e] > finest ? distribution->subdivisions[e] : finest;
  finest = (int)mf_comm_reduce_one(distribution->part->comm, MF_MAX, finest);
  plot->patterns = MF_ALLOCATE(pool, mf_plot_pattern, finest + 1);
  for (int m = 1; plot->patterns && m <= finest; m++)
    plot->patterns[m] = make_pattern(mesh->dimension, m * distribution->degree, pool);
}

// Collective. `sizes` is zeros, for the blocks and then the side sets.
static void measure_entities(const mf_plot_mesh *plot, double *sizes) {
  const mf_part *part = plot->distribution.part;
  const mf_mesh *mesh = part->mesh;
  double *of_sets = sizes + mesh->block_count;
  for (mf_global e = 0; e < mesh->element_count; e++)
    sizes[mesh->elements[e].block] += mf_plot_mesh_pattern(plot, e)->cell_count;
  for (int s = 0; s < mesh->side_set_count; s++)
    for (mf_global i = 0; i < mesh->side_sets[s].count; i++)
      of_sets[s] += mf_plot_mesh_pattern(plot, mesh->side_sets[s].sides[i].element)->facet_count;
  part->comm->reduce(part->comm, MF_SUM, sizes, mesh->block_count + mesh->side_set_count);
  for (int b = 0; b < mesh->block_count; b++)
    plot->block_starts[b + 1] = plot->block_starts[b] + (mf_global)sizes[b];
  for (int s = 0; s < mesh->side_set_count; s++)
    plot->set_sizes[s] = (mf_global)of_sets[s];
}

mf_status mf_plot_mesh_make(const mf_distribution *distribution, mf_pool *pool, mf_plot_mesh *plot,
                            mf_error *error) {
  const mf_mesh *mesh = distribution->part->mesh;
  const mf_holdings holdings = mf_part_holdings(distribution->part);
  *plot = (mf_plot_mesh){*distribution,
                         .first_nodes = MF_ALLOCATE(pool, mf_global, mesh->element_count),
                         .first_cells = MF_ALLOCATE(pool, mf_global, mesh->element_count),
                         .block_starts = MF_ALLOCATE(pool, mf_global, mesh->block_count + 1),
                         .set_sizes = MF_ALLOCATE(pool, mf_global, mesh->side_set_count)};
  double *sizes = MF_ALLOCATE(pool, double, mesh->block_count + mesh->side_set_count);
  make_patterns(plot, pool);
  MF_TRY(mf_comm_check_pool(holdings.comm, pool, "the cells of the solution", error));
  measure_entities(plot, sizes);
  for (mf_global e = 0; e < mesh->element_count; e++) {
    plot->first_nodes[e] = mf_plot_mesh_pattern(plot, e)->node_count;
    plot->first_cells[e] = mf_plot_mesh_pattern(plot, e)->cell_count;
  }
  MF_TRY(mf_spread_line_up(holdings, plot->first_nodes, &plot->node_count, error));
  return mf_spread_line_up(holdings, plot->first_cells, &plot->cell_count, error);
}

typedef struct {
  const mf_plot_mesh *plot;
  const mf_plot_fields *fields;
} errand;

static int count_values(void *context, int element) {
  const errand *job = context;
  return (int)(sizeof(mf_plot_element) / sizeof(double)) +
         job->fields->variable_count * mf_plot_mesh_pattern(job->plot, element)->node_count;
}

static void get_values(void *context, int e, double *values) {
  const mf_plot_mesh *plot = ((const errand *)context)->plot;
  const mf_plot_fields *fields = ((const errand *)context)->fields;
  const mf_part *part = plot->distribution.part;
  mf_plot_element *element = (mf_plot_element *)values;
  *element = (mf_plot_element){.first_node = (double)plot->first_nodes[e],
                               .first_cell = (double)plot->first_cells[e],
                               .block = part->mesh->elements[e].block,
                               .id = (double)part->mesh->elements[e].id,
                               .subdivisions = plot->distribution.subdivisions[e],
                               .rank = part->comm->rank,
                               .indicator = fields->indicators ? fields->indicators[e] : 0};
  fields->source.get(fields->source.context, e, element->values);
}

static void pass_on(void *context, const mf_chunk *chunk) {
  const mf_plot_fields *fields = ((const errand *)context)->fields;
  fields->write(fields->context, chunk);
}

mf_status mf_plot_mesh_gather(const mf_plot_mesh *plot, const mf_plot_fields *fields,
                              mf_error *error) {
  const mf_gather gather = {mf_part_holdings(plot->distribution.part),
                            fields->is_shared,
                            &(errand){plot, fields},
                            count_values,
                            get_values,
                            pass_on};
  return mf_gather_run(&gather, error);
}

void mf_plot_mesh_positions(const mf_plot_mesh *plot, mf_global element, double *positions) {
  const mf_mesh *mesh = plot->distribution.part->mesh;
  const mf_plot_pattern *pattern = mf_plot_mesh_pattern(plot, element);
  for (int n = 0; n < pattern->node_count; n++) {
    double barycentric[4];
    for (int a = 0; a < 4; a++)
      barycentric[a] = (double)pattern->nodes[n].at[a] / pattern->order;
    const mf_map map = mf_mesh_map(mesh, element, barycentric);
    for (int k = 0; k < mesh->dimension; k++)
      positions[k * pattern->node_count + n] = map.position[k];
  }
}
