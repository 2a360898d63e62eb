#include "io/deck/reference.h"

#include "io/deck/keys.h"

static const char *const type_names[] = {
    [MF_KEY_REAL] = "number",
    [MF_KEY_INTEGER] = "integer",
    [MF_KEY_BOOLEAN] = "`true`, `false`",
    [MF_KEY_CHOICE] = "",
    [MF_KEY_SWITCH] = "",
    [MF_KEY_TEXT] = "text",
    [MF_KEY_FIELD] = "field",
    [MF_KEY_REGION] = "expression of x, y, z",
    [MF_KEY_CONSTANTS] = "map of numbers",
    [MF_KEY_OPTIONAL] = "number",
    [MF_KEY_PATH] = "path",
    [MF_KEY_NAMES] = "list of names",
    [MF_KEY_PAIRS] = "list of pairs of names",
    [MF_KEY_VECTOR] = "vector",
    [MF_KEY_COUNTS] = "vector of integers",
    [MF_KEY_VECTOR_FIELD] = "vector of fields",
    [MF_KEY_SUBDIVISIONS] = "integer, map by block or expression of x, y, z",
    [MF_KEY_VISCOSITY] = "map, or number",
    [MF_KEY_CURVE] = "`true`, `false` or map",
    [MF_KEY_SECTION] = "map",
    [MF_KEY_LIST] = "list of maps",
};

static void write_row(const mf_deck_key *key, const char *prefix, FILE *file) {
  fprintf(file, "| `%s%s` | %s", prefix, key->name, type_names[key->type]);
  for (const mf_choice *choice = key->choices; choice && choice->name; choice++)
    fprintf(file, "%s`%s`", choice == key->choices ? "" : ", ", choice->name);
  if (key->range)
    fprintf(file, ", %s", mf_range_describe(key->range).text);
  if (key->fallback && !key->section)
    fprintf(file, " | `%s` | %s |\n", key->fallback, key->help);
  else
    fprintf(file, " | %s| %s |\n",
            key->follows_freestream ? "required without a freestream "
            : key->required         ? "required "
                                    : "",
            key->help);
}

static void write_rows(const mf_section *section, const char *prefix, FILE *file) {
  for (const mf_deck_key *key = section->keys; key->name; key++) {
    write_row(key, prefix, file);
    if (!key->section)
      continue;
    mf_phrase inner = {0};
    mf_phrase_append(&inner, "%s%s%s.", prefix, key->name, key->type == MF_KEY_LIST ? "[]" : "");
    write_rows(key->section, inner.text, file);
  }
}

void mf_deck_write_reference(FILE *file) {
  static const char *const head = "| key | value | default | meaning |\n|---|---|---|---|\n";
  const mf_deck_key *keys = mf_deck_key_root.section->keys;
  fputs(head, file);
  for (const mf_deck_key *key = keys; key->name; key++)
    write_row(key, "", file);
  for (const mf_deck_key *key = keys; key->name; key++)
    if (key->section) {
      fprintf(file, "\n### %s%s\n\n%s", key->name, key->type == MF_KEY_LIST ? "[]" : "", head);
      write_rows(key->section, "", file);
    }
}
