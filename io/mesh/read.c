#include "io/mesh/read.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "components/mesh/coarsen.h"
#include "components/mesh/contact.h"
#include "components/mesh/flatten.h"
#include "io/mesh/cgns.h"
#include "io/mesh/compression.h"
#include "io/mesh/exodus.h"
#include "io/mesh/formats.h"
#include "io/mesh/gmsh.h"
#include "io/mesh/notes.h"
#include "io/mesh/plot3d.h"
#include "io/mesh/su2.h"

typedef mf_status reader(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error);

static mf_status read_exodus(const char *path, mf_grid *grid, mf_mesh_notes *notes,
                             mf_error *error) {
  return mf_exodus_read(&(mf_pieces){.count = 1, .paths = &path}, grid, notes, error);
}

static const struct {
  reader *read;
  bool by_library; // which opens the file itself, and cannot unpack it
} readers[] = {[MF_NETCDF] = {read_exodus, true},
               [MF_CGNS] = {mf_cgns_read, true},
               [MF_GMSH] = {mf_gmsh_read, false},
               [MF_SU2] = {mf_su2_read, false},
               [MF_PLOT3D] = {mf_plot3d_read, false}};

static mf_status read_pieces(const mf_pieces *pieces, mf_grid *grid, mf_mesh_notes *notes,
                             mf_error *error) {
  if (pieces->count > 1)
    return mf_exodus_read(pieces, grid, notes, error);
  const char *path = pieces->paths[0];
  mf_file_format format;
  MF_TRY(mf_file_format_of(path, &format, error));
  if (!readers[format].by_library || !mf_file_is_gzip(path))
    return readers[format].read(path, grid, notes, error);
  char copy[PATH_MAX];
  MF_TRY(mf_file_unpack(path, copy, error));
  const mf_status status = readers[format].read(copy, grid, notes, error);
  unlink(copy);
  return status;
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

static void note_curving(const mf_mesh *mesh, const char *key, mf_curve_report report,
                         mf_mesh_notes *notes) {
  if (report.was_curved && report.inverted_count == 0)
    mf_mesh_note(
        notes,
        "mesh.curve changes nothing: the mesh is curved already, and no element is inverted");
  else if (report.was_curved)
    mf_mesh_note(notes,
                 "mesh.%s has eased %" PRId64 " elements that were inverted; the boundary %s", key,
                 report.inverted_count,
                 report.eased_count > 0 ? "may be flatter beside some of them" : "is unchanged");
  else if (mesh->curve_count == 0)
    mf_mesh_note(notes, "mesh.curve changes nothing: the boundary is flat between its sharp edges");
  else
    mf_mesh_note(notes, "mesh.curve has curved %" PRId64 " boundary faces and %" PRId64 " elements",
                 report.curved_faces, mesh->curve_count);
  if (!report.was_curved && report.eased_count > 0)
    mf_mesh_note(notes,
                 "the curvature is eased at %" PRId64 " elements that it would invert, or nearly",
                 report.eased_count);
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
                 "%g), let no flow through. If it should pass, %smerge the nodes in the mesher (in "
                 "Gmsh: Coherence, or BooleanFragments)",
                 subject, contact.face_count, x[0], x[1], x[2],
                 contact.mismatched ? "make the two sides match point to point, and " : "");
  return MF_OK;
}

static mf_status coarsen(mf_grid *grid, int factor, mf_mesh_notes *notes, mf_error *error) {
  const mf_global fine_count = grid->cell_count;
  mf_lost_corner lost;
  MF_TRY(mf_grid_coarsen(grid, factor, &lost, error));
  mf_mesh_note(notes, "%" PRId64 " cells become %" PRId64 " elements of order %d", fine_count,
               grid->cell_count, factor);
  if (lost.angle > 0)
    mf_mesh_note(
        notes,
        "the boundary has a corner of %.0f degrees at (%g, %g, %g) within a coarse element, "
        "which rounds it off; another `coarsen` may keep it",
        lost.angle * 180 / M_PI, lost.position[0], lost.position[1], lost.position[2]);
  return MF_OK;
}

static void note_offers(const mf_grid *grid, mf_mesh_notes *notes) {
  notes->structured = grid->structured_count > 0;
  notes->one_cell_thick = mf_grid_dimension(grid) == 3 && mf_grid_thin_axis(grid) >= 0;
  notes->coarsenings = mf_grid_coarsenings(grid);
}

// What the options ask for before the cells are split.
static mf_status reshape(mf_grid *grid, const mf_mesh_options *options, mf_mesh_notes *notes,
                         mf_error *error) {
  const int dimension = mf_grid_dimension(grid);
  if (options->dimension == 3 && dimension == 2)
    return mf_error_set(error, MF_BAD_INPUT, "`dimension: 3` needs a mesh with volume elements");
  if (options->dimension == 2 && dimension > 0) {
    const int axis = mf_grid_thin_axis(grid);
    MF_TRY(mf_grid_flatten(grid, error));
    if (dimension == 3 || axis != 2)
      mf_mesh_note_plane(notes, axis);
  }
  return options->coarsen > 1 ? coarsen(grid, options->coarsen, notes, error) : MF_OK;
}

mf_status mf_mesh_read(const char *path, const mf_mesh_options *options, mf_mesh **mesh,
                       mf_mesh_notes *notes, mf_error *error) {
  mf_grid grid = {0};
  mf_build_report report = {0};
  *mesh = NULL;
  if (notes)
    notes->text[0] = '\0';
  mf_status status = mf_grid_read(path, &grid, notes, error);
  if (status == MF_OK && options)
    status = mf_name_file(reshape(&grid, options, notes, error), path, error);
  if (status == MF_OK)
    status = mf_name_file(mf_mesh_build(&grid, options, mesh, &report, error), path, error);
  if (status == MF_OK && notes)
    note_offers(&grid, notes);
  mf_grid_clear(&grid);
  if (status == MF_OK && notes) {
    note_report(*mesh, report, notes);
    if (options && (options->curve || report.curve.inverted_count > 0))
      note_curving(*mesh, options->curve ? "curve" : "coarsen", report.curve, notes);
    status = note_contact(*mesh, notes, error);
  }
  if (status != MF_OK) {
    mf_mesh_destroy(*mesh);
    *mesh = NULL;
  }
  return status;
}
