// A Plot3D file does not say which of its variants it is. It holds perhaps the number of blocks,
// then two or three sizes for each, then block by block all x, all y, perhaps all z, and perhaps an
// integer for each point (IBLANK). The variant is the one whose sizes account for the whole file.
#include "io/mesh/plot3d.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#include "components/mesh/structured.h"
#include "io/mesh/neutral_map.h"
#include "io/mesh/plot3d_numbers.h"
#include "io/mesh/zones.h"

typedef struct {
  mf_plot3d_numbers sizes, points; // where they start
  int64_t block_count;             // 0 if the file does not start in this way
  int coordinate_count;
  bool blanked;
  bool has_line; // some block has no cells
  double point_count;
  double needed, found; // after the sizes: numbers in text, and bytes otherwise
} variant;

static void take_sizes(mf_plot3d_numbers *numbers, int count, mf_global sizes[3]) {
  for (int k = 0; k < 3; k++)
    sizes[k] = k < count ? mf_plot3d_integer(numbers) : 1;
}

// `total` counts the whole file, as `found` does the rest.
static variant read_header(mf_plot3d_numbers numbers, double total, bool counted,
                           int coordinate_count) {
  mf_error unused, *error = numbers.scanner.error;
  numbers.scanner.error = &unused;
  const int64_t count = counted ? mf_plot3d_integer(&numbers) : 1;
  variant form = {.sizes = numbers, .coordinate_count = coordinate_count};
  bool sound = count >= 1 && count <= MF_MAX_ZONES;
  for (int64_t b = 0; sound && b < count; b++) {
    mf_global sizes[3];
    take_sizes(&numbers, coordinate_count, sizes);
    sound = sizes[0] > 0 && sizes[1] > 0 && sizes[2] > 0 && !numbers.scanner.failed;
    form.has_line |= (sizes[0] > 1) + (sizes[1] > 1) + (sizes[2] > 1) < 2;
    form.point_count += (double)sizes[0] * (double)sizes[1] * (double)sizes[2];
  }
  form.block_count = sound && form.point_count >= 4 ? count : 0;
  form.points = numbers;
  form.sizes.scanner.error = form.points.scanner.error = error;
  form.found = total - (numbers.scanner.raw ? 4 : 1) * (counted + (double)count * coordinate_count);
  return form;
}

// Tries the precisions and IBLANK. If nothing fits, the plainest that needs more than there is
// stays.
static bool fit_points(variant *form) {
  const bool raw = form->points.scanner.raw;
  variant longer = {0};
  for (int bytes = raw ? 4 : 8; bytes <= 8; bytes += 4)
    for (int blanked = 0; blanked < 2; blanked++) {
      form->points.real_bytes = bytes;
      form->blanked = blanked;
      form->needed = form->point_count * (raw ? form->coordinate_count * bytes + 4 * blanked
                                              : form->coordinate_count + blanked);
      if (form->needed == form->found)
        return true;
      if (!blanked && longer.needed < form->found)
        longer = *form;
    }
  *form = longer;
  return false;
}

// Higher for a header that is more likely to be the file's. Coordinates that are taken for sizes
// make a header end within a line, or ask for far more than there is.
static double plausibility(const variant *form) {
  const bool whole_lines = !form->points.scanner.raw && mf_plot3d_at_line_end(&form->points);
  return 1000 * whole_lines - fabs(log((form->needed + 1) / (form->found + 1)));
}

static mf_status refuse_length(const variant *form, mf_fortran_records records, mf_error *error) {
  if (records == MF_BROKEN_RECORDS)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the file is cut short or damaged: it starts as Fortran's unformatted "
                        "records, as of Plot3D, and they break off");
  if (form->block_count == 0)
    return mf_error_set(error, MF_BAD_INPUT,
                        "is not a mesh in a known format, or is a damaged Plot3D grid: it starts "
                        "with numbers, but not with the sizes of 1 to %d blocks",
                        MF_MAX_ZONES);
  return mf_error_set(error, MF_BAD_INPUT,
                      "the file is %s, or is no Plot3D grid: its sizes announce %.0f points in "
                      "%" PRId64 " block%s, which take %.0f %s, and %.0f follow",
                      form->found < form->needed ? "cut short" : "damaged", form->point_count,
                      form->block_count, form->block_count == 1 ? "" : "s", form->needed,
                      form->points.scanner.raw ? "bytes" : "numbers", form->found);
}

static mf_status find_variant(mf_plot3d_numbers numbers, double total, variant *form,
                              mf_error *error) {
  const mf_fortran_records records =
      numbers.scanner.raw ? mf_plot3d_strip_records(&numbers) : MF_NO_RECORDS;
  total = numbers.scanner.raw ? (double)(numbers.scanner.end - numbers.scanner.at) : total;
  const int byte_orders = numbers.scanner.raw && records != MF_WHOLE_RECORDS ? 2 : 1;
  variant nearest = {0};
  *form = nearest;
  for (int order = 0; order < byte_orders; order++, numbers.scanner.big_endian = true)
    for (int counted = 1; counted >= 0; counted--)
      for (int coordinate_count = 3; coordinate_count >= 2; coordinate_count--) {
        variant tried = read_header(numbers, total, counted, coordinate_count);
        if (tried.block_count == 0 || (tried.has_line && records == MF_BROKEN_RECORDS))
          continue;
        variant *best = fit_points(&tried) ? form : &nearest;
        if (best->block_count == 0 || plausibility(&tried) > plausibility(best))
          *best = tried;
      }
  return form->block_count > 0 ? MF_OK : refuse_length(&nearest, records, error);
}

static mf_status read_points(variant *form, int block, mf_global count, mf_grid *grid,
                             mf_error *error) {
  mf_scanner *scanner = &form->points.scanner;
  const mf_global first = grid->node_count;
  for (mf_global n = 0; n < count; n++)
    mf_grid_add_node(grid, (double[3]){0});
  if (grid->failed)
    return mf_error_no_memory(error, "the mesh");
  for (int k = 0; k < form->coordinate_count; k++)
    for (mf_global n = 0; n < count && !scanner->failed; n++)
      grid->nodes[first + n][k] = mf_plot3d_real(&form->points);
  mf_global holes = 0;
  for (mf_global n = 0; form->blanked && n < count && !scanner->failed; n++)
    holes += scanner->raw ? mf_scanner_int(scanner) == 0 : mf_plot3d_real(&form->points) == 0;
  if (scanner->failed)
    return MF_BAD_INPUT;
  if (holes > 0)
    return mf_error_set(error, MF_BAD_INPUT,
                        "block %d has %" PRId64 " blanked points (IBLANK is 0): overset grids are "
                        "not supported, and blocks must meet point to point",
                        block, holes);
  return MF_OK;
}

static mf_status read_blocks(variant *form, mf_grid *grid, mf_error *error) {
  form->points.scanner.digits = 0;
  for (int b = 1; b <= form->block_count; b++) {
    mf_global sizes[3];
    char name[32];
    take_sizes(&form->sizes, form->coordinate_count, sizes);
    snprintf(name, sizeof name, "block%d", b);
    const mf_global first = grid->node_count;
    MF_TRY(read_points(form, b, sizes[0] * sizes[1] * sizes[2], grid, error));
    MF_TRY(mf_zones_add_structured(grid, name, sizes, first, grid->cell_count, error));
  }
  const mf_scanner *scanner = &form->points.scanner;
  grid->precision = !scanner->raw                  ? mf_scanner_precision(scanner)
                    : form->points.real_bytes == 4 ? FLT_EPSILON
                                                   : 0;
  return MF_OK;
}

static bool is_binary(const mf_scanner *scanner) {
  return scanner->end - scanner->at >= 4 && (!scanner->at[0] || !scanner->at[3]);
}

static mf_status read_grid(const char *path, mf_pool *pool, mf_grid *grid, mf_error *error) {
  // Points in a row differ, but for those on an axis, so repeat counts cannot save more than this.
  enum { most_points_in_a_word = 4 };
  mf_plot3d_numbers numbers = {0};
  MF_TRY(mf_scanner_load(&numbers.scanner, path, pool, error));
  numbers.scanner.raw = numbers.scanner.binary = is_binary(&numbers.scanner);
  double total = 0;
  int64_t words = 0;
  if (!numbers.scanner.raw)
    mf_plot3d_count(&numbers, &total, &words);
  variant form;
  MF_TRY(find_variant(numbers, total, &form, error));
  if (!numbers.scanner.raw && form.point_count > most_points_in_a_word * (double)words)
    return mf_error_set(error, MF_BAD_INPUT,
                        "the file is damaged: it has no room for %.0f different points",
                        form.point_count);
  return read_blocks(&form, grid, error);
}

mf_status mf_plot3d_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error) {
  mf_pool pool = {0};
  const mf_status status = read_grid(path, &pool, grid, error);
  mf_pool_clear(&pool);
  MF_TRY(status);
  MF_TRY(mf_neutral_map_read(path, grid, notes, error));
  return mf_zones_join(grid, true, notes, error);
}
