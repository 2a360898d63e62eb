#include "components/mesh/springs.h"

#include <stdlib.h>

#include "components/mesh/vector.h"

// A link is strained if its ends' offsets differ by this part of its height. A face that turns by
// the usual feature angle gives a well shaped element a little less.
static const double most_strain = 0.3;
// Across a very thin element even a small error of the offsets tilts the wall. There a link may
// only be strained a few times as much as the short edge's own curvature explains.
static const double very_thin = 1e-3, least_strain = 0.01, own_strains = 4;
// A displacement fades over about this part of an element's length.
static const double reach = 0.5;
// These are parts of the least height at a point: the error of its displacement, and the
// displacement that is not worth a curved element.
static const double tolerance = 1e-3, negligible = 2e-2;

void mf_springs_hold(mf_springs *springs, int order, const mf_global *vertices, int count) {
  mf_powers powers[MF_MAX_CONTROL_POINTS];
  for (int i = mf_bernstein_list(2, order, powers); i-- > 0;)
    if (powers[i].at[count] == 0 && mf_powers_support(powers[i]) > 1)
      springs->failed |=
          !mf_table_insert(&springs->held, mf_control_point(vertices, powers[i]), "");
}

// Makes room for one more item. If that fails the array stays as it is.
static void *reserve(mf_springs *springs, void *array, mf_global count, mf_global *room,
                     size_t size) {
  if (count < *room)
    return array;
  const mf_global wanted = count + count / 2 + 64;
  void *larger = realloc(array, wanted * size);
  springs->failed |= !larger;
  *room = larger ? wanted : *room;
  return larger ? larger : array;
}

// Its index among the loose points, or -1.
static int enter_point(mf_springs *springs, const mf_control_net *net, int i) {
  if (mf_powers_support(net->powers[i]) == 1 || mf_table_find(&springs->held, net->points[i]))
    return -1;
  const mf_global count = (mf_global)springs->loose.count;
  springs->points =
      reserve(springs, springs->points, count, &springs->point_room, sizeof *springs->points);
  const void *entry = springs->failed ? NULL : mf_table_insert(&springs->loose, net->points[i], "");
  springs->failed |= !entry;
  if (!entry)
    return -1;
  const int index = (int)mf_table_index(&springs->loose, entry);
  if (index == count)
    springs->points[index] = (mf_network_point){.tolerance = INFINITY};
  springs->points[index].ground += net->volume / pow(reach * net->size, 2);
  return index;
}

static void add_spring(mf_springs *springs, const int ends[2], double stiffness,
                       const double stretch[3], double height) {
  for (int end = 0; end < 2; end++) {
    if (ends[end] < 0)
      continue;
    mf_network_point *point = &springs->points[ends[end]];
    mf_add3(point->force, end ? -stiffness : stiffness, stretch);
    point->ground += ends[1 - end] < 0 ? stiffness : 0;
    point->tolerance = fmin(point->tolerance, tolerance * height);
  }
  if (ends[0] < 0 || ends[1] < 0)
    return;
  springs->links = reserve(springs, springs->links, springs->link_count, &springs->link_room,
                           sizeof *springs->links);
  if (!springs->failed)
    springs->links[springs->link_count++] = (mf_network_link){{ends[0], ends[1]}, stiffness};
}

static double strain_allowed_across(const mf_control_net *net, const double (*offsets)[3]) {
  double own = 0;
  for (const mf_control_link *link = net->links; link < net->links + net->link_count; link++)
    for (int end = 0; link->length < very_thin * net->size && end < 2; end++)
      if (mf_powers_support(net->powers[link->ends[end]]) == 1)
        own = fmax(own, mf_norm3(offsets[link->ends[1 - end]]) / link->length);
  return fmin(most_strain, least_strain + own_strains * own);
}

void mf_springs_add(mf_springs *springs, const mf_control_net *net, bool may_pull) {
  enum { unknown = -2 };
  double offsets[MF_MAX_CONTROL_POINTS][3] = {{0}};
  int indices[MF_MAX_CONTROL_POINTS];
  for (int i = 0; i < net->point_count; i++) {
    indices[i] = unknown;
    if (may_pull && mf_powers_support(net->powers[i]) > 1)
      mf_offsets_get(springs->offsets, net->points[i], offsets[i]);
  }
  const double across = strain_allowed_across(net, (const double(*)[3])offsets);
  for (const mf_control_link *link = net->links; link < net->links + net->link_count; link++) {
    double stretch[3];
    mf_subtract3(offsets[link->ends[1]], offsets[link->ends[0]], stretch);
    const double allowed = link->length < very_thin * net->size ? across : most_strain;
    const bool strained = mf_norm3(stretch) > allowed * link->height;
    if (!strained && !link->is_short)
      continue;
    int ends[2];
    for (int end = 0; end < 2; end++) {
      const int i = link->ends[end];
      ends[end] = indices[i] = indices[i] == unknown ? enter_point(springs, net, i) : indices[i];
    }
    mf_scale3(stretch, strained);
    add_spring(springs, ends, net->volume / (link->length * link->length), stretch, link->height);
  }
}

static void displace(const mf_springs *springs) {
  for (size_t i = 0; i < springs->loose.count; i++) {
    const mf_network_point *point = &springs->points[i];
    if (!(mf_norm3(point->displacement) > negligible / tolerance * point->tolerance))
      continue;
    double offset[3];
    mf_offsets_get(springs->offsets, mf_table_key(&springs->loose, i), offset);
    mf_add3(offset, 1, point->displacement);
    mf_offsets_set(springs->offsets, mf_table_key(&springs->loose, i), offset);
  }
}

mf_status mf_springs_release(mf_springs *springs, mf_error *error) {
  const mf_status status = springs->failed
                               ? mf_error_no_memory(error, "the curved layers")
                               : mf_network_solve(springs->points, (mf_global)springs->loose.count,
                                                  springs->links, springs->link_count, error);
  free(springs->links);
  if (status == MF_OK)
    displace(springs);
  free(springs->points);
  mf_table_clear(&springs->held);
  mf_table_clear(&springs->loose);
  return status;
}
