#include "io/deck/rules.h"

#include <string.h>

#include "io/deck/freestream.h"
#include "io/deck/goal.h"
#include "io/deck/tree.h"

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static mf_deck_node *entry(const mf_item *section, const char *name) {
  return mf_deck_node_find(section->node, name);
}

static bool is_sound(const mf_deck_node *node) {
  return node && !node->faulty;
}

static int count_present(const mf_item *section, const char *const *names) {
  int count = 0;
  for (; *names; names++)
    count += entry(section, *names) != NULL;
  return count;
}

// Of two values that clash, the one that an override gave; otherwise the first, if it was given.
static mf_deck_node *culprit(mf_deck_node *first, mf_deck_node *second) {
  const bool overridden = second->place.given && second->place.line == 0;
  return overridden || !first->place.given ? second : first;
}

static void exclude(const mf_item *section, const char *one, const char *other) {
  if (!entry(section, one) || !entry(section, other))
    return;
  mf_deck_node *node = culprit(entry(section, other), entry(section, one));
  const mf_deck_node *rival = entry(section, node == entry(section, one) ? other : one);
  mf_reader_reject(section->reader, node, "give '%s' or '%s', not both%s%s", one, other,
                   rival->place.line > 0 && rival->place.line != node->place.line
                       ? mf_reader_format(section->reader, " ('%s' is on line %d)", rival->key,
                                          rival->place.line)
                       : "",
                   node->place.line == 0 ? "; setting a key to null removes it" : "");
}

static void require(const mf_item *section, const char *const *names, const char *reason) {
  mf_phrase missing = {0};
  for (; *names; names++)
    if (!entry(section, *names))
      mf_phrase_list(&missing, *names);
  if (*missing.text)
    mf_reader_reject(section->reader, section->node, "%s; this lacks %s", reason, missing.text);
}

static void assume_text(const mf_item *section, const char *name, const char *text) {
  mf_deck_node *node =
      mf_deck_node_create(&section->reader->deck->pool, MF_NODE_SCALAR, text, section->node->place);
  if (node)
    node->quoted = true;
  mf_item_assume(section, name, node);
}

static void assume_yaml(const mf_item *section, const char *name, const char *yaml) {
  mf_reader *reader = section->reader;
  mf_item_assume(section, name,
                 mf_tree_parse(yaml, section->node->place, &reader->deck->pool, reader->mistakes));
}

static bool check_corner(const mf_item *item, const char *name, const mf_deck_vector *corner) {
  const int dimension = ((const mf_deck_box *)item->target)->cells.count;
  if (!is_sound(entry(item, name)))
    return false;
  if (corner->count < dimension || (dimension == 2 && corner->entries[2] != 0))
    return mf_reader_reject(item->reader, entry(item, name), "needs %d entries, as 'cells' has",
                            dimension);
  return true;
}

void mf_rules_box(const mf_item *item) {
  const mf_deck_box *box = item->target;
  const int dimension = box->cells.count;
  if (dimension == 0)
    return;
  if (!entry(item, "lower"))
    assume_yaml(item, "lower", dimension == 2 ? "[0, 0]" : "[0, 0, 0]");
  if (!entry(item, "upper"))
    assume_yaml(item, "upper", dimension == 2 ? "[1, 1]" : "[1, 1, 1]");
  const bool has_lower = check_corner(item, "lower", &box->lower);
  if (!check_corner(item, "upper", &box->upper) || !has_lower)
    return;
  for (int i = 0; i < dimension; i++)
    if (box->upper.entries[i] <= box->lower.entries[i])
      mf_reader_reject(item->reader, culprit(entry(item, "upper"), entry(item, "lower")),
                       "'upper' must exceed 'lower', but in %c they are %g and %g", "xyz"[i],
                       box -> upper.entries[i], box->lower.entries[i]);
}

void mf_rules_curve(const mf_item *item) {
  ((mf_deck_curve *)item->target)->wanted = true;
}

void mf_rules_mesh(const mf_item *item) {
  exclude(item, "file", "box");
  exclude(item, "box", "dimension");
  exclude(item, "box", "coarsen");
  if (count_present(item, WORDS("file", "box")) == 0)
    mf_reader_reject(item->reader, item->node, "give 'file' or 'box'");
}

void mf_rules_discretization(const mf_item *item) {
  const mf_deck_discretization *discretization = item->target;
  const mf_deck_subdivisions *m = &discretization->subdivisions;
  mf_deck_node *node = entry(item, "subdivisions");
  if (!is_sound(node) || m->expression)
    return;
  int largest = m->value;
  bool mixed = false, powers_of_two = (m->value & (m->value - 1)) == 0;
  for (int i = 0; i < m->block_count; i++) {
    const int value = m->blocks[i].value;
    largest = value > largest ? value : largest;
    mixed |= value != m->value;
    powers_of_two &= (value & (value - 1)) == 0;
  }
  if (mixed && !powers_of_two)
    mf_reader_reject(item->reader, node,
                     "values that differ must be powers of two: 1, 2, 4 or 8 ('default' is %d)",
                     m->value);
  if (largest * discretization->degree > mf_deck_max_resolution)
    mf_reader_reject(item->reader, culprit(node, entry(item, "degree")),
                     "subdivisions times degree must be at most %d, but is %d x %d = %d",
                     mf_deck_max_resolution, largest, discretization->degree,
                     largest * discretization->degree);
}

void mf_rules_turbulence(const mf_item *item) {
  if (item->reader->faults == 0 && !mf_deck_is_viscous(item->reader->deck))
    mf_reader_reject(item->reader, item->node,
                     "a turbulence model needs viscosity: give gas.viscosity above 0, or "
                     "freestream.reynolds");
}

void mf_rules_state(const mf_item *item) {
  require(item, WORDS("velocity"), "a state is velocity and two of density, pressure, temperature");
  const int count = count_present(item, WORDS("density", "pressure", "temperature"));
  if (count != 2)
    mf_reader_reject(
        item->reader, item->node,
        "a state has exactly two of density, pressure and temperature, but this has %s",
        WORDS("none", "one", "two", "all three")[count]);
}

void mf_rules_initial(const mf_item *item) {
  const char *file = entry(item, "solution") ? "solution" : "checkpoint";
  if (!entry(item, file))
    mf_rules_state(item);
  else if (count_present(item, WORDS("checkpoint", "solution")) == 2)
    exclude(item, "checkpoint", "solution");
  else if (item->node->count > 1)
    mf_reader_reject(item->reader, entry(item, file),
                     "give a state or a %s, not both: initial is then {%s: PATH}", file, file);
}

static bool is_among(const char *name, const char *const *names) {
  while (*names && strcmp(*names, name) != 0)
    names++;
  return *names != NULL;
}

static bool is_value(const mf_deck_node *node) {
  return !is_among(node->key, WORDS("name", "sides", "where", "type", "nu_tilde"));
}

static bool follows_freestream(const mf_item *boundary) {
  const mf_deck_boundary_type type = ((const mf_deck_boundary *)boundary->target)->type;
  for (const mf_deck_node *node = boundary->node->first; node; node = node->next)
    if (is_value(node))
      return false;
  return boundary->reader->deck->freestream.place.given &&
         (type == MF_DECK_FARFIELD || type == MF_DECK_INLET || type == MF_DECK_OUTLET);
}

static void allow_only(const mf_item *boundary, const char *const *names) {
  mf_phrase allowed = {0};
  for (const char *const *name = names; *name; name++)
    mf_phrase_list(&allowed, *name);
  for (mf_deck_node *node = boundary->node->first; node; node = node->next)
    if (is_value(node) && !is_among(node->key, names))
      mf_reader_reject(boundary->reader, node, "does not belong to type %s, which takes %s",
                       entry(boundary, "type")->text, *names ? allowed.text : "no values");
}

static void check_mass_flow_inlet(const mf_item *item) {
  const mf_deck_boundary *inlet = item->target;
  const char *rule = "an inlet by mass_flow has a total_temperature, and perhaps a direction";
  if (count_present(item, WORDS("velocity", "temperature", "total_pressure", "pressure")) > 0)
    mf_reader_reject(item->reader, item->node,
                     "%s; its velocity, temperature and pressures follow from the flow", rule);
  else
    require(item, WORDS("total_temperature"), rule);
  bool varies = false;
  for (const char *const *axis = WORDS("x", "y", "z"); *axis && inlet->mass_flow; axis++)
    varies |= mf_spelling_has_word(mf_expression_text(inlet->mass_flow), *axis);
  if (varies)
    mf_reader_reject(item->reader, entry(item, "mass_flow"),
                     "is that of the whole inlet, and cannot depend on x, y or z; for a profile, "
                     "give a velocity");
}

static void check_inlet(const mf_item *item) {
  const char *const *by_velocity = WORDS("velocity", "temperature");
  const char *const *by_totals = WORDS("total_pressure", "total_temperature", "direction");
  const char *rule = "an inlet has velocity and temperature, or total_pressure, total_temperature "
                     "and direction, or mass_flow and total_temperature";
  allow_only(item, WORDS("velocity", "temperature", "total_pressure", "total_temperature",
                         "direction", "pressure", "mass_flow"));
  const bool has_totals = count_present(item, by_totals) > 0;
  if (entry(item, "mass_flow"))
    check_mass_flow_inlet(item);
  else if (has_totals && count_present(item, by_velocity) > 0)
    mf_reader_reject(item->reader, item->node, "%s; this mixes the two", rule);
  else
    require(item, has_totals ? by_totals : by_velocity, rule);
  const mf_deck_boundary *inlet = item->target;
  if (inlet->direction.count > 0 && mf_deck_vector_is_zero(&inlet->direction))
    mf_reader_reject(item->reader, entry(item, "direction"), "must not be zero");
}

void mf_rules_boundary(const mf_item *item) {
  if (count_present(item, WORDS("sides", "where")) == 0)
    mf_reader_reject(item->reader, item->node, "select its faces with 'sides', 'where' or both");
  if (!is_sound(entry(item, "type")) || follows_freestream(item))
    return;
  const mf_deck_boundary_type type = ((const mf_deck_boundary *)item->target)->type;
  if (entry(item, "nu_tilde") && (type == MF_DECK_WALL || type == MF_DECK_SYMMETRY))
    mf_reader_reject(item->reader, entry(item, "nu_tilde"),
                     "does not belong to type %s, where nothing comes in",
                     entry(item, "type")->text);
  switch (type) {
  case MF_DECK_PRESCRIBED:
  case MF_DECK_FARFIELD:
    allow_only(item, WORDS("velocity", "density", "pressure", "temperature"));
    mf_rules_state(item);
    break;
  case MF_DECK_WALL:
    allow_only(item, WORDS("velocity", "temperature", "heat_flux"));
    exclude(item, "temperature", "heat_flux");
    break;
  case MF_DECK_SYMMETRY:
    allow_only(item, WORDS(NULL));
    break;
  case MF_DECK_INLET:
    check_inlet(item);
    break;
  case MF_DECK_OUTLET:
    allow_only(item, WORDS("pressure"));
    require(item, WORDS("pressure"), "an outlet has a pressure");
    break;
  }
}

static void reject_in_steady_run(mf_reader *reader, mf_deck_node *node) {
  if (node)
    mf_reader_reject(reader, node,
                     "has no meaning in a steady run: remove it, or set time.scheme to dirk22, "
                     "dirk33 or esdirk43");
}

void mf_rules_time(const mf_item *item) {
  if (!is_sound(entry(item, "scheme")))
    return;
  if (((const mf_deck_time *)item->target)->scheme == MF_DECK_STEADY) {
    for (const char *const *name = WORDS("end", "step", "tolerance", "max_step"); *name; name++)
      reject_in_steady_run(item->reader, entry(item, *name));
    return;
  }
  require(item, WORDS("end"), "an unsteady run has an end");
  if (count_present(item, WORDS("step", "tolerance")) == 0)
    mf_reader_reject(item->reader, item->node, "an unsteady run needs 'step', 'tolerance' or both");
}

void mf_rules_solver(const mf_item *item) {
  const mf_deck_solver *solver = item->target;
  if (solver->krylov == MF_DECK_GMRES && solver->preconditioner == MF_DECK_INNER_GMRES)
    mf_reader_reject(item->reader, culprit(entry(item, "preconditioner"), entry(item, "krylov")),
                     "the preconditioner inner-gmres changes from one iteration to the next, which "
                     "gmres cannot follow: use krylov: fgmres");
}

// The sections that it looks at have been read before it.
void mf_rules_adaptation(const mf_item *item) {
  const mf_deck_adaptation *given = item->target;
  const mf_deck *deck = item->reader->deck;
  const int degree = deck->discretization.degree;
  if (!entry(item, "max_subdivisions"))
    assume_yaml(item, "max_subdivisions", 4 * degree <= mf_deck_max_resolution ? "4" : "2");
  mf_deck_node *nodes[] = {entry(item, "min_subdivisions"), entry(item, "max_subdivisions")};
  const int values[] = {given->min_subdivisions, given->max_subdivisions};
  for (int i = 0; i < 2; i++)
    if (is_sound(nodes[i]) && (values[i] & (values[i] - 1)) != 0)
      mf_reader_reject(item->reader, nodes[i], "must be a power of two: 1, 2, 4 or 8");
  if (is_sound(nodes[1]) && values[1] * degree > mf_deck_max_resolution)
    mf_reader_reject(item->reader, nodes[1],
                     "subdivisions times degree must be at most %d, but would be %d x %d = %d",
                     mf_deck_max_resolution, values[1], degree, values[1] * degree);
  if (is_sound(nodes[0]) && is_sound(nodes[1]) && values[0] > values[1])
    mf_reader_reject(item->reader, nodes[0], "must not exceed max_subdivisions, which is %d",
                     values[1]);
  if (deck->time.scheme == MF_DECK_STEADY) {
    reject_in_steady_run(item->reader, entry(item, "every"));
    if (!entry(item, "cycles"))
      assume_yaml(item, "cycles", deck->goal.tolerance > 0 ? "8" : "3");
  } else if (entry(item, "cycles")) {
    mf_reader_reject(item->reader, entry(item, "cycles"),
                     "has no meaning in an unsteady run, which takes 'every' in its place");
  } else if (!entry(item, "every")) {
    assume_yaml(item, "every", "5");
  }
}

void mf_rules_reference(const mf_item *item) {
  if (!item->reader->deck->freestream.place.given &&
      count_present(item, WORDS("density", "speed", "area", "length")) > 0)
    require(item, WORDS("density", "speed", "area"), "coefficients need density, speed and area");
}

static void name_after_sides(const mf_item *item, const mf_deck_names *sides, const char **name) {
  if (!entry(item, "name") && sides->count > 0)
    assume_text(item, "name", sides->items[0].text);
  if (!*name)
    *name = "";
}

void mf_rules_surface(const mf_item *item) {
  mf_deck_surface *surface = item->target;
  name_after_sides(item, &surface->sides, &surface->name);
}

void mf_rules_force(const mf_item *item) {
  mf_deck_force *force = item->target;
  name_after_sides(item, &force->sides, &force->name);
  if (item->reader->deck->freestream.place.given)
    mf_freestream_complete_reference(item->reader->deck, entry(item, "reference"),
                                     &force->reference);
}

void mf_rules_probe(const mf_item *item) {
  mf_deck_probe *probe = item->target;
  if (!entry(item, "name"))
    assume_text(item, "name", mf_reader_format(item->reader, "probe%d", item->index + 1));
  if (!probe->name)
    probe->name = "";
}

static void check_names_differ(mf_reader *reader, const mf_deck_node *list) {
  const mf_deck_node **names =
      MF_ALLOCATE(&reader->deck->pool, const mf_deck_node *, list ? list->count : 0);
  int count = 0;
  for (const mf_deck_node *item = list ? list->first : NULL; item && names; item = item->next) {
    mf_deck_node *name = mf_deck_node_find(item, "name");
    if (!is_sound(name))
      continue;
    int same = 0;
    while (same < count && !mf_spelling_same_but_case(names[same]->text, name->text))
      same++;
    if (same < count)
      mf_reader_reject(reader, name, "the name '%.60s' is taken by %s", name->text,
                       names[same]->place.key);
    else
      names[count++] = name;
  }
}

// A flow and a probe both have a column NAME_pressure in the history. A surface's name must fit in
// that of a file, where a character may take three.
static void check_names_can_be_written(mf_reader *reader, const mf_deck_output *output) {
  enum { longest_surface_name = 72 };
  for (int i = 0; i < output->flows.count; i++)
    for (int j = 0; j < output->probes.count; j++) {
      const mf_deck_surface *flow = &output->flows.items[i];
      const mf_deck_probe *probe = &output->probes.items[j];
      if (flow->name && probe->name && *flow->name && strcmp(flow->name, probe->name) == 0)
        mf_reader_reject(reader, &(mf_deck_node){.place = flow->place},
                         "the name '%.60s' is taken by %s", flow->name, probe->place.key);
    }
  for (int i = 0; i < output->surfaces.count; i++) {
    const mf_deck_surface *surface = &output->surfaces.items[i];
    if (surface->name && strlen(surface->name) > longest_surface_name)
      mf_reader_reject(reader, &(mf_deck_node){.place = surface->place},
                       "its name is a part of a file's: give it a 'name' of at most %d bytes",
                       longest_surface_name);
  }
}

void mf_rules_output(const mf_item *item) {
  mf_reader *reader = item->reader;
  for (const char *const *list = WORDS("forces", "flows", "surfaces", "probes"); *list; list++)
    check_names_differ(reader, entry(item, *list));
  check_names_can_be_written(reader, item->target);
  if (entry(item, "directory"))
    return;
  const char *name = reader->deck->place.source + strlen(reader->directory);
  const char *dot = strrchr(name, '.');
  const bool has_extension = dot && dot != name && strcmp(dot, ".out") != 0;
  const size_t length = has_extension ? (size_t)(dot - name) : strlen(name);
  assume_text(item, "directory", mf_reader_format(reader, "%.*s.out", (int)length, name));
}

static void check_output_times(mf_reader *reader, const mf_deck_node *output) {
  const double most_fields = 1e6;
  const mf_deck *deck = reader->deck;
  mf_deck_node *average_from = mf_deck_node_find(output, "average_from");
  mf_deck_node *interval = mf_deck_node_find(output, "interval");
  if (deck->time.scheme == MF_DECK_STEADY) {
    reject_in_steady_run(reader, is_sound(average_from) ? average_from : NULL);
    reject_in_steady_run(reader, is_sound(interval) ? interval : NULL);
    return;
  }
  if (is_sound(average_from) && deck->output.average_from.value >= deck->time.end)
    mf_reader_reject(reader, average_from, "must be before time.end, which is %g", deck->time.end);
  if (is_sound(interval) && deck->time.end > most_fields * deck->output.interval)
    mf_reader_reject(reader, interval, "asks for over %.0f fields before time.end, which is %g",
                     most_fields, deck->time.end);
}

static void check_force_tolerance(const mf_item *item) {
  mf_deck_node *tolerance = mf_deck_node_find(entry(item, "solver"), "force_tolerance");
  const mf_deck_node *forces = mf_deck_node_find(entry(item, "output"), "forces");
  if (!is_sound(tolerance))
    return;
  if (item->reader->deck->time.scheme != MF_DECK_STEADY)
    mf_reader_reject(item->reader, tolerance, "has no meaning in an unsteady run: remove it");
  else if (!forces || (is_sound(forces) && forces->count == 0))
    mf_reader_reject(item->reader, tolerance, "needs a force to watch: add one to output.forces");
}

void mf_rules_deck(const mf_item *item) {
  check_names_differ(item->reader, entry(item, "boundaries"));
  check_force_tolerance(item);
  if (is_sound(entry(item, "time")))
    check_output_times(item->reader, entry(item, "output"));
  mf_goal_check(item);
}
