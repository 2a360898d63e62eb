#include "io/output/exodus_model.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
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
  const mf_mesh *mesh = plot->distribution.part->mesh;
  const int sets = mesh->side_set_count, count = sets + mesh->block_count;
  mf_exodus_entity *all = MF_ALLOCATE(pool, mf_exodus_entity, count);
  if (!all)
    return (mf_exodus_outline){0};
  for (int i = 0; i < count; i++) {
    char buffer[name_length + 1];
    all[i].id = entity(mesh, i).id;
    all[i].name = mf_pool_copy_string(pool, unique_name(mesh, i, buffer));
    all[i].size = i < sets ? plot->set_sizes[i]
                           : plot->block_starts[i - sets + 1] - plot->block_starts[i - sets];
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
      .node_count = plot->node_count,
      .entities = {[MF_EXODUS_BLOCKS] = {mesh->block_count, all + sets},
                   [MF_EXODUS_SIDE_SETS] = {sets, all}},
      .nodal = {options->variable_count, options->variables},
      .cell = {mf_exodus_cell_variable_count(options->indicators), cell_variables}};
}

void mf_exodus_put_nodal(mf_arrays *out, const mf_plot_mesh *plot, const mf_chunk *chunk,
                         int variable, const char *name) {
  mf_arrays_seek(out, name, (mf_global)mf_plot_element_of(chunk, 0)->first_node);
  for (int i = 0; i < chunk->count; i++) {
    const mf_plot_element *element = mf_plot_element_of(chunk, i);
    const int count = mf_plot_element_pattern(plot, element)->node_count;
    mf_arrays_put_doubles(out, element->values + variable * count, count);
  }
}

typedef struct {
  mf_arrays *out;
  const mf_plot_mesh *plot;
  int set;                 // the side set at hand
  mf_global *first_facets; // [side of that]
} model_writer;

static void get_positions(void *context, mf_global element, double *values) {
  mf_plot_mesh_positions(((const model_writer *)context)->plot, element, values);
}

static void put_elements(void *context, const mf_chunk *chunk) {
  const model_writer *job = context;
  const mf_plot_mesh *plot = job->plot;
  const int corners = plot->distribution.part->mesh->dimension + 1;
  for (int k = 0; k < corners - 1; k++)
    mf_exodus_put_nodal(job->out, plot, chunk, k, mf_exodus_coordinate(k).text);
  for (int i = 0, block = -1; i < chunk->count; i++) {
    const mf_plot_element *element = mf_plot_element_of(chunk, i);
    const mf_plot_pattern *pattern = mf_plot_element_pattern(plot, element);
    if (element->block != block) {
      block = (int)element->block;
      mf_arrays_seek(job->out, mf_exodus_entries(MF_EXODUS_BLOCKS, block).text,
                     corners * ((mf_global)element->first_cell - plot->block_starts[block]));
    }
    for (int c = 0; c < corners * pattern->cell_count; c++)
      mf_arrays_put_integer(job->out, (mf_global)element->first_node + pattern->corners[c] + 1);
  }
}

// A side of a set as it reaches its writer. Nothing but doubles.
typedef struct {
  double first_facet, first_cell, subdivisions, side;
} set_side;

static int count_side_values(void *context, int place) {
  (void)context, (void)place;
  return sizeof(set_side) / sizeof(double);
}

static void get_side(void *context, int place, double *values) {
  const model_writer *job = context;
  const mf_distribution *distribution = &job->plot->distribution;
  const mf_mesh_side side = distribution->part->side_sets[job->set].sides[place];
  *(set_side *)values =
      (set_side){(double)job->first_facets[place], (double)job->plot->first_cells[side.element],
                 distribution->subdivisions[side.element], side.side};
}

static void put_sides(void *context, const mf_chunk *chunk) {
  static const int exodus_sides[4] = {2, 3, 1, 4}; // [the opposite corner], in 2-D and 3-D
  const model_writer *job = context;
  const mf_netcdf_name names[] = {mf_exodus_entries(MF_EXODUS_SIDE_SETS, job->set),
                                  mf_exodus_sides(job->set)};
  for (int list = 0; list < 2; list++) {
    mf_arrays_seek(job->out, names[list].text,
                   (mf_global)((const set_side *)chunk->values[0])->first_facet);
    for (int i = 0; i < chunk->count; i++) {
      const set_side *side = (const set_side *)chunk->values[i];
      const mf_plot_pattern *pattern = &job->plot->patterns[(int)side->subdivisions];
      const mf_plot_facet *facets = pattern->facets[(int)side->side];
      for (int f = 0; f < pattern->facet_count; f++)
        mf_arrays_put_integer(job->out, list ? exodus_sides[facets[f].side]
                                             : (mf_global)side->first_cell + facets[f].cell + 1);
    }
  }
}

static mf_status put_side_set(model_writer *job, mf_pool *scratch, mf_error *error) {
  const mf_part *part = job->plot->distribution.part;
  const mf_surface *set = &part->side_sets[job->set];
  const mf_gather gather = {mf_part_side_holdings(part, set),
                            job->out->file.is_shared,
                            job,
                            count_side_values,
                            get_side,
                            put_sides};
  job->first_facets = MF_ALLOCATE(scratch, mf_global, set->count);
  MF_TRY(mf_comm_check_pool(part->comm, scratch, "a side set", error));
  for (mf_global i = 0; i < set->count; i++)
    job->first_facets[i] = mf_plot_mesh_pattern(job->plot, set->sides[i].element)->facet_count;
  MF_TRY(mf_spread_line_up(gather.holdings, job->first_facets, &(mf_global){0}, error));
  return mf_gather_run(&gather, error);
}

mf_status mf_exodus_put_model(mf_arrays *out, const mf_plot_mesh *plot, mf_error *error) {
  const mf_mesh *mesh = plot->distribution.part->mesh;
  model_writer job = {out, .plot = plot};
  const mf_plot_fields positions = {
      mesh->dimension, {&job, get_positions}, NULL, out->file.is_shared, &job, put_elements};
  mf_status status = mf_plot_mesh_gather(plot, &positions, error);
  mf_pool scratch = {0};
  for (; job.set < mesh->side_set_count && status == MF_OK; job.set++)
    status = put_side_set(&job, &scratch, error);
  mf_pool_clear(&scratch);
  return status;
}
