// The command line.
#ifndef MF_APP_ARGUMENTS_H
#define MF_APP_ARGUMENTS_H

#include "app/library/macroflow.h"

typedef enum {
  MF_COMMAND_HELP,
  MF_COMMAND_VERSION,
  MF_COMMAND_RUN,
  MF_COMMAND_SWEEP,
  MF_COMMAND_CHECK,
  MF_COMMAND_INIT,
  MF_COMMAND_REPORT,
  MF_COMMAND_MESH_INFO,
  MF_COMMAND_MESH_CONVERT,
} mf_command;

typedef struct {
  mf_command command;
  const char *help; // the text to show
  const char *files[2];
  int override_count;
  const char **overrides; // the caller gives room for one for each word and a null
  const char *output;
  char *varied; // KEY=A,B,C
  bool restart, quiet, json;
} mf_arguments;

// `words` are without the program's name, and must outlive the result.
mf_result mf_arguments_parse(int count, char *const *words, mf_arguments *arguments,
                             mf_message *message);

// Cuts "KEY=A,B,C" into its key, which stays at the start, and its values. `values` has room for
// one for each character, and ends with null. Commas in brackets or quotes are a part of a value.
mf_result mf_arguments_split_values(char *varied, const char **values, mf_message *message);

#endif
