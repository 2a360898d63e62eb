// Makes one curved cell of every 2, 3 or 4 cells along each edge of a structured grid.
#ifndef MF_MESH_COARSEN_H
#define MF_MESH_COARSEN_H

#include "components/mesh/grid.h"

enum { MF_LEAST_COARSENING = 2, MF_MOST_COARSENING = 4 };

// The sharpest corner of a side set that lies within a coarse cell, which rounds it off.
typedef struct {
  double angle; // in radians; 0 if there is none
  double position[3];
} mf_lost_corner;

// A bit for each factor that fits: it divides the cells of each block, and the side sets and the
// joints between blocks end at the corners of coarse cells. A direction with one cell keeps it.
unsigned mf_grid_coarsenings(const mf_grid *grid);

// A coarse cell has the id of its first fine one. The refusal of a factor tells those that fit.
mf_status mf_grid_coarsen(mf_grid *grid, int factor, mf_lost_corner *lost, mf_error *error);

#endif
