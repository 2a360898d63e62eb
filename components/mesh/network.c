// Conjugate gradients, preconditioned by the spanning forest of the stiffest links. The points of a
// layer that is thin in one direction form chains, for which that is the exact inverse.
#include "components/mesh/network.h"

#include <stdlib.h>

#include "components/base/pool.h"
#include "components/mesh/groups.h"
#include "components/mesh/vector.h"

// This keeps the work in proportion to the mesh. What is left by then is smooth, and inverts
// nothing.
enum { max_iterations = 100 };

typedef struct {
  int parent; // while the forest is taken apart: the XOR of the neighbours that are left
  int degree;
  double stiffness; // of the link to the parent
  double pivot;
  double search[3], work[3];
} tree_point;

typedef struct {
  mf_network_point *points;
  mf_network_link *links;
  mf_global link_count, count;
  mf_global *order; // [count]: the points that feel a force, children before their parents
  tree_point *tree; // [point]
} network;

static int by_ends(const void *left, const void *right) {
  const int *a = ((const mf_network_link *)left)->ends;
  const int *b = ((const mf_network_link *)right)->ends;
  const int end = a[0] == b[0];
  return (a[end] > b[end]) - (a[end] < b[end]);
}

static int stiffest_first(const void *left, const void *right) {
  const double a = ((const mf_network_link *)left)->stiffness;
  const double b = ((const mf_network_link *)right)->stiffness;
  return a != b ? (a < b) - (a > b) : by_ends(left, right);
}

// Drops the links of parts that no force reaches. Sets loaded[point].
static void keep_loaded_parts(network *net, mf_global point_count, int *parents, bool *loaded) {
  mf_groups_start(parents, point_count);
  for (mf_global i = 0; i < net->link_count; i++)
    mf_groups_unite(parents, net->links[i].ends[0], net->links[i].ends[1]);
  for (mf_global p = 0; p < point_count; p++)
    loaded[mf_groups_first(parents, p)] |= !mf_is_zero3(net->points[p].force);
  for (mf_global p = 0; p < point_count; p++)
    loaded[p] = loaded[mf_groups_first(parents, p)];
  mf_global count = 0;
  for (mf_global i = 0; i < net->link_count; i++) {
    const mf_network_link link = net->links[i];
    const int lower = link.ends[1] < link.ends[0];
    if (loaded[link.ends[0]])
      net->links[count++] =
          (mf_network_link){{link.ends[lower], link.ends[!lower]}, link.stiffness};
  }
  net->link_count = count;
}

static void merge_and_sort_links(network *net) {
  if (net->link_count == 0)
    return;
  qsort(net->links, net->link_count, sizeof *net->links, by_ends);
  mf_global count = 1;
  for (mf_global i = 1; i < net->link_count; i++)
    if (by_ends(&net->links[i], &net->links[count - 1]) == 0)
      net->links[count - 1].stiffness += net->links[i].stiffness;
    else
      net->links[count++] = net->links[i];
  net->link_count = count;
  qsort(net->links, count, sizeof *net->links, stiffest_first);
}

// Kruskal's algorithm. Then leaves are taken off one by one, which gives each point its parent.
static void grow_forest(network *net, mf_global point_count, int *parents, const bool *loaded) {
  tree_point *tree = net->tree;
  mf_groups_start(parents, point_count);
  for (const mf_network_link *link = net->links; link < net->links + net->link_count; link++) {
    if (mf_groups_first(parents, link->ends[0]) == mf_groups_first(parents, link->ends[1]))
      continue;
    mf_groups_unite(parents, link->ends[0], link->ends[1]);
    for (int end = 0; end < 2; end++) {
      tree[link->ends[end]].parent ^= link->ends[1 - end];
      tree[link->ends[end]].degree++;
    }
  }
  for (mf_global first = 0; first < point_count; first++)
    for (mf_global p = first; loaded[p] && tree[p].degree >= 0 && tree[p].degree <= 1;) {
      net->order[net->count++] = p;
      if (tree[p].degree == 0)
        tree[p].parent = p;
      tree[p].degree = -1;
      const mf_global child = p;
      p = tree[p].parent;
      if (p != child) {
        tree[p].parent ^= child;
        tree[p].degree--;
      }
    }
}

// The other links count as ties to the ground. Springs in series are summed without a difference
// of large numbers.
static void factor(network *net) {
  tree_point *tree = net->tree;
  for (const mf_network_link *link = net->links; link < net->links + net->link_count; link++)
    for (int end = 0; end < 2; end++) {
      const mf_global own = link->ends[end], other = link->ends[1 - end];
      if (tree[own].parent == other)
        tree[own].stiffness = link->stiffness;
      else if (tree[other].parent != own)
        tree[own].pivot += link->stiffness;
    }
  for (mf_global i = 0; i < net->count; i++) {
    tree_point *point = &tree[net->order[i]];
    const double ground = point->pivot + net->points[net->order[i]].ground;
    point->pivot = ground + point->stiffness;
    tree[point->parent].pivot += ground * point->stiffness / point->pivot;
  }
}

// From the forces to `work`. Returns their product, or 0 if all of `work` is within tolerance.
static double precondition(network *net) {
  tree_point *tree = net->tree;
  for (mf_global i = 0; i < net->count; i++)
    mf_copy3(tree[net->order[i]].work, net->points[net->order[i]].force);
  for (mf_global i = 0; i < net->count; i++) {
    tree_point *point = &tree[net->order[i]];
    mf_add3(tree[point->parent].work, point->stiffness / point->pivot, point->work);
  }
  double product = 0;
  bool settled = true;
  for (mf_global i = net->count; i-- > 0;) {
    tree_point *point = &tree[net->order[i]];
    mf_add3(point->work, point->stiffness, tree[point->parent].work);
    mf_scale3(point->work, 1 / point->pivot);
    product += mf_dot3(point->work, net->points[net->order[i]].force);
    settled &= mf_norm3(point->work) <= net->points[net->order[i]].tolerance;
  }
  return settled ? 0 : product;
}

// From `search` to `work`. Returns their product.
static double multiply(network *net) {
  double energy = 0;
  for (mf_global i = 0; i < net->count; i++) {
    tree_point *point = &net->tree[net->order[i]];
    mf_copy3(point->work, point->search);
    mf_scale3(point->work, net->points[net->order[i]].ground);
    energy += mf_dot3(point->work, point->search);
  }
  for (const mf_network_link *link = net->links; link < net->links + net->link_count; link++) {
    tree_point *a = &net->tree[link->ends[0]], *b = &net->tree[link->ends[1]];
    double stretch[3];
    mf_subtract3(a->search, b->search, stretch);
    mf_add3(a->work, link->stiffness, stretch);
    mf_add3(b->work, -link->stiffness, stretch);
    energy += link->stiffness * mf_dot3(stretch, stretch);
  }
  return energy;
}

static void iterate(network *net) {
  double last = INFINITY;
  for (int iteration = 0; iteration < max_iterations; iteration++) {
    const double product = precondition(net);
    if (!(product > 0))
      return;
    for (mf_global i = 0; i < net->count; i++) {
      tree_point *point = &net->tree[net->order[i]];
      mf_scale3(point->search, product / last);
      mf_add3(point->search, 1, point->work);
    }
    const double step = product / multiply(net);
    for (mf_global i = 0; i < net->count; i++) {
      const mf_global p = net->order[i];
      mf_add3(net->points[p].displacement, step, net->tree[p].search);
      mf_add3(net->points[p].force, -step, net->tree[p].work);
    }
    last = product;
  }
}

mf_status mf_network_solve(mf_network_point *points, mf_global point_count, mf_network_link *links,
                           mf_global link_count, mf_error *error) {
  mf_pool pool = {0};
  network net = {.points = points,
                 .links = links,
                 .link_count = link_count,
                 .order = MF_ALLOCATE(&pool, mf_global, point_count),
                 .tree = MF_ALLOCATE(&pool, tree_point, point_count)};
  int *parents = MF_ALLOCATE(&pool, int, point_count);
  bool *loaded = MF_ALLOCATE(&pool, bool, point_count);
  const bool fits = !pool.failed;
  if (fits) {
    keep_loaded_parts(&net, point_count, parents, loaded);
    merge_and_sort_links(&net);
    grow_forest(&net, point_count, parents, loaded);
    factor(&net);
    iterate(&net);
  }
  mf_pool_clear(&pool);
  return fits ? MF_OK : mf_error_no_memory(error, "the curved layers");
}
