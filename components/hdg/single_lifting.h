// The lifting of straight macro-elements in single precision. It is the largest product in the
// trace operator, where it meets an inverse that is no more accurate.
#ifndef MF_HDG_SINGLE_LIFTING_H
#define MF_HDG_SINGLE_LIFTING_H

#include "components/hdg/macro.h"

// A register holds a group of twice as many nodes as a pack. The table is [group][node][direction]
// and then [group][node of a side][side]: side 1 + a lifts along direction a only, and side 0 along
// all alike. Sides with fewer nodes than the finest are padded with zeros.
enum { MF_WIDE_LANES = 2 * MF_LANES };
typedef float mf_wide_pack __attribute__((vector_size(sizeof(mf_pack))));

static inline int mf_single_lifting_groups(const mf_reference *reference) {
  return (reference->node_count + MF_WIDE_LANES - 1) / MF_WIDE_LANES;
}

static inline int mf_single_lifting_finest(const mf_reference *reference) {
  return mf_reference_extend(reference, (mf_extent){0}).face_nodes;
}

// From the lifting of the reference simplex. Null if the pool fails.
const float *mf_single_lifting_create(mf_pool *pool, const mf_reference *reference,
                                      const mf_pack *lifting);

#endif
