#include "io/mesh/convert.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/mesh/compression.h"
#include "io/mesh/exodus_write.h"
#include "io/mesh/formats.h"
#include "io/mesh/notes.h"
#include "io/mesh/pieces.h"
#include "io/mesh/second_order.h"

static bool is_part_of(const char *input, const struct stat *file) {
  mf_pieces pieces = {0};
  mf_error unused;
  bool same = false;
  mf_pieces_find(input, &pieces, &unused);
  for (int i = 0; i < pieces.count && pieces.paths[i]; i++) {
    struct stat piece;
    same |= stat(pieces.paths[i], &piece) == 0 && piece.st_dev == file->st_dev &&
            piece.st_ino == file->st_ino;
  }
  mf_pool_clear(&pieces.pool);
  return same;
}

static mf_status check_output(const char *input, const char *output, mf_error *error) {
  static const char *const others[] = {".msh", ".cgns", ".su2", ".xyz", ".p3d", ".gz"};
  const char *extension = strrchr(output, '.');
  struct stat about;
  const bool exists = stat(output, &about) == 0;
  if (exists && is_part_of(input, &about))
    return mf_error_set(error, MF_BAD_INPUT, "is the input; give the output another name");
  for (size_t i = 0; extension && i < sizeof others / sizeof *others; i++)
    if (strcasecmp(extension, others[i]) == 0)
      return mf_error_set(error, MF_BAD_INPUT, "only Exodus II is written; name the output *.exo");
  if (!exists || (S_ISREG(about.st_mode) && about.st_size == 0))
    return MF_OK;
  mf_file_format format;
  if (mf_file_format_of(output, &format, error) == MF_OK && format == MF_NETCDF &&
      !mf_file_is_gzip(output))
    return MF_OK;
  return mf_error_set(error, MF_BAD_INPUT,
                      "exists and is no Exodus file; remove it or give the output another name");
}

// Writes beside the output, and renames only what is whole and on the disk.
static mf_status write_whole(const mf_grid *grid, const char *output, mf_mesh_notes *notes,
                             mf_error *error) {
  char partial[PATH_MAX + 32];
  snprintf(partial, sizeof partial, "%s.partial-%ld", output, (long)getpid());
  const int file = open(partial, O_WRONLY | O_CREAT | O_EXCL, 0666);
  if (file < 0)
    return mf_error_set(error, errno == ENOSPC ? MF_SYSTEM_ERROR : MF_BAD_INPUT,
                        "cannot be created: %s", strerror(errno));
  mf_status status = mf_exodus_write(grid, partial, notes, error);
  if (status == MF_OK && (fsync(file) != 0 || rename(partial, output) != 0))
    status = mf_error_set(error, MF_SYSTEM_ERROR, "cannot be written: %s", strerror(errno));
  close(file);
  if (status != MF_OK)
    unlink(partial);
  return status;
}

static mf_status convert(const char *input, const char *output, mf_grid *grid, mf_mesh_notes *notes,
                         mf_error *error) {
  MF_TRY(mf_name_file(check_output(input, output, error), output, error));
  MF_TRY(mf_grid_read(input, grid, notes, error));
  mf_mesh *mesh;
  mf_build_report report;
  MF_TRY(mf_name_file(mf_mesh_build(grid, NULL, &mesh, &report, error), input, error));
  if (mesh->order > 2)
    mf_mesh_note(notes,
                 "Exodus has no elements of order %d, so they are written at order 2; solve on the "
                 "input to keep its accuracy",
                 mesh->order);
  mf_mesh_destroy(mesh);
  MF_TRY(mf_grid_reduce_to_second_order(grid, error));
  if (report.stray_facets > 0)
    mf_mesh_note(notes, "%" PRId64 " entries of side sets lie on no element and are left out",
                 report.stray_facets);
  return mf_name_file(write_whole(grid, output, notes, error), output, error);
}

mf_status mf_mesh_convert(const char *input, const char *output, mf_mesh_notes *notes,
                          mf_error *error) {
  mf_grid grid = {0};
  if (notes)
    notes->text[0] = '\0';
  const mf_status status = convert(input, output, &grid, notes, error);
  mf_grid_clear(&grid);
  return status;
}
