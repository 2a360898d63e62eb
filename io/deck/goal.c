#include "io/deck/goal.h"

#include <string.h>

const mf_choice mf_goal_quantities[] = {{"drag_coefficient", MF_DECK_DRAG},
                                        {"lift_coefficient", MF_DECK_LIFT},
                                        {"pitching_moment_coefficient", MF_DECK_PITCHING_MOMENT},
                                        {"force_x", MF_DECK_FORCE_X},
                                        {"force_y", MF_DECK_FORCE_Y},
                                        {"force_z", MF_DECK_FORCE_Z},
                                        {0}};

static void find_force(mf_reader *reader, mf_deck_node *section) {
  mf_deck_goal *goal = &reader->deck->goal;
  const mf_deck_forces *forces = &reader->deck->output.forces;
  mf_phrase names = {0};
  for (int i = 0; i < forces->count; i++) {
    mf_phrase_list(&names, forces->items[i].name);
    if (goal->force ? mf_spelling_same_but_case(goal->force, forces->items[i].name)
                    : forces->count == 1) {
      goal->force_index = i;
      return;
    }
  }
  if (forces->count == 0)
    mf_reader_reject(reader, section, "needs a force, and output.forces lists none");
  else if (goal->force)
    mf_reader_reject(reader, mf_deck_node_find(section, "force"),
                     "there is no force '%.60s'; output.forces has %s", goal->force, names.text);
  else
    mf_reader_reject(reader, section, "'force' is missing; output.forces has %s", names.text);
}

static bool starts_with(const char *text, const char *start) {
  return strncmp(text, start, strlen(start)) == 0;
}

// Whether a key says where the unknowns lie, or which faces have a condition.
static bool shapes_mesh(const char *key) {
  return starts_with(key, "mesh.") || starts_with(key, "discretization.") ||
         (starts_with(key, "boundaries[") && strstr(key, ".where"));
}

// The first such key that a name reaches, through the constants that are read after `from`; or
// null.
static const char *find_mesh_key(const mf_deck_record *from, const char *name) {
  static const char constants[] = "constants.";
  for (const mf_deck_record *record = from; record; record = record->next) {
    if (!record->expression || !mf_spelling_has_word(mf_expression_text(record->expression), name))
      continue;
    const char *key = record->place.key;
    if (starts_with(key, constants))
      key = find_mesh_key(record->next, key + strlen(constants));
    if (key && shapes_mesh(key))
      return key;
  }
  return NULL;
}

static void check_constant(mf_reader *reader, const mf_deck_names *names, int index) {
  const mf_deck_name name = names->items[index];
  mf_deck_node blamed = {.place = name.place};
  const mf_deck_node *constants = reader->constants.node;
  const char *key = find_mesh_key(reader->deck->records, name.text);
  mf_phrase known = {0};
  for (const mf_deck_node *node = constants ? constants->first : NULL; node; node = node->next)
    mf_phrase_list(&known, node->key);
  if (!mf_deck_node_find(constants, name.text))
    mf_reader_reject(reader, &blamed, "'%.60s' is none of the deck's constants%s%s", name.text,
                     *known.text ? ", which are "
                                 : ": name the value under `constants`, and use that name",
                     known.text);
  else if (key)
    mf_reader_reject(reader, &blamed,
                     "'%.60s' moves the mesh or its unknowns, through %s; the adjoint gives "
                     "sensitivities on a fixed mesh only",
                     name.text, key);
  for (int i = 0; i < index; i++)
    if (strcmp(names->items[i].text, name.text) == 0)
      mf_reader_reject(reader, &blamed, "'%.60s' is listed twice", name.text);
}

static bool is_sound(const mf_deck_node *node) {
  return node && !node->faulty;
}

void mf_goal_check(const mf_item *deck) {
  mf_reader *reader = deck->reader;
  const mf_deck_goal *goal = &reader->deck->goal;
  mf_deck_node *section = mf_deck_node_find(deck->node, "goal");
  if (!is_sound(section))
    return;
  if (reader->deck->time.scheme != MF_DECK_STEADY) {
    mf_reader_reject(reader, section,
                     "needs a steady run, since the adjoint is that of the steady equations: "
                     "remove it, or set time.scheme to steady");
    return;
  }
  if (is_sound(mf_deck_node_find(deck->node, "output")))
    find_force(reader, section);
  if (goal->quantity < MF_DECK_FORCE_X && !reader->deck->freestream.place.given)
    mf_reader_reject(reader, section,
                     "%s needs the direction of a freestream; without one, the quantity is "
                     "force_x, force_y or force_z",
                     mf_deck_goal_quantity(goal));
  for (int i = 0; i < goal->sensitivities.count; i++)
    check_constant(reader, &goal->sensitivities, i);
  mf_deck_node *rival = mf_deck_node_find(mf_deck_node_find(deck->node, "adaptation"), "tolerance");
  if (is_sound(rival))
    mf_reader_reject(reader, rival,
                     "has no meaning with a goal, which refines until goal.tolerance holds");
}

const char *mf_deck_goal_quantity(const mf_deck_goal *goal) {
  return mf_goal_quantities[goal->quantity].name;
}
