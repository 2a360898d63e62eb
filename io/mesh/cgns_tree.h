// The nodes of a CGNS file, through the library's cgio layer: unlike the layer above, it reads a
// file of any version. After the first fault every call returns nothing, so a loop only has to
// watch `status`.
#ifndef MF_IO_MESH_CGNS_TREE_H
#define MF_IO_MESH_CGNS_TREE_H

#include <stdint.h>

#include "components/base/pool.h"
#include "components/base/status.h"

typedef struct mf_cgns_node {
  const struct mf_cgns_node *parent;
  double id;
  char name[33], label[33];
  int child_count; // -1 until the children are listed
  struct mf_cgns_node *children;
} mf_cgns_node;

typedef struct {
  mf_pool nodes;
  mf_pool values; // all that the calls below have read; the caller may clear it
  int file;
  int64_t most_bytes; // that one node can be believed to hold
  mf_cgns_node root;
  mf_status status;
  mf_error *error;
} mf_cgns_tree;

// There is nothing to close after a failure.
mf_status mf_cgns_open(mf_cgns_tree *tree, const char *path, mf_error *error);
void mf_cgns_close(mf_cgns_tree *tree);

// Words a fault of the input after the node's path, unless there has been one.
void mf_cgns_fail(mf_cgns_tree *tree, const mf_cgns_node *node, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Zeroed, in the pool of values. Null after a fault, which a lack of memory is.
void *mf_cgns_allocate(mf_cgns_tree *tree, int64_t count, size_t size);

// The child with this name, or null. `parent` may be null, here and below.
mf_cgns_node *mf_cgns_child(mf_cgns_tree *tree, mf_cgns_node *parent, const char *name);

// The next child with this label after `previous`, which is null for the first.
mf_cgns_node *mf_cgns_next(mf_cgns_tree *tree, mf_cgns_node *parent, const char *label,
                           mf_cgns_node *previous);

typedef struct {
  int64_t count;
  const int64_t *at;
} mf_cgns_integers;

typedef struct {
  int64_t count;
  const double *at;
  bool single; // in the file
} mf_cgns_reals;

// A null node has no values, and its text is empty.
mf_cgns_integers mf_cgns_read_integers(mf_cgns_tree *tree, const mf_cgns_node *node);
mf_cgns_reals mf_cgns_read_reals(mf_cgns_tree *tree, const mf_cgns_node *node);
const char *mf_cgns_read_text(mf_cgns_tree *tree, const mf_cgns_node *node);

#endif
