// What the mesh tests in C share.
#ifndef MF_TESTS_MESH_CHECKS_H
#define MF_TESTS_MESH_CHECKS_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "components/mesh/geometry.h"
#include "tests/unit/mesh/invariants.h"
#include "tests/unit/mesh/lattices.h"

// Unlike cmocka's own, this tells the compiler and the analyser that it does not return.
#define REQUIRE(condition, ...)                                                                    \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      fail_msg(__VA_ARGS__);                                                                       \
      __builtin_trap();                                                                            \
    }                                                                                              \
  } while (0)

static inline void assert_near(double value, double expected, double tolerance) {
  REQUIRE(fabs(value - expected) <= tolerance, "%.17g is not %.17g", value, expected);
}

static inline void assert_mentions(const mf_error *error, const char *words) {
  REQUIRE(strstr(error->text, words), "\"%s\" is not in: %s", words, error->text);
}

static inline void assert_sound(const mf_mesh *mesh) {
  const char *broken = broken_invariant(mesh);
  REQUIRE(!broken, "%s", broken);
}

// Clears the grid.
static inline mf_mesh *build(mf_grid grid, const mf_mesh_options *options) {
  mf_mesh *mesh;
  mf_error error;
  const mf_status status = mf_mesh_build(&grid, options, &mesh, NULL, &error);
  mf_grid_clear(&grid);
  REQUIRE(status == MF_OK, "%s", error.text);
  assert_sound(mesh);
  return mesh;
}

static inline double volume_of(const mf_mesh *mesh) {
  double volume = 0;
  for (mf_global e = 0; e < mesh->element_count; e++)
    volume += mf_mesh_element_volume(mesh, e);
  return volume;
}

static inline double area_of(const mf_mesh *mesh, const mf_side_set *set) {
  double area = 0;
  for (mf_global i = 0; i < set->count; i++)
    area += mf_mesh_side_area(mesh, set->sides[i]);
  return area;
}

#endif
