// The commands that take a mesh and no deck. One rank runs them. Their notes go to standard error,
// so that the output can be saved as it is.
#ifndef MF_APP_MESH_COMMANDS_H
#define MF_APP_MESH_COMMANDS_H

#include "app/command/arguments.h"

mf_status mf_mesh_command(const mf_arguments *arguments, mf_error *error);

#endif
