// Describes a mesh as the solver would use it. The caller looks at ferror(stream).
#ifndef MF_IO_MESH_INFO_H
#define MF_IO_MESH_INFO_H

#include <stdio.h>

#include "components/mesh/mesh.h"

void mf_mesh_print_info(const mf_mesh *mesh, FILE *stream);
void mf_mesh_print_json(const mf_mesh *mesh, FILE *stream);

#endif
