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

mf_plot_mesh mf_plot_mesh_make(const mf_distribution *distribution, mf_pool *pool) {
  const mf_mesh *mesh = distribution->mesh;
  int finest = 1;
  for (mf_global e = 0; e < mesh->element_count; e++)
    finest = distribution->subdivisions[e] > finest ? distribution->subdivisions[e] : finest;
  mf_plot_mesh plot = {.distribution = *distribution};
  plot.most_cells = mf_lattice_cell_count(mesh->dimension, finest * distribution->degree);
  plot.patterns = MF_ALLOCATE(pool, mf_plot_pattern, finest + 1);
  plot.first_nodes = MF_ALLOCATE(pool, mf_global, mesh->element_count + 1);
  plot.first_cells = MF_ALLOCATE(pool, mf_global, mesh->element_count + 1);
  plot.first_elements = MF_ALLOCATE(pool, mf_global, mesh->block_count + 1);
  if (pool->failed)
    return plot;
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const int m = distribution->subdivisions[e];
    if (plot.patterns[m].order == 0)
      plot.patterns[m] = make_pattern(mesh->dimension, m * distribution->degree, pool);
    plot.first_nodes[e + 1] = plot.first_nodes[e] + plot.patterns[m].node_count;
    plot.first_cells[e + 1] = plot.first_cells[e] + plot.patterns[m].cell_count;
    plot.first_elements[mesh->elements[e].block + 1]++;
  }
  for (int block = 0; block < mesh->block_count; block++)
    plot.first_elements[block + 1] += plot.first_elements[block];
  return plot;
}

const mf_plot_pattern *mf_plot_mesh_pattern(const mf_plot_mesh *plot, mf_global element) {
  return &plot->patterns[plot->distribution.subdivisions[element]];
}

mf_global mf_plot_mesh_node_count(const mf_plot_mesh *plot) {
  return plot->first_nodes[plot->distribution.mesh->element_count];
}

mf_global mf_plot_mesh_cell_count(const mf_plot_mesh *plot) {
  return plot->first_cells[plot->distribution.mesh->element_count];
}

mf_global mf_plot_mesh_block_size(const mf_plot_mesh *plot, int block) {
  return plot->first_cells[plot->first_elements[block + 1]] -
         plot->first_cells[plot->first_elements[block]];
}

mf_global mf_plot_mesh_side_set_size(const mf_plot_mesh *plot, int side_set) {
  const mf_side_set *set = &plot->distribution.mesh->side_sets[side_set];
  mf_global size = 0;
  for (mf_global i = 0; i < set->count; i++)
    size += mf_plot_mesh_pattern(plot, set->sides[i].element)->facet_count;
  return size;
}

void mf_plot_mesh_positions(const mf_plot_mesh *plot, mf_global element, double *positions) {
  const mf_mesh *mesh = plot->distribution.mesh;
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
