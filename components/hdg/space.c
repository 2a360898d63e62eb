#include "components/hdg/space.h"

#include <cblas.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "components/base/lanes.h"

static mf_status set_boundary(const mf_space *space, const mf_macro *macro, int s, double time,
                              mf_error *error) {
  const mf_problem *problem = space->problem;
  const mf_patch *patch = macro->reference->sides[s].patch;
  const int packs = patch->basis->packs;
  const int condition = space->layout.part->conditions[space->faces[macro->sides[s].face].id];
  for (int i = 0; i < patch->sub_count * packs; i++) {
    const mf_event event = {
        .position =
            mf_macro_facet_points(macro, space->layout.mesh, s, i / packs, i % packs).position,
        .time = time};
    MF_TRY(problem->data.boundary(problem->data.context, condition, &event,
                                  &macro->sides[s].values[i], error));
  }
  return MF_OK;
}

static mf_status set_source(const mf_space *space, const mf_macro *macro, double time,
                            mf_error *error) {
  const mf_data *data = &space->problem->data;
  const mf_patch *patch = macro->reference->patch;
  const int packs = patch->basis->packs;
  for (int i = 0; i < patch->sub_count * packs; i++) {
    const mf_points points =
        mf_macro_points(macro, space->layout.mesh, patch->basis, i / packs, i % packs);
    const mf_event event = {.position = points.position, .time = time};
    if (macro->events) {
      macro->events[i] = event;
      continue;
    }
    MF_TRY(data->source(data->context, &event, &macro->source[i], error));
  }
  return MF_OK;
}

static mf_status set_data(const mf_space *space, double time, bool all, mf_error *error) {
  const mf_data *data = &space->problem->data;
  for (const mf_macro *macro = space->macros; macro < space->macros + space->macro_count; macro++) {
    for (int s = 0; s < macro->reference->side_count; s++)
      if (macro->sides[s].values && (all || data->boundary_varies))
        MF_TRY(set_boundary(space, macro, s, time, error));
    if (data->source && (all || data->source_varies))
      MF_TRY(set_source(space, macro, time, error));
  }
  return MF_OK;
}

mf_status mf_space_set_time(mf_space *space, double time, bool all, mf_error *error) {
  return mf_comm_agree(space->comm, set_data(space, time, all, error), error);
}

mf_extent mf_space_largest(const mf_space *space) {
  mf_extent extent = {0};
  for (int i = 0; i < space->reference_count; i++)
    extent = mf_reference_extend(space->references[i], extent);
  return extent;
}

double mf_space_local_product(const mf_space *space, const double *a, const double *b) {
  double sum = 0;
  for (int e = 0; e < space->macro_count; e++) {
    const int count = space->macros[e].reference->node_count;
    for (int v = 0; v < space->variables; v++, a += count, b += count)
      sum += cblas_ddot(count, a, 1, b, 1) / (space->scales[v] * space->scales[v]);
  }
  return sum;
}

void mf_space_scale_traces(const mf_space *space, const double *factors, int area_power,
                           const double *trace_vector, double *scaled) {
  double pattern[MF_MAX_VARIABLES * MF_MAX_FACE_NODES + MF_LANES] = {
      0}; // for the last face's nodes
  for (int f = 0, size = 0; f < space->owned_face_count; f++) {
    const mf_face *face = &space->faces[f];
    if (size != space->variables * face->node_count) {
      size = space->variables * face->node_count;
      for (int i = 0; i < size; i++)
        pattern[i] = factors[i / face->node_count];
    }
    const double area = area_power < 0 ? 1 / face->area : area_power > 0 ? face->area : 1;
    for (int i = 0; i < size; i += MF_LANES)
      mf_store_first(scaled + i, MF_DOUBLE, size - i,
                     area * mf_load_pack(pattern, MF_DOUBLE, i) *
                         mf_load_first(trace_vector + i, MF_DOUBLE, size - i));
    trace_vector += size;
    scaled += size;
  }
}

void mf_space_average_sides(const mf_space *space, double *trace_vector) {
  mf_halo_exchange(&space->halo, MF_TO_BOTH, trace_vector);
  for (int f = 0; f < space->face_count; f++)
    for (size_t i = space->face_offsets[f]; i < space->face_offsets[f + 1]; i++)
      trace_vector[i] *= space->faces[f].boundary == MF_INNER ? 0.5 : 1;
}

static void visit_run(const mf_space *space, mf_visitor visit, int run, int first, int end) {
  const mf_bundles *bundles = &space->bundles;
  for (int b = bundles->starts[run]; visit.bundle && b < bundles->starts[run + 1]; b++)
    visit.bundle(visit.context, &bundles->all[b]);
  for (int e = first; e <= end; e++)
    if (e == end || (visit.bundle && bundles->holds[e])) {
      if (e > first)
        visit.macros(visit.context, space->macros + first, e - first);
      first = e + 1;
    }
}

void mf_space_sweep(const mf_space *space, double *input, double *output, mf_visitor visit) {
  if (input)
    mf_halo_start(&space->halo, MF_TO_GHOSTS, input);
  if (output)
    memset(output, 0, space->trace_size * sizeof *output);
  visit_run(space, visit, 0, 0, space->border_begin);
  if (input)
    mf_halo_finish(&space->halo, MF_TO_GHOSTS, input);
  visit_run(space, visit, 1, space->border_begin, space->border_end);
  if (output)
    mf_halo_start(&space->halo, MF_TO_OWNERS, output);
  visit_run(space, visit, 2, space->border_end, space->macro_count);
  if (output)
    mf_halo_finish(&space->halo, MF_TO_OWNERS, output);
}

mf_whereabouts mf_space_whereabouts(const mf_space *space, const mf_macro *macro) {
  const double *x = macro->map.position;
  mf_whereabouts where;
  snprintf(where.text, sizeof where.text, "element %" PRId64 " near (%.4g, %.4g, %.4g)",
           space->layout.mesh->elements[macro->element].id, x[0], x[1], x[2]);
  return where;
}
