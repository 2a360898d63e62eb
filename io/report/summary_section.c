// JSON is YAML, so the deck's library reads it.
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "io/output/directory.h"
#include "io/output/file.h"
#include "io/report/html.h"
#include "io/report/sections.h"

// A null node stands for what is missing.
typedef struct {
  yaml_document_t *document;
  yaml_node_t *node;
} entry;

static int size_of(entry parent, yaml_node_type_t type) {
  const yaml_node_t *node = parent.node;
  if (!node || node->type != type)
    return 0;
  return (int)(type == YAML_MAPPING_NODE
                   ? node->data.mapping.pairs.top - node->data.mapping.pairs.start
                   : node->data.sequence.items.top - node->data.sequence.items.start);
}

static entry node_at(entry near, int index) {
  return (entry){near.document, yaml_document_get_node(near.document, index)};
}

static const char *text_of(entry scalar) {
  return scalar.node && scalar.node->type == YAML_SCALAR_NODE
             ? (const char *)scalar.node->data.scalar.value
             : "";
}

static double number_of(entry scalar) {
  return strtod(text_of(scalar), NULL);
}

static const char *key_at(entry map, int i) {
  return text_of(node_at(map, map.node->data.mapping.pairs.start[i].key));
}

static entry member(entry map, const char *key) {
  for (int i = 0; i < size_of(map, YAML_MAPPING_NODE); i++)
    if (strcmp(key_at(map, i), key) == 0)
      return node_at(map, map.node->data.mapping.pairs.start[i].value);
  return (entry){map.document, NULL};
}

static entry item(entry list, int i) {
  return i < size_of(list, YAML_SEQUENCE_NODE)
             ? node_at(list, list.node->data.sequence.items.start[i])
             : (entry){list.document, NULL};
}

static bool load(const char *directory, const char *name, yaml_document_t *document) {
  char path[PATH_MAX];
  FILE *file = mf_file_join(directory, name, path) ? fopen(path, "rb") : NULL;
  yaml_parser_t parser;
  bool loaded = file && yaml_parser_initialize(&parser);
  if (loaded) {
    yaml_parser_set_input_file(&parser, file);
    loaded = yaml_parser_load(&parser, document);
    yaml_parser_delete(&parser);
  }
  if (file)
    fclose(file);
  return loaded;
}

static bool load_summary(const char *directory, yaml_document_t *document) {
  return load(directory, MF_PROGRESS_NAME, document) || load(directory, MF_SUMMARY_NAME, document);
}

static bool with_summary(FILE *page, const char *directory, void (*put)(FILE *, entry)) {
  yaml_document_t document;
  if (!load_summary(directory, &document))
    return false;
  put(page, (entry){&document, yaml_document_get_root_node(&document)});
  yaml_document_delete(&document);
  return true;
}

static void put_fact(FILE *page, const char *label, const char *format, double value) {
  fputs("<div><dt>", page);
  mf_html_text(page, label);
  fputs("</dt><dd>", page);
  fprintf(page, format, value);
  fputs("</dd></div>", page);
}

static void put_facts(FILE *page, entry summary) {
  const entry unknowns = member(summary, "unknowns"), errors = member(summary, "errors");
  fputs("<dl>", page);
  put_fact(page, "steps", "%.0f", number_of(member(summary, "steps")));
  if (number_of(member(summary, "time")) != 0)
    put_fact(page, "time", "%.6g", number_of(member(summary, "time")));
  put_fact(page, "macro-elements", "%.0f", number_of(member(summary, "macro_elements")));
  put_fact(page, "local unknowns", "%.0f", number_of(member(unknowns, "local")));
  put_fact(page, "trace unknowns", "%.0f", number_of(member(unknowns, "trace")));
  put_fact(page, "ranks", "%.0f", number_of(member(summary, "ranks")));
  put_fact(page, "load imbalance", "%.2f", number_of(member(summary, "load_imbalance")));
  put_fact(page, "peak memory", "%.0f MB", 1e-6 * number_of(member(summary, "peak_memory_bytes")));
  put_fact(page, "linear iterations", "%.0f", number_of(member(summary, "linear_iterations")));
  fputs(errors.node ? "</dl><h2>Errors</h2><dl>" : "", page);
  for (int i = 0; i < size_of(errors, YAML_MAPPING_NODE); i++)
    put_fact(page, key_at(errors, i), "%.3e", number_of(member(errors, key_at(errors, i))));
  fputs("</dl>\n", page);
}

// A row for each entry of `named`, with those of its numbers that the first has.
static void put_results(FILE *page, entry named, const char *kind,
                        const char *const (*columns)[2]) {
  if (size_of(named, YAML_MAPPING_NODE) == 0 ||
      !member(member(named, key_at(named, 0)), columns[0][0]).node)
    return;
  fprintf(page, "<div class=wide><table><tr><th>%s", kind);
  for (int c = 0; columns[c][0]; c++)
    if (member(member(named, key_at(named, 0)), columns[c][0]).node)
      fprintf(page, "<th>%s", columns[c][1]);
  for (int i = 0; i < size_of(named, YAML_MAPPING_NODE); i++) {
    fputs("<tr><td>", page);
    mf_html_text(page, key_at(named, i));
    for (int c = 0; columns[c][0]; c++) {
      const entry value = member(member(named, key_at(named, i)), columns[c][0]);
      if (value.node)
        fprintf(page, "<td><b>%.*g</b>", strstr(columns[c][0], "pressure") ? 9 : 6,
                number_of(value));
    }
  }
  fputs("</table></div>\n", page);
}

static void put_goal(FILE *page, entry goal) {
  const entry estimate = member(goal, "error_estimate"), by = member(goal, "sensitivities");
  if (!goal.node)
    return;
  fputs("<h2>Goal: ", page);
  mf_html_text(page, text_of(member(goal, "quantity")));
  fputs(" of ", page);
  mf_html_text(page, text_of(member(goal, "force")));
  fputs("</h2><dl>", page);
  put_fact(page, "value", "%.7g", number_of(member(goal, "value")));
  if (strcmp(text_of(estimate), "null") != 0) {
    put_fact(page, "error estimate", "%+.2e", number_of(estimate));
    put_fact(page, "corrected", "%.7g", number_of(member(goal, "corrected")));
  }
  for (int i = 0; i < size_of(by, YAML_MAPPING_NODE); i++) {
    char label[128];
    snprintf(label, sizeof label, "derivative by %s", key_at(by, i));
    put_fact(page, label, "%.6g", number_of(member(by, key_at(by, i))));
  }
  fputs("</dl><p>An estimate does not see errors of the geometry, the far field or the model",
        page);
  fputs(member(goal, "message").node ? "; " : "", page);
  mf_html_text(page, text_of(member(goal, "message")));
  fputs(".</p><h2>Run</h2>\n", page);
}

static void put_share(FILE *page, const char *label, double seconds, double total) {
  fprintf(page, "<tr><th>%s<td>%.2f s<td>%.0f%%<td class=bar><div style='width:%.1f%%'></div>",
          label, seconds, 100 * seconds / total, 100 * seconds / total);
}

static void put_seconds(FILE *page, entry seconds) {
  static const char *const parts[][2] = {{"local", "local solvers"},
                                         {"trace", "trace solver"},
                                         {"preconditioner", "preconditioner set-up"},
                                         {"residual", "residuals"},
                                         {"output", "output"}};
  const double total = number_of(member(seconds, "total"));
  if (!(total > 0))
    return;
  fprintf(page, "<h2>Where the time went: %.2f s</h2><table>", total);
  double rest = total;
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
    put_share(page, parts[i][1], number_of(member(seconds, parts[i][0])), total);
    rest -= number_of(member(seconds, parts[i][0]));
  }
  put_share(page, "start-up and the rest", rest > 0 ? rest : 0, total);
  fputs("</table>\n", page);
}

static void put_cycles(FILE *page, entry cycles) {
  const entry named = member(item(cycles, 0), "forces");
  if (!cycles.node)
    return;
  fputs("<h2>Adaptation</h2><table><tr><th>cycle<th>unknowns<th>largest indicator", page);
  for (int f = 0; f < size_of(named, YAML_MAPPING_NODE); f++) {
    fputs("<th>", page);
    mf_html_text(page, key_at(named, f));
    fputs(member(member(named, key_at(named, f)), "drag_coefficient").node ? ": drag" : " along x",
          page);
  }
  for (int i = 0; i < size_of(cycles, YAML_SEQUENCE_NODE); i++) {
    const entry cycle = item(cycles, i), unknowns = member(cycle, "unknowns");
    fprintf(page, "<tr><td>%.0f<td>%.0f<td>%.2e", number_of(member(cycle, "cycle")),
            number_of(member(unknowns, "local")) + number_of(member(unknowns, "trace")),
            number_of(member(cycle, "error_indicator")));
    for (int f = 0; f < size_of(named, YAML_MAPPING_NODE); f++) {
      const entry force = member(member(cycle, "forces"), key_at(named, f));
      const entry coefficient = member(force, "coefficient");
      const entry drag = member(force, "drag_coefficient");
      fprintf(page, "<td>%.6g",
              number_of(drag.node
                            ? drag
                            : item(coefficient.node ? coefficient : member(force, "force"), 0)));
    }
  }
  fputs("</table>\n", page);
}

static void put_summary(FILE *page, entry summary) {
  const char *status = text_of(member(summary, "status"));
  fprintf(page, "<p><span class='status%s'>", strcmp(status, "failed") == 0 ? " failed" : "");
  mf_html_text(page, status);
  fputs("</span> ", page);
  mf_html_text(page, strcmp(status, "running") == 0 ? "or it was killed"
                                                    : text_of(member(summary, "message")));
  fputs("</p>\n", page);
  put_results(page, member(summary, "forces"), "coefficients of",
              (const char *const[][2]){{"lift_coefficient", "lift"},
                                       {"drag_coefficient", "drag"},
                                       {"pitching_moment_coefficient", "pitching moment"},
                                       {"side_force_coefficient", "side force"},
                                       {0}});
  put_results(page, member(summary, "flows"), "flow through",
              (const char *const[][2]){{"mass_flow", "mass, out"},
                                       {"heat_flow", "heat, in"},
                                       {"pressure", "pressure"},
                                       {"total_pressure", "total pressure"},
                                       {"total_temperature", "total temperature"},
                                       {0}});
  put_goal(page, member(summary, "goal"));
  put_facts(page, summary);
}

static void put_details(FILE *page, entry summary) {
  put_cycles(page, member(summary, "cycles"));
  put_seconds(page, member(summary, "seconds"));
  fputs("<details><summary>The resolved deck, as run by macroflow ", page);
  mf_html_text(page, text_of(member(summary, "version")));
  fputs("</summary><pre>", page);
  mf_html_text(page, text_of(member(summary, "deck")));
  fputs("</pre></details>\n", page);
}

void mf_report_put_summary(FILE *page, const char *directory) {
  if (!with_summary(page, directory, put_summary))
    fputs("<p>There is no summary to read.</p>\n", page);
}

void mf_report_put_surfaces(FILE *page, const char *directory) {
  yaml_document_t document;
  if (!load_summary(directory, &document))
    return;
  const entry surfaces =
      member((entry){&document, yaml_document_get_root_node(&document)}, "surfaces");
  fputs(surfaces.node ? "<h2>Surfaces</h2><div class=charts>\n" : "", page);
  for (int i = 0; i < size_of(surfaces, YAML_MAPPING_NODE); i++)
    mf_report_put_surface(page, directory, key_at(surfaces, i));
  fputs(surfaces.node ? "</div>\n" : "", page);
  yaml_document_delete(&document);
}

void mf_report_put_details(FILE *page, const char *directory) {
  with_summary(page, directory, put_details);
}
