#include "app/command/arguments.h"

#include <stdarg.h>
#include <string.h>

#define SET_HELP "  --set KEY=VALUE  override one key of the deck; the value is YAML\n"
#define MESH_USAGE                                                                                 \
  "  macroflow mesh info FILE [--json]     describe a mesh\n"                                      \
  "  macroflow mesh convert IN OUT.exo     write any mesh as one Exodus II file\n"

static const char main_help[] =
    "macroflow: compressible Navier-Stokes flow by the macro-element HDG method\n\nusage:\n"
    "  [mpirun -n N] macroflow run DECK      solve the flow that a deck describes\n"
    "  macroflow sweep DECK --vary KEY=A,B   solve it for several values of one key\n"
    "  macroflow check DECK                  find a deck's mistakes, and size its run\n"
    "  macroflow report DIR                  show a run or a sweep on one HTML page\n"
    "  macroflow init MESH                   write a first deck for a mesh\n" MESH_USAGE
    "  macroflow --help | --version\n\n"
    "Every command has --help. The exit status is 0 if it is done, 2 for bad input,\n"
    "3 if the solver failed, and 1 for anything else.";

static const char mesh_help[] = "usage:\n" MESH_USAGE "\nEach has --help.";

static const struct command_row {
  const char *group, *name;
  mf_command command;
  int file_count;
  const char *files, *options, *help;
} commands[] = {
    {NULL, "run", MF_COMMAND_RUN, 1, "a deck", "--set, --output, --restart, --quiet, ",
     "usage: [mpirun -n N] macroflow run DECK [--set KEY=VALUE]... [--output DIR] [--restart] "
     "[--quiet]\n\nSolves the flow, and writes solution.exo, history.csv, summary.json and a "
     "checkpoint.\n\n" SET_HELP
     "  --output DIR     write there, in place of the deck's output.directory\n"
     "  --restart        go on from the checkpoint in the output directory\n"
     "  --quiet          print nothing but errors"},
    {NULL, "sweep", MF_COMMAND_SWEEP, 1, "a deck", "--vary, --set, --output, --restart, --quiet, ",
     "usage: [mpirun -n N] macroflow sweep DECK --vary KEY=A,B,C [--set KEY=VALUE]... [--output "
     "DIR] [--quiet]\n\n"
     "Solves the flow for each value, starting from the last, and writes sweep.csv and a "
     "directory\n"
     "for each point. The same command goes on with a sweep that was stopped.\n\n"
     "  --vary KEY=A,B,C as in freestream.angle_of_attack=0,2,4\n" SET_HELP
     "  --output DIR     write there, in place of the deck's output.directory\n"
     "  --restart        is implied\n"
     "  --quiet          print nothing but errors"},
    {NULL, "check", MF_COMMAND_CHECK, 1, "a deck", "--set, ",
     "usage: macroflow check DECK [--set KEY=VALUE]...\n\nLists every mistake in the deck and its "
     "mesh, or prints the unknowns and the expected memory.\n\n" SET_HELP},
    {NULL, "report", MF_COMMAND_REPORT, 1, "an output directory", "",
     "usage: macroflow report DIR\n\nWrites DIR/report.html: one page, which needs no network, "
     "with a slice of the flow, its\n"
     "surfaces and histories, or the polar of a sweep. The run may still be going."},
    {NULL, "init", MF_COMMAND_INIT, 1, "a mesh", "",
     "usage: macroflow init MESH > deck.yaml\n\nPrints a commented deck, with conditions that are "
     "guessed from the names of the side sets.\n"
     "Save it in the current directory."},
    {"mesh", "info", MF_COMMAND_MESH_INFO, 1, "a mesh", "--json, ",
     "usage: macroflow mesh info FILE [--json]\n\nDescribes a mesh of any format as the "
     "solver would use it.\n\n  --json  print JSON"},
    {"mesh", "convert", MF_COMMAND_MESH_CONVERT, 2, "a mesh and the file to write", "",
     "usage: macroflow mesh convert IN OUT.exo\n\nWrites a mesh of any format that can be "
     "read, as one Exodus II file with its side sets."},
};

__attribute__((format(printf, 2, 3))) static mf_result refuse(mf_message *message,
                                                              const char *format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(message->text, sizeof message->text, format, values);
  va_end(values);
  return MF_ERROR_INPUT;
}

static bool is(const char *word, const char *name) {
  return word && strcmp(word, name) == 0;
}

static bool is_help(const char *word) {
  return is(word, "--help") || is(word, "-h");
}

// Takes "--name VALUE" or "--name=VALUE" at words[*at], and moves past what it has used.
static mf_result parse_option(const struct command_row *row, int count, char *const *words, int *at,
                              mf_arguments *arguments, mf_message *message) {
  char *word = words[*at], *equals = strchr(word, '=');
  char name[64], listed[sizeof name + 1];
  snprintf(name, sizeof name, "%.*s", equals ? (int)(equals - word) : (int)strlen(word), word);
  snprintf(listed, sizeof listed, "%s,", name);
  if (strncmp(name, "--", 2) != 0 || !strstr(row->options, listed))
    return refuse(message, "`%s` has no option %s; the choices are %s--help", row->name, name,
                  row->options);
  if (!is(name, "--set") && !is(name, "--output") && !is(name, "--vary")) {
    *(is(name, "--restart") ? &arguments->restart
      : is(name, "--quiet") ? &arguments->quiet
                            : &arguments->json) = true;
    return equals ? refuse(message, "%s takes no value", name) : MF_SUCCESS;
  }
  char *value = equals ? equals + 1 : ++*at < count ? words[*at] : NULL;
  if (!value || !*value)
    return refuse(message, "%s needs a value", name);
  if (!is(name, "--output") && !strchr(value, '='))
    return refuse(message, "%s %s: write KEY=VALUE as one word, with no space around the =", name,
                  value);
  if (is(name, "--vary") && arguments->varied)
    return refuse(message, "a sweep varies one key; let a constant set several, and vary that");
  if (is(name, "--set"))
    arguments->overrides[arguments->override_count++] = value;
  else if (is(name, "--vary"))
    arguments->varied = value;
  else
    arguments->output = value;
  return MF_SUCCESS;
}

static mf_result parse_command(const struct command_row *row, int count, char *const *words,
                               mf_arguments *arguments, mf_message *message) {
  arguments->help = row->help;
  for (int i = 0; i < count; i++)
    if (is_help(words[i]))
      return MF_SUCCESS;
  int files = 0;
  for (int i = 0; i < count; i++) {
    if (words[i][0] != '-' && files == row->file_count)
      return refuse(message, "`%s` takes %s, and \"%s\" is one word too many", row->name,
                    row->files, words[i]);
    if (words[i][0] != '-')
      arguments->files[files++] = words[i];
    else if (parse_option(row, count, words, &i, arguments, message) != MF_SUCCESS)
      return MF_ERROR_INPUT;
  }
  if (files < row->file_count)
    return refuse(message, "`%s` needs %s\n%s", row->name, row->files, row->help);
  if (row->command == MF_COMMAND_SWEEP && !arguments->varied)
    return refuse(message, "`sweep` needs --vary KEY=A,B,C\n%s", row->help);
  arguments->command = row->command;
  return MF_SUCCESS;
}

mf_result mf_arguments_parse(int count, char *const *words, mf_arguments *arguments,
                             mf_message *message) {
  const char *first = count > 0 ? words[0] : NULL, *second = count > 1 ? words[1] : NULL;
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
    const struct command_row *row = &commands[i];
    const int used = row->group ? 2 : 1;
    if (row->group ? is(first, row->group) && is(second, row->name) : is(first, row->name))
      return parse_command(row, count - used, words + used, arguments, message);
  }
  const bool is_mesh = is(first, "mesh");
  const char *word = is_mesh ? second : first;
  arguments->help = is_mesh ? mesh_help : main_help;
  arguments->command = is(first, "--version") ? MF_COMMAND_VERSION : MF_COMMAND_HELP;
  if (is_help(word) || is(word, "help") || is(first, "--version"))
    return MF_SUCCESS;
  if (!word)
    return refuse(message, "a command is needed\n%s", arguments->help);
  if (!is_mesh && strchr(word, '.'))
    return refuse(message, "a command is needed before the file, as in: macroflow run %s", word);
  return refuse(message, "there is no command \"%s\"\n%s", word, arguments->help);
}

static char *end_of_value(char *at) {
  char quote = '\0';
  for (int depth = 0; *at && (*at != ',' || depth > 0 || quote); at++)
    if (quote ? *at == quote : *at == '"' || *at == '\'')
      quote = (char)(quote ? '\0' : *at);
    else if (!quote)
      depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
  return at;
}

mf_result mf_arguments_split_values(char *varied, const char **values, mf_message *message) {
  char *at = strchr(varied, '=');
  for (bool more = true; more;) {
    *at++ = '\0';
    char *value = at + strspn(at, " ");
    at = end_of_value(value);
    if (at == value)
      return refuse(message, "--vary %s: a value is missing; write KEY=A,B,C as one word", varied);
    more = *at == ',';
    *values++ = value;
  }
  *values = NULL;
  return MF_SUCCESS;
}
