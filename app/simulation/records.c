#include "app/simulation/records.h"

#include <string.h>

#include "components/base/mail.h"
#include "components/models/kernels.h"
#include "components/solution/transfer.h"

static int state_size(mf_kind kind) {
  return kind.variables * (mf_kind_nodes(kind) + mf_kind_trace_nodes(kind));
}

int mf_record_size(mf_kind kind, mf_record_parts parts) {
  return (1 + parts.derivative) * state_size(kind) +
         parts.means * MF_PRIMITIVE_QUANTITIES * mf_kind_nodes(kind);
}

mf_record_parts mf_record_parts_of(const mf_simulation *simulation) {
  return (mf_record_parts){simulation->dirk && simulation->dirk->has_derivative,
                           simulation->average.duration > 0};
}

// Between a trace vector and values[variable][trace node] around a macro-element. With `way` 1 it
// fills the values, and with -1 it adds them to the vector.
static void exchange_traces(const mf_space *space, const mf_macro *macro, int way, double *vector,
                            double *values) {
  const mf_reference *reference = macro->reference;
  const int around = reference->trace_count;
  for (int s = 0; s < reference->side_count; s++) {
    const mf_side *side = &macro->sides[s];
    const int count = reference->sides[s].patch->node_count;
    for (int i = 0; i < count; i++) {
      double *on_face = vector + space->face_offsets[side->face] + side->order[i];
      double *own = values + reference->sides[s].first + i;
      for (int v = 0; way > 0 && v < space->variables; v++)
        own[v * around] = on_face[v * count];
      mf_side_turn(side, way, own, around);
      for (int v = 0; way < 0 && v < space->variables; v++)
        on_face[v * count] += own[v * around];
    }
  }
}

static double *pack_state(const mf_space *space, const mf_macro *macro, double *state,
                          double *values) {
  const int size = space->variables * macro->reference->node_count;
  memcpy(values, state + macro->offset, size * sizeof *values);
  exchange_traces(space, macro, 1, state + space->node_size, values + size);
  return values + state_size(macro->reference->kind);
}

void mf_record_pack(const mf_simulation *simulation, mf_global element, double *values) {
  const mf_space *space = simulation->space;
  const mf_macro *macro = &space->macros[space->macro_of[element]];
  const mf_record_parts parts = mf_record_parts_of(simulation);
  values = pack_state(space, macro, simulation->state, values);
  if (parts.derivative)
    values = pack_state(space, macro, simulation->dirk->derivative, values);
  if (parts.means)
    memcpy(values, simulation->average.means + mf_average_offset(macro),
           sizeof *values * MF_PRIMITIVE_QUANTITIES * macro->reference->node_count);
}

static void provide_patch(mf_records *records, mf_kind kind, bool is_face, int m) {
  if (!records->patches[is_face][m])
    records->patches[is_face][m] = mf_patch_create(&records->pool, kind.dimension - is_face, m,
                                                   kind.degree, records->space->variables);
}

mf_status mf_records_allocate(mf_records *records, const mf_space *space, const mf_layout *old,
                              mf_record_parts parts, mf_error *error) {
  const bool same_model = memcmp(&old->model, &space->layout.model, sizeof old->model) == 0;
  const bool same_degree = old->degree == space->layout.degree;
  *records = (mf_records){.space = space,
                          .parts = parts,
                          .model = old->model,
                          .same_model = same_model,
                          .same_space = same_degree,
                          .nested = same_degree};
  for (mf_global e = 0; e < old->mesh->element_count; e++) {
    const int before = old->subdivisions[e], after = space->layout.subdivisions[e];
    records->same_space &= before == after;
    records->nested &= before % after == 0 || after % before == 0;
  }
  records->same_space = mf_comm_all(space->comm, records->same_space);
  records->nested = mf_comm_all(space->comm, records->nested);
  mf_pool *pool = &records->pool;
  records->kinds = MF_ALLOCATE(pool, mf_kind, space->macro_count);
  records->values = MF_ALLOCATE(pool, double *, space->macro_count);
  records->work = MF_ALLOCATE(pool, double, MF_MAX_NODES *MF_MAX_NODES);
  for (int e = 0; e < space->macro_count && !pool->failed; e++) {
    mf_kind kind = records->kinds[e] = mf_layout_kind(old, space->macros[e].element);
    if (kind.variables < space->variables)
      kind.variables = space->variables;
    records->values[e] = MF_ALLOCATE(pool, double, mf_record_size(kind, parts));
    provide_patch(records, kind, false, kind.subdivisions);
    for (int s = 0; s <= kind.dimension; s++)
      provide_patch(records, kind, true, kind.side_subdivisions[s]);
  }
  return mf_comm_agree(space->comm, pool->failed ? mf_error_no_memory(error, "the state") : MF_OK,
                       error);
}

// From old[variable][count] to the space's variables. The only one that may be missing is that of
// turbulence, which takes the value of what comes in. Returns where the next part starts.
static const double *translate_part(const mf_records *records, const double *old, int count,
                                    double *values) {
  const mf_space *space = records->space;
  const mf_model *model = &space->layout.model;
  const double nu_tilde = space->problem->viscosity_ratio * space->scaling.viscosity;
  for (int v = 0; v < model->count; v++) {
    const int place = mf_model_find(&records->model, model->variables[v]);
    for (int i = 0; i < count; i++)
      values[v * count + i] =
          place >= 0 ? old[place * count + i] : old[MF_DENSITY * count + i] * nu_tilde;
  }
  return old + records->model.count * count;
}

void mf_records_translate(mf_records *records) {
  const int variables = records->space->variables;
  for (int e = 0; !records->same_model && e < records->space->macro_count; e++) {
    mf_kind *kind = &records->kinds[e];
    const int counts[2] = {mf_kind_nodes(*kind), mf_kind_trace_nodes(*kind)};
    double *values = records->values[e];
    const double *old =
        memcpy(records->work, values, mf_record_size(*kind, records->parts) * sizeof *values);
    for (int part = 0; part < 2 * (1 + records->parts.derivative); part++) {
      old = translate_part(records, old, counts[part % 2], values);
      values += variables * counts[part % 2];
    }
    memcpy(values, old,
           sizeof *values * records->parts.means * MF_PRIMITIVE_QUANTITIES * counts[0]);
    kind->variables = variables;
  }
}

typedef struct {
  const mf_simulation *from;
  const int *destinations; // [element]
} removal;

// A letter is the index of an element, and its record.
static void write_records(void *context, mf_outbox *outbox) {
  const removal *job = context;
  const mf_layout *old = &job->from->space->layout;
  for (mf_global e = 0; e < old->mesh->element_count; e++) {
    if (job->destinations[e] == old->part->comm->rank)
      continue;
    const int size = mf_record_size(mf_layout_kind(old, e), mf_record_parts_of(job->from));
    mf_global *letter =
        mf_outbox_add(outbox, job->destinations[e], sizeof *letter + size * sizeof(double));
    if (letter) {
      *letter = old->part->elements[e];
      mf_record_pack(job->from, e, (double *)(letter + 1));
    }
  }
}

static mf_status fetch(mf_records *records, const mf_space *space, const mf_simulation *from,
                       mf_pool *scratch, mf_error *error) {
  const mf_layout *old = &from->space->layout;
  const mf_part *part = space->layout.part;
  int *subdivisions = MF_ALLOCATE(scratch, int, mf_part_size(part));
  int *destinations = MF_ALLOCATE(scratch, int, mf_part_size(old->part));
  MF_TRY(mf_comm_check_pool(space->comm, scratch, "the state", error));
  MF_TRY(mf_part_pass(old->part, old->subdivisions, part, subdivisions, error));
  MF_TRY(mf_part_pass(part, part->owners, old->part, destinations, error));
  const mf_layout before = mf_layout_on(*old, part, subdivisions);
  MF_TRY(mf_records_allocate(records, space, &before, mf_record_parts_of(from), error));
  mf_inbox inbox;
  MF_TRY(mf_mail_exchange(space->comm, write_records, &(removal){from, destinations}, scratch,
                          &inbox, error));
  for (const mf_global *index; (index = mf_inbox_take(&inbox, sizeof *index));) {
    const int macro = space->macro_of[mf_part_find(part, *index)];
    const size_t bytes = mf_record_size(records->kinds[macro], records->parts) * sizeof(double);
    memcpy(records->values[macro], mf_inbox_take(&inbox, bytes), bytes);
  }
  for (mf_global e = 0; e < old->mesh->element_count; e++)
    if (destinations[e] == space->comm->rank)
      mf_record_pack(from, e,
                     records->values[space->macro_of[mf_part_find(part, old->part->elements[e])]]);
  mf_records_translate(records);
  return MF_OK;
}

mf_status mf_records_fetch(mf_records *records, const mf_space *space, const mf_simulation *from,
                           mf_error *error) {
  mf_pool scratch = {0};
  *records = (mf_records){0};
  const mf_status status = fetch(records, space, from, &scratch, error);
  mf_pool_clear(&scratch);
  return status;
}

static const mf_patch *old_patch(const mf_records *records, int macro) {
  return records->patches[false][records->kinds[macro].subdivisions];
}

// Both are [variable][node], with the nodes side after side.
static void carry_traces(const mf_records *records, int macro, const double *old, double *values) {
  const mf_reference *reference = records->space->macros[macro].reference;
  const mf_kind kind = records->kinds[macro];
  const int old_count = mf_kind_trace_nodes(kind);
  for (int s = 0; s < reference->side_count; s++) {
    const mf_patch *from = records->patches[true][kind.side_subdivisions[s]];
    const mf_reference_side *to = &reference->sides[s];
    for (int v = 0; v < kind.variables; v++) {
      double *result = values + v * reference->trace_count + to->first;
      if (from->subdivisions == to->patch->subdivisions)
        memcpy(result, old + v * old_count, from->node_count * sizeof *old);
      else
        mf_patch_interpolate(from, old + v * old_count, 1, to->patch, result);
    }
    old += from->node_count;
  }
}

// Both sides of a face hold the same values.
static void unpack_nested(const mf_records *records, bool is_derivative, double *state) {
  const mf_space *space = records->space;
  double *traces = state + space->node_size;
  memset(traces, 0, space->trace_size * sizeof *traces);
  for (int e = 0; e < space->macro_count; e++) {
    const mf_macro *macro = &space->macros[e];
    const mf_patch *from = old_patch(records, e);
    const double *values = records->values[e] + is_derivative * state_size(records->kinds[e]);
    double mean[MF_MAX_VARIABLES], around[MF_MAX_VARIABLES * MF_MAX_TRACE_NODES];
    if (from->subdivisions == macro->reference->kind.subdivisions) {
      memcpy(state + macro->offset, values, sizeof *values * space->variables * from->node_count);
    } else {
      mf_transfer_nodes(space, macro, from, values, records->work, state + macro->offset, mean);
      if (!is_derivative)
        space->kernels->limit(macro, mean, state + macro->offset);
    }
    carry_traces(records, e, values + space->variables * from->node_count, around);
    exchange_traces(space, macro, -1, traces, around);
  }
  mf_space_average_sides(space, traces);
}

static mf_status sample_record(void *context, const mf_macro *macro, const mf_points *points,
                               mf_values *values, mf_error *error) {
  (void)error;
  const mf_records *records = *(const mf_records **)context;
  const int e = (int)(macro - records->space->macros);
  *values = mf_state_sample(&records->space->layout.model, old_patch(records, e),
                            records->values[e], points);
  return MF_OK;
}

mf_status mf_records_unpack_state(const mf_records *records, double *state, mf_error *error) {
  if (!records->nested)
    return records->space->kernels->project(records->space, (mf_sampler){&records, sample_record},
                                            state, error);
  unpack_nested(records, false, state);
  if (!records->same_space)
    records->space->kernels->mend_traces(records->space, state);
  return MF_OK;
}

void mf_records_unpack_derivative(const mf_records *records, double *derivative) {
  unpack_nested(records, true, derivative);
}

void mf_records_unpack_means(const mf_records *records, double *means) {
  for (int e = 0; e < records->space->macro_count; e++) {
    const mf_macro *macro = &records->space->macros[e];
    const mf_patch *from = old_patch(records, e);
    const double *values =
        records->values[e] + (1 + records->parts.derivative) * state_size(records->kinds[e]);
    mf_patch_interpolate(from, values, MF_PRIMITIVE_QUANTITIES, macro->reference->patch,
                         means + mf_average_offset(macro));
  }
}
