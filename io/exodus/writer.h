// Writes Exodus II files, for solutions and for converted meshes alike. A caller outlines the file,
// and then puts the values into the netCDF variables that are named here.
//
// It uses netCDF itself. Exodus 6 cannot make a CDF5 file, and keeps its options and its errors in
// globals. That library reads each kind of file back in the tests.
#ifndef MF_EXODUS_WRITER_H
#define MF_EXODUS_WRITER_H

#include "components/base/index.h"
#include "io/exodus/netcdf_file.h"

enum { MF_EXODUS_NAME_BYTES = 255 }; // a longer name is cut

typedef enum { MF_EXODUS_BLOCKS, MF_EXODUS_SIDE_SETS, MF_EXODUS_NODE_SETS } mf_exodus_kind;

// A block or a set.
typedef struct {
  int64_t id;
  const char *name;
  mf_global size; // its elements, sides or nodes; may be 0
  char type[16];  // of a block's elements, such as TETRA4
  int node_count; // of each of them
} mf_exodus_entity;

typedef struct {
  int count;
  mf_exodus_entity *items;
} mf_exodus_entities;

typedef struct {
  int count;
  const char *const *names;
} mf_exodus_variables;

typedef struct {
  const char *title;
  const char *version; // for the QA record
  const char *info;    // any number of lines for the info records, or null
  int dimension;
  mf_global node_count;
  bool single;                    // real numbers take four bytes
  bool has_element_ids;           // there is a map of them
  bool has_wide_element_ids;      // some need more than 32 bits
  mf_exodus_entities entities[3]; // [mf_exodus_kind]
  mf_exodus_variables nodal, cell;
} mf_exodus_outline;

// Creates the file and defines everything. More attributes may be set before the next call.
void mf_exodus_define(mf_netcdf *file, const char *path, const mf_exodus_outline *outline);

// Ends the definitions, and writes all that the outline holds.
void mf_exodus_put_outline(mf_netcdf *file, const mf_exodus_outline *outline);

// How many of a text's `length` bytes fit into `limit`, without cutting a UTF-8 character.
size_t mf_exodus_fit(const char *text, size_t length, size_t limit);

// The names of netCDF variables. The arguments count from 0, and the entries of lists from 1.
#define MF_EXODUS_TIMES "time_whole"
#define MF_EXODUS_ELEMENT_IDS "elem_num_map"
mf_netcdf_name mf_exodus_coordinate(int axis);
mf_netcdf_name mf_exodus_nodal_values(int variable);
mf_netcdf_name mf_exodus_cell_values(int variable, int block);
// A block's nodes as [element][node], a side set's elements, or a node set's nodes.
mf_netcdf_name mf_exodus_entries(mf_exodus_kind kind, int index);
// Which side of each of its elements a side set has.
mf_netcdf_name mf_exodus_sides(int set);

#endif
