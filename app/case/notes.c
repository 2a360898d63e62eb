#include "app/case/notes.h"

#include <inttypes.h>
#include <string.h>

#include "app/case/boundaries.h"
#include "components/mesh/sets.h"
#include "io/deck/notes.h"
#include "io/deck/spelling.h"
#include "io/mesh/notes.h"

// What the faces of one boundary of the deck show, at their centres and at a few times.
typedef struct {
  double speed, normal_speed; // the largest of the velocity that it is given
  bool is_supersonic;         // anywhere, if it is an inlet
  bool is_noted;              // as having no way out
} boundary_facts;

typedef struct {
  const mf_case *flow;
  mf_pool pool;
  mf_deck_notes notes;
  boundary_facts *boundaries; // [condition]
  bool *has_exit;             // [region]
  bool *marked;               // [face]
} review;

// A set may list an inner face from both of its sides.
static void note_side_set(review *job, mf_deck_name name, const char *consequence) {
  const mf_mesh *mesh = job->flow->mesh;
  const mf_side_set *set = NULL;
  if (mf_is_rest(name) || mf_mesh_find_side_set(mesh, name.text, &set, &(mf_error){""}) != MF_OK)
    return;
  memset(job->marked, 0, mesh->face_count * sizeof *job->marked);
  mf_global inner = 0;
  for (const mf_mesh_side *side = set->sides; side < set->sides + set->count; side++) {
    bool *marked = &job->marked[mesh->elements[side->element].faces[side->side]];
    inner += !*marked && !mf_mesh_is_boundary(mesh, *side);
    *marked = true;
  }
  if (set->count == 0)
    mf_deck_mistakes_add(&job->notes, name.place, "side set %s has no faces",
                         mf_title_of(set->id, set->name).text);
  if (inner > 0)
    mf_deck_mistakes_add(&job->notes, name.place,
                         "%" PRId64 " %s of side set %s %s inside the domain%s, and %s ignored: %s",
                         inner, inner == 1 ? "face" : "faces", mf_title_of(set->id, set->name).text,
                         inner == 1 ? "lies" : "lie",
                         job->flow->deck->periodic.count > 0 ? " or on a periodic side" : "",
                         inner == 1 ? "is" : "are", consequence);
}

static void note_side_sets(review *job) {
  const mf_deck *deck = job->flow->deck;
  for (int b = 0; b < deck->boundaries.count; b++)
    for (int i = 0; i < deck->boundaries.items[b].sides.count; i++)
      note_side_set(job, deck->boundaries.items[b].sides.items[i],
                    "the flow passes freely there, and only a wall could stop it");
  for (const mf_deck_force *force = deck->output.forces.items;
       force < deck->output.forces.items + deck->output.forces.count; force++)
    for (int i = 0; i < force->sides.count; i++)
      if (mf_find_boundary(deck, force->sides.items[i]) < 0)
        note_side_set(job, force->sides.items[i], "the force is that on the boundary alone");
}

static bool is_supersonic(const mf_gas *gas, const mf_deck_boundary *inlet, const double x[3],
                          double time, double inward_speed) {
  const double gamma = gas->gamma;
  if (inlet->total_pressure)
    return mf_expression_evaluate(inlet->state.pressure, x, time) <
           mf_expression_evaluate(inlet->total_pressure, x, time) *
               pow(2 / (gamma + 1), gamma / (gamma - 1));
  return inward_speed >= sqrt(gamma * gas->gas_constant *
                              mf_expression_evaluate(inlet->state.temperature, x, time));
}

// An inlet whose velocity points outward draws the gas off.
static void inspect_velocity(review *job, const mf_mesh_face *face, int condition, double time) {
  const double grazing = 1e-6; // of the speed: the normals of a mesh in single precision
  const mf_deck_boundary *given = &job->flow->deck->boundaries.items[condition];
  const mf_face_centre centre = mf_face_centre_of(job->flow->mesh, face);
  double speed = 0, outward = 0;
  for (int k = 0; k < 3; k++) {
    const double v =
        mf_expression_evaluate(given->state.velocity.entries[k], centre.position, time);
    speed = hypot(speed, v);
    outward += v * centre.normal[k];
  }
  boundary_facts *facts = &job->boundaries[condition];
  facts->speed = fmax(facts->speed, speed);
  facts->normal_speed = fmax(facts->normal_speed, fabs(outward));
  if (given->type != MF_DECK_INLET)
    return;
  facts->is_supersonic |= given->state.pressure && is_supersonic(&job->flow->problem.gas, given,
                                                                 centre.position, time, -outward);
  job->has_exit[job->flow->part->regions[face->elements[0]]] |= outward > grazing * speed;
}

// The times are spread over the run by the golden ratio, so that no period of the data hides them.
static void inspect_face(review *job, const mf_mesh_face *face, int condition) {
  const mf_deck *deck = job->flow->deck;
  const mf_deck_boundary_type type = deck->boundaries.items[condition].type;
  const int times =
      job->flow->problem.data.boundary_varies && !mf_case_is_steady(job->flow) ? 8 : 1;
  job->has_exit[job->flow->part->regions[face->elements[0]]] |=
      type == MF_DECK_OUTLET || type == MF_DECK_FARFIELD || type == MF_DECK_PRESCRIBED;
  for (int i = 0; i < times && (type == MF_DECK_INLET || type == MF_DECK_WALL); i++)
    inspect_velocity(job, face, condition, deck->time.end * fmod(i * (sqrt(5) - 1) / 2, 1));
}

static void note_boundary(review *job, int condition) {
  const double oblique = 0.2; // of the speed: more than the facets of a curved wall explain
  const mf_deck_boundary *given = &job->flow->deck->boundaries.items[condition];
  const boundary_facts *facts = &job->boundaries[condition];
  if (mf_boundary_is_no_slip(job->flow->problem.conditions[condition]) &&
      facts->normal_speed > oblique * facts->speed)
    mf_deck_mistakes_add(&job->notes, given->state.velocity.place,
                         "its part normal to the wall, up to %.3g, is ignored: a wall only slides "
                         "along itself. Gas is blown in or drawn off by an inlet",
                         facts->normal_speed);
  else if (given->type == MF_DECK_INLET && given->state.pressure && !facts->is_supersonic)
    mf_deck_mistakes_add(&job->notes, given->place,
                         "its pressure is ignored while the inflow is subsonic");
}

static void note_dead_end(review *job, const mf_mesh_face *face, int condition) {
  const mf_deck_boundary *given = &job->flow->deck->boundaries.items[condition];
  if (given->type != MF_DECK_INLET || job->has_exit[job->flow->part->regions[face->elements[0]]] ||
      job->boundaries[condition].is_noted)
    return;
  job->boundaries[condition].is_noted = true;
  const mf_face_centre centre = mf_face_centre_of(job->flow->mesh, face);
  mf_phrase where = {0};
  if (job->flow->part->whole.region_count > 1)
    mf_phrase_append(
        &where, "the mesh is in %d parts, and the part with this inlet, near (%.4g, %.4g, %.4g),",
        job->flow->part->whole.region_count, centre.position[0], centre.position[1],
        centre.position[2]);
  else
    mf_phrase_append(&where, "the domain has this inlet, but");
  mf_deck_mistakes_add(&job->notes, given->place, "%s has no outlet: the gas has no way out%s",
                       where.text,
                       mf_case_is_steady(job->flow) ? ", so there is no steady flow" : "");
}

static void visit_boundary(review *job, void (*visit)(review *, const mf_mesh_face *, int)) {
  const mf_case *flow = job->flow;
  for (mf_global f = 0; f < flow->mesh->face_count; f++)
    if (flow->part->conditions[f] >= 0)
      visit(job, &flow->mesh->faces[f], flow->part->conditions[f]);
}

static void look_over(review *job) {
  const mf_deck *deck = job->flow->deck;
  visit_boundary(job, inspect_face);
  if (mf_expression_is_zero(deck->source.mass)) // which may be the way out
    visit_boundary(job, note_dead_end);
  mf_deck_note_unused(deck, job->flow->mesh->dimension, &job->notes);
  note_side_sets(job);
  for (int condition = 0; condition < deck->boundaries.count; condition++)
    note_boundary(job, condition);
}

static void pass_on(const mf_deck_notes *notes, mf_mesh_notes *shown) {
  mf_error lines = {""};
  mf_deck_mistakes_report(notes, &lines);
  char *rest = NULL;
  for (char *line = strtok_r(lines.text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
    mf_mesh_note(shown, "note: %s", line);
}

mf_status mf_notes_take(mf_case *flow, mf_error *error) {
  review job = {.flow = flow};
  job.boundaries = MF_ALLOCATE(&job.pool, boundary_facts, flow->deck->boundaries.count);
  job.has_exit = MF_ALLOCATE(&job.pool, bool, flow->part->whole.region_count);
  job.marked = MF_ALLOCATE(&job.pool, bool, flow->mesh->face_count);
  const mf_status status = job.pool.failed ? mf_error_no_memory(error, "the mesh") : MF_OK;
  if (status == MF_OK)
    look_over(&job);
  pass_on(&job.notes, &flow->notes);
  mf_pool_clear(&job.pool);
  return status;
}
