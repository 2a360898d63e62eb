#include "io/mesh/zones.h"

#include <inttypes.h>
#include <math.h>

#include "components/mesh/flatten.h"
#include "components/mesh/join.h"
#include "components/mesh/structured.h"
#include "components/mesh/vector.h"
#include "io/mesh/notes.h"

mf_status mf_zones_add_structured(mf_grid *grid, const char *name, const mf_global sizes[3],
                                  mf_global first_node, int64_t last_id, mf_error *error) {
  const int dimension = (sizes[0] > 1) + (sizes[1] > 1) + (sizes[2] > 1);
  if (dimension < 2 || (grid->cell_count > 0 && dimension != mf_grid_dimension(grid)))
    return mf_error_set(error, MF_BAD_INPUT,
                        "%s has %" PRId64 " x %" PRId64 " x %" PRId64 " points, %s", name, sizes[0],
                        sizes[1], sizes[2],
                        dimension < 2 ? "which make no cells"
                                      : "and so another dimension than the blocks before it");
  const int label = mf_grid_add_label(grid, &grid->blocks, grid->blocks.count + 1, name);
  mf_structured_add(grid, sizes, first_node, label, last_id);
  return grid->failed ? mf_error_no_memory(error, "the mesh") : MF_OK;
}

// The search for neighbours needs numbers that can be put in order.
static mf_status check_coordinates(const mf_grid *grid, mf_error *error) {
  for (mf_global n = 0; n < grid->node_count; n++) {
    const double *x = grid->nodes[n];
    if (!isfinite(mf_norm3(x)))
      return mf_error_set(error, MF_BAD_INPUT,
                          "point %" PRId64 " of the file lies at (%g, %g, %g): a coordinate is %s",
                          n + 1, x[0], x[1], x[2],
                          isnan(mf_norm3(x)) ? "not a number (NaN)" : "infinite or far too large");
  }
  return MF_OK;
}

static void note_join(mf_join_report report, mf_mesh_notes *notes) {
  if (report.joined_pairs > 0)
    mf_mesh_note(notes, "%" PRId64 " faces that coincide are joined in pairs",
                 2 * report.joined_pairs);
  if (report.open_faces > 0)
    mf_mesh_note(notes,
                 "%" PRId64 " faces of the file's connections coincide with no other face, and "
                 "become side sets such as \"%s\". If they are periodic, pair them in the deck; "
                 "blocks that do not meet point to point cannot be joined",
                 report.open_faces, report.open_set);
  if (report.lost_faces > 0)
    mf_mesh_note(
        notes, "%" PRId64 " faces have both a boundary condition and a connection, and are joined",
        report.lost_faces);
  if (report.stray_facets > 0)
    mf_mesh_note(notes, "%" PRId64 " entries of side sets lie on no element and are left out",
                 report.stray_facets);
}

static bool is_all_structured(const mf_grid *grid) {
  mf_global count = 0;
  for (int b = 0; b < grid->structured_count; b++) {
    const mf_index_range cells = mf_structured_cells(&grid->structured[b]);
    count += (cells.upper[0] + 1) * (cells.upper[1] + 1) * (cells.upper[2] + 1);
  }
  return count == grid->cell_count;
}

mf_status mf_zones_join(mf_grid *grid, bool undeclared, mf_mesh_notes *notes, mf_error *error) {
  MF_TRY(check_coordinates(grid, error));
  mf_join_add_block_faces(grid);
  mf_join_report report;
  MF_TRY(mf_grid_join(grid, undeclared, &report, error));
  note_join(report, notes);
  if (!is_all_structured(grid))
    grid->structured_count = 0;
  const int axis = mf_grid_dimension(grid) == 2 ? mf_grid_thin_axis(grid) : -1;
  if (axis != 0 && axis != 1)
    return MF_OK;
  mf_mesh_note_plane(notes, axis);
  return mf_grid_flatten(grid, error);
}
