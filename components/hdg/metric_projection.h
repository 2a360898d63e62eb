// Keeps uniform flow on elements whose geometry is of a higher order than the rule can integrate.
//
// Uniform flow has no residual if the rule integrates the cofactors C of the map's Jacobian exactly
// against the gradient of each test function, and C n against the function on the sides. C has
// the degree (d - 1)(order - 1). Where that is too high, its L2 projection on each sub-element or
// facet takes its place: that has the same integrals, and a degree at which the rule finds them.
#ifndef MF_HDG_METRIC_PROJECTION_H
#define MF_HDG_METRIC_PROJECTION_H

#include "components/hdg/macro.h"

// From values at the points of a finer rule to their projection at those of the equations' rule.
typedef struct {
  mf_quadrature fine; // empty if there is no need for it
  int count;          // of the equations' points
  double *weights;    // [fine point][count]
} mf_point_projection;

typedef struct {
  mf_point_projection volume, facet;
} mf_metric_projection;

// For the elements of this mesh at this degree. Of no use if the pool fails.
mf_metric_projection mf_metric_projection_create(mf_pool *pool, const mf_mesh *mesh, int degree);

// Changes the frames of a curved macro-element.
void mf_metric_projection_apply(const mf_metric_projection *projection, const mf_mesh *mesh,
                                mf_macro *macro);

#endif
