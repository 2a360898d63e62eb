// Tells a mesh file's format by its first bytes, after unpacking them if need be.
#ifndef MF_IO_MESH_FORMATS_H
#define MF_IO_MESH_FORMATS_H

#include "components/base/status.h"

typedef enum { MF_NETCDF, MF_CGNS, MF_GMSH, MF_SU2, MF_PLOT3D } mf_file_format;

// Refuses what cannot be read, and what is empty or no regular file. A format that is known but
// not read is named, with a way to convert it.
mf_status mf_file_format_of(const char *path, mf_file_format *format, mf_error *error);

#endif
