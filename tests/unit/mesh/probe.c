// Lets the tests in Python call the mesh readers without the solver.
//   mesh_probe info|text|points FILE [OPTION]...
//   mesh_probe convert IN OUT
// The options are block=NAME, periodic=A,B, dimension=N, coarsen=N and curve.
// Notes and errors go to standard error. The exit status is 2 for bad input.
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "components/mesh/bernstein.h"
#include "components/mesh/geometry.h"
#include "components/mesh/periodic.h"
#include "components/mesh/sets.h"
#include "components/mesh/vector.h"
#include "io/mesh/convert.h"
#include "io/mesh/info.h"
#include "tests/unit/mesh/invariants.h"

enum { max_words = 16 };

static mf_status join_pairs(mf_mesh *mesh, const mf_mesh_options *options, mf_error *error) {
  for (int pair = 0; pair < options->periodic_pair_count; pair++) {
    const mf_side_set *first, *second;
    MF_TRY(mf_mesh_find_side_set(mesh, options->periodic[2 * pair], &first, error));
    MF_TRY(mf_mesh_find_side_set(mesh, options->periodic[2 * pair + 1], &second, error));
    MF_TRY(mf_mesh_join_periodic(mesh, first, second, error));
  }
  return MF_OK;
}

// A line for each of some points on each face of the side sets: the id, the position, the normal.
static void print_points(const mf_mesh *mesh) {
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  const int count = mf_bernstein_list(2, 4, powers);
  for (const mf_side_set *set = mesh->side_sets; set < mesh->side_sets + mesh->side_set_count;
       set++)
    for (const mf_mesh_side *side = set->sides; side < set->sides + set->count; side++)
      for (int i = 0; i < count; i++) {
        double point[4] = {0}, n[3];
        for (int b = 0; b < 3; b++)
          point[b + (b >= side->side)] = powers[i].at[b] / 4.0;
        const mf_map map = mf_mesh_map(mesh, side->element, point);
        mf_map_normal(&map, mesh->dimension, side->side, n);
        mf_normalize3(n);
        if (powers[i].at[mesh->dimension] == 0)
          printf("%" PRId64 " %.17g %.17g %.17g %.17g %.17g %.17g\n", set->id, map.position[0],
                 map.position[1], map.position[2], n[0], n[1], n[2]);
      }
}

static mf_status describe(int count, char **words, mf_mesh_notes *notes, mf_error *error) {
  const char *blocks[max_words], *periodic[2 * max_words];
  const mf_curve_options curve = {.feature_angle = MF_DEFAULT_FEATURE_ANGLE};
  mf_mesh_options options = {.blocks = blocks, .periodic = periodic};
  for (int i = 3; i < count; i++) {
    char *comma = strchr(words[i], ',');
    if (comma) {
      *comma = '\0';
      periodic[2 * options.periodic_pair_count] = words[i] + strlen("periodic=");
      periodic[2 * options.periodic_pair_count++ + 1] = comma + 1;
    } else if (strcmp(words[i], "curve") == 0) {
      options.curve = &curve;
    } else if (strncmp(words[i], "dimension=", strlen("dimension=")) == 0) {
      options.dimension = words[i][strlen("dimension=")] - '0';
    } else if (strncmp(words[i], "coarsen=", strlen("coarsen=")) == 0) {
      options.coarsen = words[i][strlen("coarsen=")] - '0';
    } else {
      blocks[options.block_count++] = words[i] + strlen("block=");
    }
  }
  mf_mesh *mesh;
  MF_TRY(mf_mesh_read(words[2], &options, &mesh, notes, error));
  mf_status status = join_pairs(mesh, &options, error);
  const char *broken = status == MF_OK ? broken_invariant(mesh) : NULL;
  if (broken)
    status = mf_error_set(error, MF_FAILED, "%s", broken);
  if (status == MF_OK) {
    if (strcmp(words[1], "points") == 0)
      print_points(mesh);
    else
      (strcmp(words[1], "text") == 0 ? mf_mesh_print_info : mf_mesh_print_json)(mesh, stdout);
    fprintf(stderr, "fingerprint %" PRIx64 "\n", mf_mesh_fingerprint(mesh));
  }
  mf_mesh_destroy(mesh);
  return status;
}

int main(int count, char **words) {
  if (count < 3 || count > max_words)
    return 1;
  mf_error error;
  mf_mesh_notes notes;
  const mf_status status = strcmp(words[1], "convert") == 0 && count == 4
                               ? mf_mesh_convert(words[2], words[3], &notes, &error)
                               : describe(count, words, &notes, &error);
  fputs(notes.text, stderr);
  if (status != MF_OK)
    fprintf(stderr, "%s\n", error.text);
  return status == MF_OK ? 0 : status == MF_BAD_INPUT ? 2 : 1;
}
