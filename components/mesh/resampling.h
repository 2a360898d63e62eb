// From the points of a structured patch to the lattice of one curved cell through them.
//
// A cell's nodes are evenly spaced in its own coordinates. Taking a stretched grid's points as the
// nodes would fold the cell: a parabola turns back once its middle node passes a quarter of the
// way. So each grid line is interpolated at parameters that follow its spacing, and the nodes slide
// along that curve. An edge passes through the grid's points: exactly while the stretching is
// mild or the order is 2, and otherwise to the accuracy of a parabola.
#ifndef MF_MESH_RESAMPLING_H
#define MF_MESH_RESAMPLING_H

// Replaces points[k][j][i], with order + 1 in each of `dimension` directions. What becomes of an
// edge or a side depends on its own points alone, so that neighbours agree.
void mf_resample_patch(int dimension, int order, double (*points)[3]);

// The angle in radians by which a line of three points turns at the second.
double mf_turning_angle(const double a[3], const double b[3], const double c[3]);

#endif
