#include <math.h>

#include "io/deck/keys.h"
#include "io/deck/reference.h"

// Names and help texts hold no quotes or backslashes, so nothing is escaped.
typedef struct {
  FILE *file;
  int depth;
  bool is_first; // in the object at hand
} writer;

static void begin_member(writer *w, const char *name) {
  fprintf(w->file, "%s\n%*s\"%s\": ", w->is_first ? "" : ",", 2 * w->depth, "", name);
  w->is_first = false;
}

static void write_member(writer *w, const char *name, const char *json) {
  begin_member(w, name);
  fputs(json, w->file);
}

static void write_string(writer *w, const char *name, const char *text) {
  begin_member(w, name);
  fprintf(w->file, "\"%s\"", text);
}

static void begin_object(writer *w, const char *name) {
  write_member(w, name, "{");
  w->depth++;
  w->is_first = true;
}

static void end_object(writer *w) {
  w->depth--;
  fprintf(w->file, "\n%*s}", 2 * w->depth, "");
  w->is_first = false;
}

// A string is an expression.
static void write_number(writer *w, const char *types, const mf_range *range) {
  write_member(w, "type", types);
  if (!range)
    return;
  begin_member(w, range->open ? "exclusiveMinimum" : "minimum");
  fprintf(w->file, "%g", range->low);
  if (isinf(range->high))
    return;
  begin_member(w, range->open ? "exclusiveMaximum" : "maximum");
  fprintf(w->file, "%g", range->high);
}

static void write_inner_number(writer *w, const char *name, const char *types,
                               const mf_range *range) {
  begin_object(w, name);
  write_number(w, types, range);
  end_object(w);
}

static void list_quoted(mf_phrase *list, const char *word) {
  mf_phrase_append(list, "%s\"%s\"", *list->text ? ", " : "", word);
}

static void write_list(writer *w, const char *name, const mf_phrase *list) {
  if (!*list->text)
    return;
  begin_member(w, name);
  fprintf(w->file, "[%s]", list->text);
}

static void write_key(writer *w, const mf_deck_key *key);

static void write_section(writer *w, const mf_section *section) {
  mf_phrase required = {0};
  begin_object(w, "properties");
  for (const mf_deck_key *key = section->keys; key->name; key++) {
    write_key(w, key);
    if (key->required && !key->follows_freestream)
      list_quoted(&required, key->name);
  }
  end_object(w);
  write_list(w, "required", &required);
  write_member(w, "additionalProperties", "false");
}

#define REAL "[\"number\", \"string\"]"
#define INTEGER "[\"integer\", \"string\"]"
#define NAME "{\"type\": [\"string\", \"integer\"]}"

// The members of each type's schema that do not depend on the key.
static const struct {
  const char *types, *items;
} shapes[] = {
    [MF_KEY_REAL] = {.types = REAL},
    [MF_KEY_INTEGER] = {.types = INTEGER},
    [MF_KEY_BOOLEAN] = {.types = "\"boolean\""},
    [MF_KEY_CHOICE] = {.types = "\"string\""},
    [MF_KEY_SWITCH] = {.types = "[\"string\", \"boolean\"]"},
    [MF_KEY_TEXT] = {.types = REAL},
    [MF_KEY_FIELD] = {.types = REAL},
    [MF_KEY_REGION] = {.types = REAL},
    [MF_KEY_CONSTANTS] = {.types = "\"object\""},
    [MF_KEY_OPTIONAL] = {.types = REAL},
    [MF_KEY_PATH] = {.types = "\"string\""},
    [MF_KEY_NAMES] = {"[\"array\", \"string\", \"integer\"]", NAME},
    [MF_KEY_PAIRS] = {"\"array\"",
                      "{\"type\": [\"array\", \"string\", \"integer\"], \"items\": " NAME
                      ", \"minItems\": 2, \"maxItems\": 2}"},
    [MF_KEY_VECTOR] = {.types = "\"array\""},
    [MF_KEY_COUNTS] = {.types = "\"array\""},
    [MF_KEY_VECTOR_FIELD] = {.types = "\"array\""},
    [MF_KEY_SUBDIVISIONS] = {.types = "[\"integer\", \"string\", \"object\"]"},
    [MF_KEY_VISCOSITY] = {.types = "[\"number\", \"string\", \"object\"]"},
    [MF_KEY_CURVE] = {.types = "[\"boolean\", \"object\"]"},
    [MF_KEY_SECTION] = {.types = "\"object\""},
    [MF_KEY_LIST] = {.types = "\"array\""},
};

static void write_contents(writer *w, const mf_deck_key *key) {
  const mf_deck_key_type type = key->type;
  if (type == MF_KEY_VECTOR || type == MF_KEY_COUNTS || type == MF_KEY_VECTOR_FIELD) {
    write_inner_number(w, "items", type == MF_KEY_COUNTS ? INTEGER : REAL, key->range);
    write_member(w, "minItems", "2");
    write_member(w, "maxItems", "3");
  } else if (type == MF_KEY_CONSTANTS || type == MF_KEY_SUBDIVISIONS)
    write_inner_number(w, "additionalProperties", type == MF_KEY_CONSTANTS ? REAL : INTEGER,
                       key->range);
  else if (key->section && type == MF_KEY_LIST) {
    begin_object(w, "items");
    write_string(w, "type", "object");
    write_section(w, key->section);
    end_object(w);
  } else if (key->section)
    write_section(w, key->section);
  else if (shapes[type].items)
    write_member(w, "items", shapes[type].items);
}

static void write_key(writer *w, const mf_deck_key *key) {
  begin_object(w, key->name);
  write_string(w, "description", key->help);
  write_number(w, shapes[key->type].types, key->type == MF_KEY_COUNTS ? NULL : key->range);
  mf_phrase choices = {0};
  for (const mf_choice *choice = key->choices; choice && choice->name; choice++)
    list_quoted(&choices, choice->name);
  if (key->type == MF_KEY_SWITCH)
    mf_phrase_append(&choices, ", true, false");
  write_list(w, "enum", &choices);
  if (key->fallback && key->choices)
    write_string(w, "default", key->fallback);
  else if (key->fallback && !key->section)
    write_member(w, "default", key->fallback);
  write_contents(w, key);
  end_object(w);
}

void mf_deck_write_schema(FILE *file) {
  writer w = {file, .depth = 1, .is_first = true};
  fputc('{', file);
  write_string(&w, "$schema", "http://json-schema.org/draft-07/schema#");
  write_string(&w, "description", mf_deck_key_root.help);
  write_string(&w, "type", "object");
  write_member(&w, "patternProperties", "{\"^x-\": {}}");
  write_section(&w, mf_deck_key_root.section);
  end_object(&w);
  fputc('\n', file);
}
