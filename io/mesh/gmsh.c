#include "io/mesh/gmsh.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/mesh/gmsh_file.h"

// Stops the scanner as a fault of the file would; the grid tells the two apart.
static void require_memory(mf_gmsh_file *file, const void *allocation) {
  if (!allocation)
    file->grid->failed = file->scanner.failed = true;
}

static void read_format(mf_gmsh_file *file) {
  mf_scanner *scanner = &file->scanner;
  mf_scanner_skip_past(scanner, "$MeshFormat");
  const double version = mf_scanner_real(scanner);
  const bool binary = mf_scanner_int(scanner) == 1;
  const int64_t size_bytes = mf_scanner_int(scanner);
  file->version = version >= 2 && version < 3 ? 2 : 4;
  if (file->version == 4 && !(fabs(version - 4.1) < 0.01))
    mf_scanner_fail(scanner,
                    "Gmsh format %g is not supported; save the mesh with -format msh41 or msh22",
                    version);
  if (binary && size_bytes != 8 && (size_bytes != 4 || file->version == 2))
    mf_scanner_fail(scanner, "a data size of %" PRId64 " bytes is not supported", size_bytes);
  scanner->size_bytes = file->version == 4 && size_bytes == 8 ? 8 : 4;
  scanner->binary = scanner->raw = binary;
  if (binary && mf_scanner_skip_past(scanner, "\n")) {
    scanner->big_endian = *scanner->at == 0;
    if (mf_scanner_int(scanner) != 1)
      mf_scanner_fail(scanner, "the binary data are damaged, perhaps by a transfer as text");
  }
  mf_scanner_expect(scanner, "$EndMeshFormat");
}

static void read_names(mf_gmsh_file *file) {
  mf_scanner *scanner = &file->scanner;
  scanner->raw = false;
  for (int64_t count = mf_scanner_count(scanner); count > 0 && !scanner->failed; count--) {
    const int64_t dimension = mf_scanner_int(scanner), tag = mf_scanner_int(scanner);
    char line[512];
    mf_scanner_line(scanner, line, sizeof line);
    char *quote = strrchr(line, '"');
    if (quote && quote > line)
      *quote = '\0';
    const char *name = mf_pool_copy_string(&file->pool, line + (*line == '"'));
    require_memory(file, name);
    require_memory(file, mf_table_insert(&file->names, (mf_key){{llabs(tag), dimension}}, &name));
  }
}

static void skip_ints(mf_scanner *scanner, int64_t count) {
  for (; count > 0 && !scanner->failed; count--)
    mf_scanner_int(scanner);
}

static void read_entity(mf_gmsh_file *file, int dimension, bool partitioned) {
  mf_scanner *scanner = &file->scanner;
  const int64_t tag = mf_scanner_int(scanner);
  bool interface = false; // between partitions: it carries the groups of the volume that it cuts
  int64_t partition = 0;
  if (partitioned) {
    interface = mf_scanner_int(scanner) != dimension;
    mf_scanner_int(scanner);
    for (int64_t left = mf_scanner_count(scanner); left > 0 && !scanner->failed; left--)
      partition = mf_scanner_int(scanner);
  }
  for (int i = 0; i < (dimension == 0 ? 3 : 6); i++)
    mf_scanner_real(scanner);
  const int64_t count = mf_scanner_count(scanner);
  int64_t *tags = MF_ALLOCATE(&file->pool, int64_t, count);
  require_memory(file, tags);
  for (int64_t i = 0; tags && i < count && !scanner->failed; i++)
    tags[i] = llabs(mf_scanner_int(scanner)); // the sign is an orientation
  if (dimension > 0)
    skip_ints(scanner, mf_scanner_count(scanner));
  const mf_gmsh_groups groups = {interface ? 0 : count, tags, partition};
  require_memory(file, mf_table_insert(&file->entities, (mf_key){{tag, dimension}}, &groups));
}

static void read_entities(mf_gmsh_file *file, bool partitioned) {
  mf_scanner *scanner = &file->scanner;
  if (partitioned) {
    file->partition_count = mf_scanner_size(scanner);
    skip_ints(scanner, 2 * mf_scanner_count(scanner));
  }
  int64_t counts[4];
  for (int dimension = 0; dimension < 4; dimension++)
    counts[dimension] = mf_scanner_count(scanner);
  for (int dimension = 0; dimension < 4; dimension++)
    for (int64_t i = 0; i < counts[dimension] && !scanner->failed; i++)
      read_entity(file, dimension, partitioned);
}

static void read_node_tag(mf_gmsh_file *file, mf_global node) {
  const int64_t tag = mf_scanner_size(&file->scanner);
  const mf_global *known = mf_table_insert(&file->nodes, (mf_key){{tag}}, &node);
  require_memory(file, known);
  if (known && *known != node)
    mf_scanner_fail(&file->scanner, "node %" PRId64 " is given twice", tag);
}

static void read_position(mf_gmsh_file *file, int64_t parameter_count) {
  double x[3];
  for (int k = 0; k < 3; k++)
    x[k] = mf_scanner_real(&file->scanner);
  for (int64_t i = 0; i < parameter_count && i < 3; i++)
    mf_scanner_real(&file->scanner);
  mf_grid_add_node(file->grid, x);
  file->scanner.failed |= file->grid->failed;
}

static void read_nodes_2(mf_gmsh_file *file) {
  mf_scanner *scanner = &file->scanner;
  scanner->raw = false;
  int64_t count = mf_scanner_count(scanner);
  mf_scanner_skip_past(scanner, "\n");
  for (scanner->raw = scanner->binary; count > 0 && !scanner->failed; count--) {
    read_node_tag(file, file->grid->node_count);
    read_position(file, 0);
  }
}

static void read_nodes_4(mf_gmsh_file *file) {
  mf_scanner *scanner = &file->scanner;
  scanner->digits = 0; // only those of the nodes count
  int64_t blocks = mf_scanner_count(scanner);
  for (int i = 0; i < 3; i++)
    mf_scanner_size(scanner);
  for (; blocks > 0 && !scanner->failed; blocks--) {
    const int64_t dimension = mf_scanner_int(scanner);
    mf_scanner_int(scanner);
    const bool parametric = mf_scanner_int(scanner);
    const int64_t count = mf_scanner_count(scanner);
    for (int64_t i = 0; i < count && !scanner->failed; i++)
      read_node_tag(file, file->grid->node_count + i);
    for (int64_t i = 0; i < count && !scanner->failed; i++)
      read_position(file, parametric ? dimension : 0);
  }
}

// False for a section that is of no use here.
static bool read_section(mf_gmsh_file *file, const char *name) {
  const bool elements = strcmp(name, "Elements") == 0;
  if (!elements && !file->first_pass)
    return false;
  if (elements)
    mf_gmsh_read_elements(file);
  else if (strcmp(name, "PhysicalNames") == 0)
    read_names(file);
  else if (strcmp(name, "Entities") == 0 && file->version == 4)
    read_entities(file, false);
  else if (strcmp(name, "PartitionedEntities") == 0)
    read_entities(file, true);
  else if (strcmp(name, "Nodes") == 0)
    (file->version == 2 ? read_nodes_2 : read_nodes_4)(file);
  else if (strcmp(name, "ParametricNodes") == 0)
    mf_scanner_fail(&file->scanner,
                    "parametric nodes need format 4.1; or unset Mesh.SaveParametric");
  else
    return false;
  return true;
}

static void read_sections(mf_gmsh_file *file) {
  mf_scanner *scanner = &file->scanner;
  while (mf_scanner_skip_past(scanner, "$")) {
    char name[64], end[72];
    mf_scanner_line(scanner, name, sizeof name);
    snprintf(end, sizeof end, "$End%s", name);
    scanner->raw = scanner->binary;
    if (read_section(file, name))
      mf_scanner_expect(scanner, end);
    else if (!mf_scanner_skip_past(scanner, end))
      mf_scanner_fail(scanner, "the file is cut short: %s should follow", end);
  }
}

static bool has_label(const mf_labels *labels, int64_t id) {
  for (int i = 0; i < labels->count; i++)
    if (labels->items[i].id == id)
      return true;
  return false;
}

// Groups of cells do not count: one that lies within another is no block.
static void note_empty_groups(const mf_gmsh_file *file) {
  char list[600] = "";
  const bool none_tagged = file->largest_tag[file->dimension] == 0;
  for (size_t i = 0; i < file->names.count; i++) {
    const mf_key key = mf_table_key(&file->names, i);
    const char *const *name = mf_table_find(&file->names, key);
    const size_t used = strlen(list);
    if (key.at[1] == file->dimension - 1 ? !has_label(&file->grid->side_sets, key.at[0])
                                         : key.at[1] == file->dimension && none_tagged)
      snprintf(list + used, sizeof list - used, "%s\"%s\"", used ? ", " : "", *name);
  }
  if (*list)
    mf_mesh_note(file->notes, "these physical groups have no elements: %s%s", list,
                 file->version == 2 && none_tagged
                     ? ". With SaveAll, Gmsh's format 2.2 writes tag 0 for every group: use format "
                       "4.1, or unset Mesh.SaveAll (-save_all)"
                     : "");
}

static void note_lone_partition(const mf_gmsh_file *file) {
  if (file->partition > 0 && file->partition_count != 1)
    mf_mesh_note(file->notes,
                 "the file holds only partition %" PRId64 " of a split mesh, and the cut is a "
                 "boundary. Save the whole mesh in one file, without -part_split "
                 "(Mesh.PartitionSplitMeshFiles): the solver partitions it itself",
                 file->partition);
}

static mf_status read_file(mf_gmsh_file *file, mf_error *error) {
  mf_scanner *scanner = &file->scanner;
  read_format(file);
  const char *first_section = scanner->at;
  read_sections(file);
  if (file->dimension < 2 && !scanner->failed)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the mesh has no elements of dimension 2 or 3; where there are physical "
                        "groups Gmsh saves only their elements, so the fluid needs one too");
  file->first_pass = false;
  scanner->at = first_section;
  read_sections(file);
  if (file->grid->failed)
    return mf_error_no_memory(error, "the mesh");
  note_lone_partition(file);
  note_empty_groups(file);
  file->grid->precision = mf_scanner_precision(scanner);
  return scanner->failed ? MF_BAD_INPUT : MF_OK;
}

mf_status mf_gmsh_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error) {
  mf_gmsh_file file = {.grid = grid,
                       .notes = notes,
                       .nodes.value_size = sizeof(mf_global),
                       .names.value_size = sizeof(const char *),
                       .entities.value_size = sizeof(mf_gmsh_groups),
                       .first_pass = true};
  mf_status status = mf_scanner_load(&file.scanner, path, &file.pool, error);
  if (status == MF_OK)
    status = read_file(&file, error);
  mf_table_clear(&file.nodes);
  mf_table_clear(&file.names);
  mf_table_clear(&file.entities);
  mf_pool_clear(&file.pool);
  return status;
}
