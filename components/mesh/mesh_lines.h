// Lines of long edges on a patch, as those along the span of a wing. A fitted surface must miss
// them a little, which over their length is more than the narrow faces between them are curved.
#ifndef MF_MESH_MESH_LINES_H
#define MF_MESH_MESH_LINES_H

#include "components/mesh/skin.h"

// The unit tangent of the straightest such line through a fan, or failing that of one that ends in
// it. False if its faces are not long, or no line turns by less than `feature_angle`.
bool mf_skin_find_line(const mf_skin *skin, mf_global fan, double feature_angle, double tangent[3]);

#endif
