// A reference macro-element with the traces around it. A trace may be finer than the element.
#ifndef MF_ELEMENT_REFERENCE_H
#define MF_ELEMENT_REFERENCE_H

#include "components/element/patch.h"

enum {
  MF_MAX_TRACE_NODES = 4 * MF_MAX_FACE_NODES,
  MF_MAX_NODE_PACKS = MF_PACKS(MF_MAX_NODES),
  MF_MAX_TRACE_PACKS = MF_PACKS(MF_MAX_TRACE_NODES),
};

typedef struct {
  int dimension, degree, subdivisions, variables;
  int side_subdivisions[4]; // each a multiple of the element's
} mf_kind;

// A sub-element of a trace, with the functions of the trace and of the element that live on it.
typedef struct {
  mf_stencil trace, element;
} mf_facet;

typedef struct {
  const mf_patch *patch; // the trace, in the order of the side's own corners
  int first;             // its first node among all the trace nodes around the element
  mf_facet *facets;      // [patch->sub_count]
  int *orders[6];        // by mf_corner_rotation: the face's number for each of the side's nodes
} mf_reference_side;

typedef struct {
  mf_kind kind;
  const mf_patch *patch;
  int node_count, trace_count, side_count;
  mf_reference_side sides[4];
  int *offsets; // mf_entry_offset of 0, 1, 2, ...: as many as there are nodes of either kind
} mf_reference;

// Null if the pool fails.
const mf_reference *mf_reference_create(mf_pool *pool, mf_kind kind);

// Counts that size the work arrays for a reference element, or for several.
typedef struct {
  int nodes, traces, face_nodes;
  int points;      // of a sub-element or a facet, with the padding
  int pairs;       // of functions that meet in a sub-element, summed over them
  int facet_pairs; // and on a facet
} mf_extent;

// The larger, in each count, of `extent` and that of the reference element.
mf_extent mf_reference_extend(const mf_reference *reference, mf_extent extent);

// Numbers the ways in which corner i of a side can be corner corners[i] of its face. 0 is the same.
int mf_corner_rotation(int dimension, const int corners[3]);

// Barycentric coordinates in the element, from those on a side.
void mf_side_point(int side, const double on_side[4], double point[4]);

#endif
