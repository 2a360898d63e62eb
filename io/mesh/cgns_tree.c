#include "io/mesh/cgns_tree.h"

#include <cgns_io.h>
#include <cgnslib.h>
#include <ctype.h>
#include <hdf5.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "io/mesh/compression.h"

static void prepend_path(const mf_cgns_node *node, mf_error *error) {
  for (const char *joint = ": "; node && node->parent; node = node->parent, joint = "/")
    mf_error_set(error, MF_BAD_INPUT, "%s%s%s", node->name, joint, error->text);
}

void mf_cgns_fail(mf_cgns_tree *tree, const mf_cgns_node *node, const char *format, ...) {
  if (tree->status != MF_OK)
    return;
  tree->status = MF_BAD_INPUT;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(tree->error->text, sizeof tree->error->text, format, arguments);
  va_end(arguments);
  prepend_path(node, tree->error);
}

// Takes the code that a call of the library has returned.
static bool succeeds(mf_cgns_tree *tree, const mf_cgns_node *node, int code) {
  if (code != CGIO_ERR_NONE) {
    char message[4 * CGIO_MAX_ERROR_LENGTH] = "";
    cgio_error_message(message);
    mf_cgns_fail(tree, node,
                 "the file is cut short or damaged, or a file that it links to is "
                 "missing (%s)",
                 message);
  }
  return tree->status == MF_OK;
}

static herr_t pass_link(hid_t group, const char *name, const H5L_info_t *link, void *context) {
  (void)group, (void)name, (void)link, (void)context;
  return 0;
}

// The CGNS library takes an HDF5 group that it cannot read for one that is not there, and a zone or
// a condition would be lost in silence. HDF5's own walk verifies the header of each.
static bool has_damaged_groups(const char *path) {
  H5Eset_auto2(H5E_DEFAULT, NULL, NULL); // it would print its faults
  const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
  if (file < 0)
    return H5Fis_hdf5(path) > 0;
  const bool damaged = H5Lvisit(file, H5_INDEX_NAME, H5_ITER_NATIVE, pass_link, NULL) < 0;
  H5Fclose(file);
  return damaged;
}

mf_status mf_cgns_open(mf_cgns_tree *tree, const char *path, mf_error *error) {
  struct stat about = {0};
  stat(path, &about);
  *tree = (mf_cgns_tree){
      .most_bytes = mf_compression_limit(about.st_size), .root.child_count = -1, .error = error};
  if (has_damaged_groups(path))
    mf_cgns_fail(tree, NULL, "the file is cut short or damaged, or another program is writing it");
  else if (succeeds(tree, NULL,
                    cgio_open_file(path, CGIO_MODE_READ, CGIO_FILE_NONE, &tree->file)) &&
           !succeeds(tree, NULL, cgio_get_root_id(tree->file, &tree->root.id)))
    cgio_close_file(tree->file);
  return tree->status;
}

void mf_cgns_close(mf_cgns_tree *tree) {
  cgio_close_file(tree->file);
  mf_pool_clear(&tree->nodes);
  mf_pool_clear(&tree->values);
}

static void *allocate(mf_cgns_tree *tree, mf_pool *pool, int64_t count, size_t size) {
  void *memory = tree->status == MF_OK ? mf_pool_allocate(pool, count, size) : NULL;
  if (!memory && tree->status == MF_OK)
    tree->status = mf_error_no_memory(tree->error, "the mesh");
  return memory;
}

void *mf_cgns_allocate(mf_cgns_tree *tree, int64_t count, size_t size) {
  return allocate(tree, &tree->values, count, size);
}

// ---- Children

static void list_children(mf_cgns_tree *tree, mf_cgns_node *parent) {
  int count = 0;
  parent->child_count = 0;
  if (!succeeds(tree, parent, cgio_number_children(tree->file, parent->id, &count)) || count == 0)
    return;
  if (count < 0 || count > tree->most_bytes / (int64_t)sizeof *parent)
    mf_cgns_fail(tree, parent, "the file is damaged: it has no room for %d nodes", count);
  double *ids = allocate(tree, &tree->nodes, count, sizeof *ids);
  parent->children = allocate(tree, &tree->nodes, count, sizeof *parent);
  if (!ids || !parent->children ||
      !succeeds(tree, parent, cgio_children_ids(tree->file, parent->id, 1, count, &count, ids)))
    return;
  for (int i = 0; i < count; i++) {
    mf_cgns_node *child = &parent->children[parent->child_count++];
    *child = (mf_cgns_node){.parent = parent, .id = ids[i], .child_count = -1};
    if (!succeeds(tree, parent, cgio_get_name(tree->file, child->id, child->name)) ||
        !succeeds(tree, child, cgio_get_label(tree->file, child->id, child->label)))
      return;
  }
}

// How many children can be looked at.
static int count_children(mf_cgns_tree *tree, mf_cgns_node *parent) {
  if (parent && parent->child_count < 0 && tree->status == MF_OK)
    list_children(tree, parent);
  return parent && parent->children && tree->status == MF_OK ? parent->child_count : 0;
}

mf_cgns_node *mf_cgns_child(mf_cgns_tree *tree, mf_cgns_node *parent, const char *name) {
  for (int i = 0; i < count_children(tree, parent); i++)
    if (strcmp(parent->children[i].name, name) == 0)
      return &parent->children[i];
  return NULL;
}

mf_cgns_node *mf_cgns_next(mf_cgns_tree *tree, mf_cgns_node *parent, const char *label,
                           mf_cgns_node *previous) {
  const int count = count_children(tree, parent);
  if (count == 0)
    return NULL;
  for (int i = previous ? (int)(previous - parent->children) + 1 : 0; i < count; i++)
    if (strcmp(parent->children[i].label, label) == 0)
      return &parent->children[i];
  return NULL;
}

// ---- Values

typedef struct {
  char type[CGIO_MAX_NAME_LENGTH + 1]; // such as I4
  int64_t count;
  char *bytes; // with room for count + 1 values of 8 bytes
} contents;

static int64_t count_values(mf_cgns_tree *tree, const mf_cgns_node *node, int value_bytes) {
  int rank = 0;
  cgsize_t sizes[3 * CGIO_MAX_DIMENSIONS];
  if (!succeeds(tree, node, cgio_get_dimensions(tree->file, node->id, &rank, sizes)))
    return 0;
  double count = rank > 0;
  for (int k = 0; k < rank && k < CGIO_MAX_DIMENSIONS; k++)
    count *= sizes[k] < 0 ? (double)tree->most_bytes : (double)sizes[k];
  if (count * value_bytes <= (double)tree->most_bytes)
    return (int64_t)count;
  mf_cgns_fail(tree, node, "the file is damaged: it has no room for %.0f values", count);
  return 0;
}

// `types` lists those that will do.
static contents read_contents(mf_cgns_tree *tree, const mf_cgns_node *node, const char *types) {
  contents read = {"", 0, NULL};
  if (!node || tree->status != MF_OK ||
      !succeeds(tree, node, cgio_get_data_type(tree->file, node->id, read.type)) ||
      strcmp(read.type, "MT") == 0)
    return read;
  if (strlen(read.type) != 2 || !strstr(types, read.type) || !isupper((unsigned char)*read.type))
    mf_cgns_fail(tree, node, "the file is damaged: the data's type is not %s", types);
  const int64_t count = count_values(tree, node, read.type[1] - '0');
  read.bytes = mf_cgns_allocate(tree, count + 1, sizeof(int64_t));
  if (!read.bytes || count == 0)
    return read;
#if CGNS_VERSION < 4100
  const int code = cgio_read_all_data(tree->file, node->id, read.bytes);
#else
  const int code = cgio_read_all_data_type(tree->file, node->id, read.type, read.bytes);
#endif
  read.count = succeeds(tree, node, code) ? count : 0;
  return read;
}

// Values of four bytes are widened where they lie, from the last to the first.
mf_cgns_integers mf_cgns_read_integers(mf_cgns_tree *tree, const mf_cgns_node *node) {
  const contents read = read_contents(tree, node, "I4 or I8");
  int64_t *values = (int64_t *)read.bytes;
  for (int64_t i = values && read.type[1] == '4' ? read.count : 0; i-- > 0;) {
    int32_t narrow;
    memcpy(&narrow, read.bytes + i * sizeof narrow, sizeof narrow);
    values[i] = narrow;
  }
  return (mf_cgns_integers){read.count, values};
}

mf_cgns_reals mf_cgns_read_reals(mf_cgns_tree *tree, const mf_cgns_node *node) {
  const contents read = read_contents(tree, node, "R4 or R8");
  double *values = (double *)read.bytes;
  for (int64_t i = values && read.type[1] == '4' ? read.count : 0; i-- > 0;) {
    float narrow;
    memcpy(&narrow, read.bytes + i * sizeof narrow, sizeof narrow);
    values[i] = narrow;
  }
  return (mf_cgns_reals){read.count, values, read.type[1] == '4'};
}

const char *mf_cgns_read_text(mf_cgns_tree *tree, const mf_cgns_node *node) {
  const contents read = read_contents(tree, node, "C1");
  if (!read.bytes || read.count == 0)
    return "";
  for (size_t length = strlen(read.bytes); length > 0 && read.bytes[length - 1] == ' ';)
    read.bytes[--length] = '\0';
  return read.bytes;
}
