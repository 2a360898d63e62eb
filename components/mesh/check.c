#include <float.h>
#include <inttypes.h>

#include "components/mesh/assembly.h"
#include "components/mesh/vector.h"

// Products of three coordinates and their squares must stay finite.
static const double largest_coordinate = 1e40;

static mf_status check_indices(const mf_grid *grid, const mf_grid_cell *cell, mf_error *error) {
  if (cell->order == 0 && !mf_shape_supports(cell->shape, cell->node_count))
    return mf_error_set(error, MF_BAD_INPUT,
                        "element %" PRId64 " is a %s of %d nodes, which is not supported", cell->id,
                        mf_shape_topology(cell->shape)->name, cell->node_count);
  for (int i = 0; i < cell->node_count; i++) {
    const mf_global node = grid->connectivity[cell->first + i];
    if (node < 0 || node >= grid->node_count)
      return mf_error_set(error, MF_BAD_INPUT,
                          "element %" PRId64 " has a node index out of range: the mesh has %" PRId64
                          " nodes",
                          cell->id, grid->node_count);
  }
  return MF_OK;
}

static mf_status check_coordinates(const mf_assembly *assembly, const mf_grid_cell *cell,
                                   mf_error *error) {
  for (int i = 0; i < cell->node_count; i++) {
    const double *x = assembly->positions[assembly->grid->connectivity[cell->first + i]];
    if (!(mf_norm3(x) < largest_coordinate))
      return mf_error_set(error, MF_BAD_INPUT,
                          "element %" PRId64 " has a node at (%g, %g, %g): a coordinate is %s",
                          cell->id, x[0], x[1], x[2],
                          isnan(mf_norm3(x)) ? "not a number (NaN)" : "infinite or far too large");
  }
  return MF_OK;
}

static mf_status check_plane(const mf_assembly *assembly, const mf_grid_cell *cell,
                             const double origin[3], mf_error *error) {
  const mf_global *nodes = assembly->grid->connectivity + cell->first;
  const double precision = fmax(assembly->grid->precision, DBL_EPSILON);
  const double size = mf_distance3(assembly->positions[nodes[0]], assembly->positions[nodes[2]]);
  for (int i = 0; i < cell->node_count; i++) {
    const double *x = assembly->positions[nodes[i]];
    if (fabs(x[2] - origin[2]) > 1e-6 * size + 8 * precision * (mf_norm3(x) + mf_norm3(origin)))
      return mf_error_set(
          error, MF_BAD_INPUT,
          "the mesh has no volume elements, and element %" PRId64
          " leaves the plane z = %g for z = %g: a 2-D mesh must lie in a plane of "
          "constant z, and a 3-D one needs its volume meshed (in Gmsh, also in a Physical Volume)",
          cell->id, origin[2], x[2]);
  }
  return MF_OK;
}

mf_status mf_assembly_check_grid(const mf_assembly *assembly, mf_error *error) {
  const mf_grid *grid = assembly->grid;
  const double *origin = NULL;
  for (mf_global c = 0; c < grid->cell_count; c++) {
    const mf_grid_cell *cell = &grid->cells[c];
    MF_TRY(check_indices(grid, cell, error));
    if (!assembly->chosen[cell->block])
      continue;
    MF_TRY(check_coordinates(assembly, cell, error));
    origin = origin ? origin : assembly->positions[grid->connectivity[cell->first]];
    if (assembly->dimension == 2)
      MF_TRY(check_plane(assembly, cell, origin, error));
  }
  return origin ? MF_OK : mf_error_set(error, MF_BAD_INPUT, "the chosen blocks have no elements");
}

static const char *fault_of(const mf_mesh *mesh, mf_outcome outcome, bool only_straight) {
  const char *flat = mesh->dimension == 3 ? "is flat: it has no volume" : "is flat: it has no area";
  for (mf_global e = outcome.first; e < outcome.first + outcome.count; e++) {
    const mf_simplex simplex = mf_mesh_simplex(mesh, e);
    const mf_soundness soundness =
        only_straight && simplex.offsets ? MF_SOUND : mf_simplex_check(&simplex);
    if (soundness == MF_FLAT)
      return outcome.count == 1 ? flat : "is flat, wholly or at a corner";
    if (soundness == MF_INVERTED && !simplex.offsets)
      return "is inverted in part, or so distorted that a simplex cut from it is; smooth or refine "
             "the mesh there";
    if (soundness == MF_INVERTED)
      return "is curved so far that it is inverted in part: its Jacobian is not positive "
             "everywhere; let the mesher optimise the high-order nodes, or set mesh.curve: true in "
             "the deck to ease it";
  }
  return outcome.count == 0 ? flat : NULL;
}

mf_status mf_assembly_check_elements(const mf_assembly *assembly, const mf_mesh *mesh,
                                     bool only_straight, mf_error *error) {
  const mf_grid *grid = assembly->grid;
  mf_global faulty = 0;
  for (mf_global c = 0; c < grid->cell_count; c++) {
    const mf_grid_cell *cell = &grid->cells[c];
    const char *fault =
        assembly->chosen[cell->block] ? fault_of(mesh, assembly->outcomes[c], only_straight) : NULL;
    if (!fault || faulty++ > 0)
      continue;
    const double *x = assembly->positions[grid->connectivity[cell->first]];
    mf_error_set(error, MF_BAD_INPUT,
                 "element %" PRId64 " (a %s of block %" PRId64 " at (%g, %g, %g)) %s", cell->id,
                 mf_shape_topology(cell->shape)->name, grid->blocks.items[cell->block].id, x[0],
                 x[1], x[2], fault);
  }
  if (faulty > 1)
    mf_error_set(error, MF_BAD_INPUT, "%s (%" PRId64 " elements in all are flat or inverted)",
                 error->text, faulty);
  return faulty ? MF_BAD_INPUT : MF_OK;
}
