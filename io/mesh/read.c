#include "io/mesh/read.h"

#include <inttypes.h>
#include <stdio.h>

#include "components/mesh/contact.h"
#include "io/mesh/exodus.h"
#include "io/mesh/gmsh.h"
#include "io/mesh/notes.h"
#include "io/mesh/su2.h"

static mf_status read_pieces(const mf_pieces *pieces, mf_grid *grid, mf_mesh_notes *notes,
                             mf_error *error) {
  mf_file_format format = MF_NETCDF;
  if (pieces->count == 1)
    MF_TRY(mf_file_format_of(pieces->paths[0], &format, error));
  if (format == MF_NETCDF)
    return mf_exodus_read(pieces, grid, notes, error);
  if (format == MF_GMSH)
    return mf_gmsh_read(pieces->paths[0], grid, notes, error);
  if (format == MF_SU2)
    return mf_su2_read(pieces->paths[0], grid, notes, error);
  return mf_error_set(error, MF_BAD_INPUT,
                      "is not a mesh in a known format; the formats are Exodus II, SU2, and Gmsh's "
                      "2.2 and 4.1");
}

mf_status mf_grid_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error) {
  mf_pieces pieces = {0};
  mf_status status = mf_pieces_find(path, &pieces, error);
  if (status == MF_OK)
    status = read_pieces(&pieces, grid, notes, error);
  mf_pool_clear(&pieces.pool);
  return mf_name_file(status, path, error);
}

static void note_report(const mf_mesh *mesh, mf_build_report report, mf_mesh_notes *notes) {
  if (report.split_cells > 0)
    mf_mesh_note(notes, "%" PRId64 " elements are split into %s", report.split_cells,
                 mesh->dimension == 3 ? "tetrahedra" : "triangles");
  if (report.turned_cells > 0)
    mf_mesh_note(notes, "%" PRId64 " left-handed elements are turned round", report.turned_cells);
  if (report.stray_facets > 0)
    mf_mesh_note(notes, "%" PRId64 " entries of side sets lie on no %d-D element and are left out",
                 report.stray_facets, mesh->dimension);
}

static mf_status note_contact(const mf_mesh *mesh, mf_mesh_notes *notes, mf_error *error) {
  mf_contact contact;
  MF_TRY(mf_mesh_find_contact(mesh, &contact, error));
  char subject[64] = "the mesh touches itself";
  if (contact.region_count > 1)
    snprintf(subject, sizeof subject, "the mesh is in %d parts that touch", contact.region_count);
  const double *x = contact.position;
  if (contact.face_count > 0)
    mf_mesh_note(notes,
                 "%s without sharing nodes: %" PRId64 " coincident boundary faces, as at (%g, %g, "
                 "%g), let no flow through. If it should pass, merge the nodes in the mesher (in "
                 "Gmsh: Coherence, or BooleanFragments)",
                 subject, contact.face_count, x[0], x[1], x[2]);
  return MF_OK;
}

mf_status mf_mesh_read(const char *path, const mf_mesh_options *options, mf_mesh **mesh,
                       mf_mesh_notes *notes, mf_error *error) {
  mf_grid grid = {0};
  mf_build_report report = {0};
  *mesh = NULL;
  if (notes)
    notes->text[0] = '\0';
  mf_status status = mf_grid_read(path, &grid, notes, error);
  if (status == MF_OK)
    status = mf_name_file(mf_mesh_build(&grid, options, mesh, &report, error), path, error);
  mf_grid_clear(&grid);
  if (status == MF_OK && notes) {
    note_report(*mesh, report, notes);
    status = note_contact(*mesh, notes, error);
  }
  if (status != MF_OK) {
    mf_mesh_destroy(*mesh);
    *mesh = NULL;
  }
  return status;
}
