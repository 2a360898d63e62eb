// A mesh as its author made it: cells of any shape and order, with the author's ids. Readers fill
// one, and mf_mesh_build makes simplices of it.
#ifndef MF_MESH_GRID_H
#define MF_MESH_GRID_H

#include "components/mesh/mesh.h"
#include "components/mesh/shape.h"

// What a block or a set is known by.
typedef mf_block mf_label;

typedef struct {
  int count;
  mf_label *items;
} mf_labels;

typedef struct {
  int64_t id; // the user's own
  int block;  // into grid->blocks
  mf_shape shape;
  int node_count;
  int order;       // of its lattice, whose nodes follow its corners; 0 if it has none
  mf_global first; // into grid->connectivity; set by mf_grid_add_cell
} mf_grid_cell;

// An entry of a side set. It is given by nodes because many files tie it to no cell.
typedef struct {
  int set;              // into grid->side_sets
  mf_global cell;       // the one that it is a side of, or -1 for whichever has it
  mf_global corners[4]; // in any order; padded with -1
} mf_grid_facet;

// An entry of a node set.
typedef struct {
  int set; // into grid->node_sets
  mf_global node;
} mf_grid_member;

// A structured block. Its cells follow each other in the grid, with i running fastest.
typedef struct {
  mf_global sizes[3]; // points along i, j and k; in 2-D one of them is 1
  mf_global first_cell;
  mf_global *nodes; // [k][j][i], in the grid's pool
} mf_structured_block;

// Starts as {0}, and grows by the functions below. All cells have the same dimension.
typedef struct {
  mf_pool pool;     // holds the names
  bool failed;      // memory ran out, and something was not added
  double precision; // relative, of the coordinates as they were stored; 0 for that of a double
  mf_global node_count, cell_count, connectivity_count, facet_count, member_count;
  double (*nodes)[3];
  mf_grid_cell *cells;
  mf_global *connectivity;
  mf_grid_facet *facets;
  mf_grid_member *members;
  mf_labels blocks, side_sets, node_sets;
  int structured_count; // 0, or one for each block, in their order
  mf_structured_block *structured;
} mf_grid;

void mf_grid_add_node(mf_grid *grid, const double position[3]);
// nodes[cell.node_count], from 0, in the order of shape.h.
void mf_grid_add_cell(mf_grid *grid, mf_grid_cell cell, const mf_global *nodes);
// A curved cell through the nodes of a lattice of `cell.order`, 2 to 4, as mf_shape_lattice lists
// them: for a quadrilateral or a hexahedron that is nodes[k][j][i]. Sets the cell's node_count.
void mf_grid_add_lattice_cell(mf_grid *grid, mf_grid_cell cell, const mf_global *nodes);
void mf_grid_add_facet(mf_grid *grid, mf_grid_facet facet);
void mf_grid_add_member(mf_grid *grid, mf_grid_member member);
void mf_grid_add_structured(mf_grid *grid, mf_structured_block block);
// Adds a label to one of the grid's three lists, and returns its index.
int mf_grid_add_label(mf_grid *grid, mf_labels *labels, int64_t id, const char *name);
// The index of the label with this id. It is added if it is new.
int mf_grid_label(mf_grid *grid, mf_labels *labels, int64_t id, const char *name);

void mf_grid_clear(mf_grid *grid);

// Empties the grid of cells, and returns a view of it as it was. The caller frees that one's cells
// and connectivity.
mf_grid mf_grid_take_cells(mf_grid *grid);

// That of the cells; 0 if there are none.
int mf_grid_dimension(const mf_grid *grid);

// A side of a cell as a facet of set 0.
mf_grid_facet mf_grid_side(const mf_grid *grid, mf_global cell, int side);

// Fills sides[facet_count] with the cell (as `element`) and the side that each facet is, or with
// element -1. Only blocks that are `chosen` count; null chooses all.
mf_status mf_grid_match_facets(const mf_grid *grid, const bool *chosen, mf_mesh_side *sides,
                               mf_error *error);

// The sides that only one of the cells from `first_cell` on has, as facets of set 0 in the pool.
mf_status mf_grid_find_outer_sides(const mf_grid *grid, mf_global first_cell, mf_pool *pool,
                                   mf_grid_facet **sides, mf_global *count, mf_error *error);

#endif
