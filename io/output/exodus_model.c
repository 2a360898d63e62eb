#include "io/output/exodus_model.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { name_length = MF_EXODUS_NAME_BYTES };

static const char *const cell_variables[] = {[MF_EXODUS_MACRO_ELEMENT] = "macro_element",
                                             [MF_EXODUS_SUBDIVISIONS] = "subdivisions",
                                             [MF_EXODUS_RANK] = "rank",
                                             [MF_EXODUS_INDICATOR] = "error_indicator"};

// The side sets and then the blocks, as one list.
static mf_block entity(const mf_mesh *mesh, int index) {
  if (index >= mesh->side_set_count)
    return mesh->blocks[index - mesh->side_set_count];
  return (mf_block){.id = mesh->side_sets[index].id, .name = mesh->side_sets[index].name};
}

static int folded(char c) {
  return c == ' ' ? '_' : tolower((unsigned char)c);
}

static bool names_clash(const char *a, const char *b) {
  int i = 0;
  while (i < name_length && a[i] && folded(a[i]) == folded(b[i]))
    i++;
  return i > 0 && (i == name_length || a[i] == b[i]);
}

// ParaView refuses a file in which two entities have names that fold to the same, so the later
// one's gains its kind and id.
static const char *unique_name(const mf_mesh *mesh, int index, char buffer[name_length + 1]) {
  enum { suffix_length = 32 };
  const mf_block own = entity(mesh, index);
  for (int earlier = 0; earlier < index; earlier++)
    if (names_clash(own.name, entity(mesh, earlier).name)) {
      snprintf(buffer, name_length + 1, "%.*s (%s %" PRId64 ")",
               (int)mf_exodus_fit(own.name, strlen(own.name), name_length - suffix_length),
               own.name, index < mesh->side_set_count ? "side set" : "block", own.id);
      return buffer;
    }
  return own.name;
}

mf_exodus_outline mf_exodus_outline_solution(const mf_plot_mesh *plot,
                                             const mf_solution_options *options, mf_pool *pool) {
  const mf_mesh *mesh = plot->distribution.mesh;
  const int sets = mesh->side_set_count, count = sets + mesh->block_count;
  mf_exodus_entity *all = MF_ALLOCATE(pool, mf_exodus_entity, count);
  if (!all)
    return (mf_exodus_outline){0};
  for (int i = 0; i < count; i++) {
    char buffer[name_length + 1];
    all[i].id = entity(mesh, i).id;
    all[i].name = mf_pool_copy_string(pool, unique_name(mesh, i, buffer));
    all[i].size =
        i < sets ? mf_plot_mesh_side_set_size(plot, i) : mf_plot_mesh_block_size(plot, i - sets);
  }
  for (mf_exodus_entity *block = all + sets; block < all + count; block++) {
    block->node_count = mesh->dimension + 1;
    snprintf(block->type, sizeof block->type, mesh->dimension == 3 ? "TETRA4" : "TRI3");
  }
  return (mf_exodus_outline){
      .title = "macroflow solution",
      .version = options->version,
      .info = options->info,
      .dimension = mesh->dimension,
      .node_count = mf_plot_mesh_node_count(plot),
      .entities = {[MF_EXODUS_BLOCKS] = {mesh->block_count, all + sets},
                   [MF_EXODUS_SIDE_SETS] = {sets, all}},
      .nodal = {options->variable_count, options->variables},
      .cell = {mf_exodus_cell_variable_count(options->indicators), cell_variables}};
}

static void put_block(mf_netcdf *file, const mf_plot_mesh *plot, int block, long long *scratch) {
  const mf_mesh *mesh = plot->distribution.mesh;
  if (mf_plot_mesh_block_size(plot, block) == 0)
    return;
  const int connect = mf_netcdf_variable(file, mf_exodus_entries(MF_EXODUS_BLOCKS, block).text);
  mf_netcdf_slab slab = {.count = {0, mesh->dimension + 1}};
  for (mf_global e = plot->first_elements[block]; e < plot->first_elements[block + 1]; e++) {
    const mf_plot_pattern *pattern = mf_plot_mesh_pattern(plot, e);
    slab.count[0] = pattern->cell_count;
    for (size_t i = 0; i < slab.count[0] * slab.count[1]; i++)
      scratch[i] = plot->first_nodes[e] + pattern->corners[i] + 1;
    mf_netcdf_put_integers(file, connect, slab, scratch);
    slab.start[0] += slab.count[0];
  }
}

static void put_side_set(mf_netcdf *file, const mf_plot_mesh *plot, int index, long long *scratch) {
  static const int exodus_sides[4] = {2, 3, 1, 4}; // [the opposite corner], in 2-D and 3-D
  const mf_side_set *set = &plot->distribution.mesh->side_sets[index];
  // One list after the other, because netCDF buffers only one place in the file.
  for (int list = 0; list < 2 && set->count > 0; list++) {
    const mf_netcdf_name name =
        list ? mf_exodus_sides(index) : mf_exodus_entries(MF_EXODUS_SIDE_SETS, index);
    const int variable = mf_netcdf_variable(file, name.text);
    mf_netcdf_slab slab = {0};
    for (const mf_mesh_side *side = set->sides; side < set->sides + set->count; side++) {
      const mf_plot_pattern *pattern = mf_plot_mesh_pattern(plot, side->element);
      const mf_plot_facet *facets = pattern->facets[side->side];
      for (int i = 0; i < pattern->facet_count; i++)
        scratch[i] = list ? exodus_sides[facets[i].side]
                          : plot->first_cells[side->element] + facets[i].cell + 1;
      slab.count[0] = pattern->facet_count;
      mf_netcdf_put_integers(file, variable, slab, scratch);
      slab.start[0] += slab.count[0];
    }
  }
}

void mf_exodus_put_cells(mf_netcdf *file, const mf_plot_mesh *plot) {
  long long *scratch = calloc(plot->most_cells, 4 * sizeof *scratch);
  if (!scratch) {
    file->status = NC_ENOMEM;
    return;
  }
  for (int b = 0; b < plot->distribution.mesh->block_count; b++)
    put_block(file, plot, b, scratch);
  for (int s = 0; s < plot->distribution.mesh->side_set_count; s++)
    put_side_set(file, plot, s, scratch);
  free(scratch);
}
