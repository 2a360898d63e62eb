// After the number of blocks and a line "block IDIM JDIM KDIM" for each, a line gives one patch:
//
//     type  block face  start end  start end   [the same six for a patch that it meets]  [flag]
//
// Faces 1 to 6 are kmin, kmax, imin, imax, jmin and jmax, and the two ranges follow the face's own
// index in the cycle i, j, k. Where KDIM is 1, faces 1 to 4 are imin, imax, jmin and jmax, and the
// first range runs along the face.
#include "io/mesh/neutral_map.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "components/mesh/join.h"
#include "components/mesh/structured.h"
#include "io/mesh/notes.h"
#include "io/mesh/scanner.h"

// A block as the map sees it, which for a 2-D grid may be with two planes.
typedef struct {
  mf_global sizes[3];
  int axes[3]; // the grid's direction for each of the map's, or -1 for that across the planes
} mapped_block;

typedef struct {
  mf_pool pool;
  mf_scanner scanner;
  mf_grid *grid;
  mapped_block *blocks;
  int connection_count;
} map_file;

// Passes over comments, and the backslashes with which some lines end.
static bool find_content(mf_scanner *scanner) {
  for (;;) {
    scanner->at += strspn(scanner->at, " \t\r\n\\");
    if (*scanner->at != '#' && *scanner->at != '!')
      return scanner->at < scanner->end && !scanner->failed;
    mf_scanner_line(scanner, (char[1]){0}, 1);
  }
}

static bool at_number(const mf_scanner *scanner) {
  return isdigit((unsigned char)scanner->at[strspn(scanner->at, " \t")]);
}

// Leaves out the map's direction `across`, or none if that is -1.
static bool fits(mapped_block *mapped, const mf_structured_block *block, int across) {
  int axes[3], next = 0;
  const int dimension = mf_structured_axes(block, axes);
  bool same = across < 0 || (dimension == 2 && mapped->sizes[across] <= 2);
  for (int k = 0; k < 3 && same; k++) {
    mapped->axes[k] = across < 0 ? k : k == across ? -1 : axes[next++];
    same = k == across || mapped->sizes[k] == block->sizes[mapped->axes[k]];
  }
  return same;
}

static void read_block(map_file *file, int b) {
  mf_scanner *scanner = &file->scanner;
  mapped_block *mapped = &file->blocks[b];
  const mf_structured_block *block = &file->grid->structured[b];
  find_content(scanner);
  if (mf_scanner_int(scanner) != b + 1)
    mf_scanner_fail(scanner, "the sizes of block %d should follow", b + 1);
  for (int k = 0; k < 3; k++)
    mapped->sizes[k] = k < 2 || at_number(scanner) ? mf_scanner_int(scanner) : 1;
  for (int across = 0; across < 4; across++)
    if (fits(mapped, block, across < 3 ? across : -1))
      return;
  mf_scanner_fail(scanner,
                  "block %d has %" PRId64 " x %" PRId64 " x %" PRId64 " points here, and %" PRId64
                  " x %" PRId64 " x %" PRId64 " in the grid",
                  b + 1, mapped->sizes[0], mapped->sizes[1], mapped->sizes[2], block->sizes[0],
                  block->sizes[1], block->sizes[2]);
}

static void read_blocks(map_file *file) {
  mf_scanner *scanner = &file->scanner;
  find_content(scanner);
  const int64_t count = mf_scanner_int(scanner);
  if (count != file->grid->structured_count)
    mf_scanner_fail(scanner, "there are %" PRId64 " blocks here, and %d in the grid", count,
                    file->grid->structured_count);
  for (int b = 0; b < count && !scanner->failed; b++)
    read_block(file, b);
}

// In quotes, or up to a space.
static void take_type(mf_scanner *scanner, char type[128]) {
  const char quote = *scanner->at == '\'' || *scanner->at == '"' ? *scanner->at : '\0';
  const char *start = scanner->at + (quote != '\0');
  int length = (int)strcspn(start, quote ? (char[]){quote, '\n', '\0'} : " \t\r\n");
  if (length == 0 || (quote && start[length] != quote))
    mf_scanner_fail_on_word(scanner, "the type of a patch");
  else
    scanner->at = start + length + (quote != '\0');
  while (length > 0 && start[length - 1] == ' ')
    length--;
  snprintf(type, 128, "%.*s", length, start);
}

typedef struct {
  int64_t block, face, ends[2][2];
} patch;

static patch take_patch(map_file *file) {
  mf_scanner *scanner = &file->scanner;
  patch taken;
  taken.block = mf_scanner_int(scanner);
  taken.face = mf_scanner_int(scanner);
  for (int i = 0; i < 4; i++)
    taken.ends[i / 2][i % 2] = mf_scanner_int(scanner);
  if (taken.block < 1 || taken.block > file->grid->structured_count)
    mf_scanner_fail(scanner, "there is no block %" PRId64, taken.block);
  else if (taken.face < 1 || taken.face > 6)
    mf_scanner_fail(scanner, "there is no face %" PRId64 ": they count from 1 to 6", taken.face);
  return taken;
}

static void add_patch(map_file *file, patch given, mf_join_role role, const char *name) {
  if (file->scanner.failed)
    return;
  const mapped_block *mapped = &file->blocks[given.block - 1];
  const int pair = (int)(given.face - 1) / 2;
  const bool planar = mapped->sizes[2] == 1;
  const int normal = planar ? pair : (pair + 2) % 3;
  const int along[2] = {planar && pair < 2 ? 1 - pair : (normal + 1) % 3,
                        planar && pair < 2 ? 2 : (normal + 2) % 3};
  if (mapped->axes[normal] < 0)
    return;
  mf_index_range range = {0};
  const int k = mapped->axes[normal];
  range.lower[k] = range.upper[k] = given.face % 2 ? 0 : mapped->sizes[normal] - 1;
  for (int i = 0; i < 2; i++)
    if (mapped->axes[along[i]] >= 0) {
      range.lower[mapped->axes[along[i]]] = given.ends[i][0] - 1;
      range.upper[mapped->axes[along[i]]] = given.ends[i][1] - 1;
    }
  mf_grid *grid = file->grid;
  if (!mf_structured_add_patch(grid, &grid->structured[given.block - 1], range,
                               mf_join_add_set(grid, role, name)))
    mf_scanner_fail(&file->scanner,
                    "the ranges are empty or leave face %" PRId64 " of block %" PRId64
                    ", where %c runs to %" PRId64 " and %c to %" PRId64,
                    given.face, given.block, "ijk"[along[0]], mapped -> sizes[along[0]],
                    "ijk"[along[1]], mapped -> sizes[along[1]]);
}

static bool is_one_to_one(const char *type) {
  return strcasecmp(type, "one-to-one") == 0 || strcasecmp(type, "one_to_one") == 0;
}

// Some writers fill the columns of the second patch with zeros.
static bool at_second_patch(const mf_scanner *scanner) {
  return at_number(scanner) && scanner->at[strspn(scanner->at, " \t")] != '0';
}

static void read_patch(map_file *file) {
  mf_scanner *scanner = &file->scanner;
  char type[128], name[160];
  take_type(scanner, type);
  const patch first = take_patch(file);
  if (is_one_to_one(type) || at_second_patch(scanner)) {
    const patch both[2] = {first, take_patch(file)};
    file->connection_count++;
    for (int i = 0; i < 2; i++) {
      snprintf(name, sizeof name, "%s_%d%c", type, file->connection_count, "ab"[i]);
      add_patch(file, both[i], MF_JOIN_CONNECTION, name);
    }
  } else {
    add_patch(file, first, MF_JOIN_BOUNDARY, type);
  }
  mf_scanner_line(scanner, (char[1]){0}, 1);
}

static mf_status read_map(map_file *file, const char *path, mf_error *error) {
  MF_TRY(mf_scanner_load(&file->scanner, path, &file->pool, error));
  file->blocks = MF_ALLOCATE(&file->pool, mapped_block, file->grid->structured_count);
  if (!file->blocks)
    return mf_error_no_memory(error, "the map file");
  file->scanner.by_line = true;
  read_blocks(file);
  while (find_content(&file->scanner))
    read_patch(file);
  return file->scanner.failed ? MF_BAD_INPUT : MF_OK;
}

// The grid's name without .gz, with .nmf in place of its ending or after it.
static bool find_map(const char *grid_path, char path[PATH_MAX]) {
  int lengths[2] = {0, (int)strlen(grid_path)};
  if (lengths[1] > 3 && strcasecmp(grid_path + lengths[1] - 3, ".gz") == 0)
    lengths[1] -= 3;
  for (int i = 0; i < lengths[1]; i++)
    lengths[0] = grid_path[i] == '.' ? i : grid_path[i] == '/' ? 0 : lengths[0];
  static const char *const endings[] = {".nmf", ".NMF", ".nmf.gz"};
  struct stat about;
  for (int i = lengths[0] == 0; i < 2; i++)
    for (size_t e = 0; e < sizeof endings / sizeof *endings; e++) {
      snprintf(path, PATH_MAX, "%.*s%s", lengths[i], grid_path, endings[e]);
      if (stat(path, &about) == 0 && S_ISREG(about.st_mode))
        return true;
    }
  return false;
}

mf_status mf_neutral_map_read(const char *grid_path, mf_grid *grid, mf_mesh_notes *notes,
                              mf_error *error) {
  char path[PATH_MAX];
  if (!find_map(grid_path, path)) {
    mf_mesh_note(notes, "there is no .nmf file of the same name beside the grid: all faces that "
                        "coincide are joined, and the others are named after their blocks");
    return MF_OK;
  }
  map_file file = {.grid = grid};
  const mf_status status = read_map(&file, path, error);
  mf_pool_clear(&file.pool);
  if (status != MF_OK)
    return mf_error_set(error, status, "its map file %s: %s", path, error->text);
  return MF_OK;
}
