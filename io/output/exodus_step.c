#include "io/output/exodus_step.h"

#include <string.h>

#include "io/output/checksum.h"

// Of an element: p, m, its block and its vertices.
enum { fact_count = 7, fact_bytes = fact_count * sizeof(int64_t) };

typedef struct {
  const mf_distribution *distribution;
  uLong share;
} layout_sum;

static int count_facts(void *context, int element) {
  (void)context, (void)element;
  return fact_count;
}

static void get_facts(void *context, int e, double *values) {
  const mf_distribution *distribution = ((const layout_sum *)context)->distribution;
  const mf_mesh *mesh = distribution->part->mesh;
  int64_t facts[fact_count] = {distribution->degree, distribution->subdivisions[e],
                               mesh->elements[e].block};
  for (int c = 0; c <= mesh->dimension; c++)
    facts[3 + c] = distribution->part->vertices[mesh->elements[e].vertices[c]];
  memcpy(values, facts, sizeof facts);
}

static void add_facts(void *context, const mf_chunk *chunk) {
  layout_sum *sum = context;
  uLong piece = 0;
  for (int i = 0; i < chunk->count; i++)
    piece = crc32_z(piece, (const Bytef *)chunk->values[i], fact_bytes);
  const mf_global later =
      sum->distribution->part->whole.element_count - chunk->first - chunk->count;
  mf_checksum_add(&sum->share, piece, later * fact_bytes);
}

mf_status mf_exodus_find_layout(const mf_solution_options *options, double *layout,
                                mf_error *error) {
  const mf_part *part = options->distribution.part;
  uLong of_names = options->indicators != NULL;
  for (int v = 0; v < options->variable_count; v++) {
    const char *name = options->variables[v];
    of_names = crc32_z(of_names, (const Bytef *)name, strlen(name) + 1);
  }
  layout_sum sum = {&options->distribution, 0};
  if (part->comm->rank == 0)
    mf_checksum_add(&sum.share, of_names, part->whole.element_count * fact_bytes);
  MF_TRY(mf_gather_run(
      &(mf_gather){mf_part_holdings(part), true, &sum, count_facts, get_facts, add_facts}, error));
  *layout = (double)mf_checksum_join(part->comm, sum.share);
  return MF_OK;
}

typedef struct {
  mf_arrays *out;
  const mf_plot_mesh *plot;
  int nodal_count, cell_count; // of the variables
} step_writer;

static void put_cell_values(const step_writer *job, const mf_chunk *chunk, int which) {
  for (int i = 0, block = -1; i < chunk->count; i++) {
    const mf_plot_element *element = mf_plot_element_of(chunk, i);
    const double values[] = {[MF_EXODUS_MACRO_ELEMENT] = element->id,
                             [MF_EXODUS_SUBDIVISIONS] = element->subdivisions,
                             [MF_EXODUS_RANK] = element->rank,
                             [MF_EXODUS_INDICATOR] = element->indicator};
    if (element->block != block) {
      block = (int)element->block;
      mf_arrays_seek(job->out, mf_exodus_cell_values(which, block).text,
                     (mf_global)element->first_cell - job->plot->block_starts[block]);
    }
    for (int c = mf_plot_element_pattern(job->plot, element)->cell_count; c > 0; c--)
      mf_arrays_put_doubles(job->out, &values[which], 1);
  }
}

static void put_chunk(void *context, const mf_chunk *chunk) {
  const step_writer *job = context;
  for (int v = 0; v < job->nodal_count; v++)
    mf_exodus_put_nodal(job->out, job->plot, chunk, v, mf_exodus_nodal_values(v).text);
  for (int which = 0; which < job->cell_count; which++)
    put_cell_values(job, chunk, which);
}

mf_status mf_exodus_put_step(mf_arrays *out, const mf_plot_mesh *plot, double time,
                             mf_plot_fields fields, mf_error *error) {
  if (out->file.comm->rank == 0) {
    mf_arrays_seek(out, MF_EXODUS_TIMES, 0);
    mf_arrays_put_doubles(out, &time, 1);
  }
  fields.is_shared = out->file.is_shared;
  fields.context = &(step_writer){out, plot, fields.variable_count,
                                  mf_exodus_cell_variable_count(fields.indicators)};
  fields.write = put_chunk;
  return mf_plot_mesh_gather(plot, &fields, error);
}
