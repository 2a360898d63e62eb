// Disjoint sets of indices (union-find). parents[i] is an earlier member of i's group, or i itself.
#ifndef MF_MESH_GROUPS_H
#define MF_MESH_GROUPS_H

static inline void mf_groups_start(int *parents, int count) {
  for (int i = 0; i < count; i++)
    parents[i] = i;
}

static inline int mf_groups_first(int *parents, int member) {
  while (parents[member] != member) {
    parents[member] = parents[parents[member]];
    member = parents[member];
  }
  return member;
}

static inline void mf_groups_unite(int *parents, int a, int b) {
  a = mf_groups_first(parents, a);
  b = mf_groups_first(parents, b);
  parents[a > b ? a : b] = a > b ? b : a;
}

#endif
