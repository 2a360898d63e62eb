#include "components/hdg/layout.h"

int mf_layout_face_subdivisions(const mf_layout *layout, mf_global face) {
  const mf_global *elements = layout->mesh->faces[face].elements;
  const int first = layout->subdivisions[elements[0]];
  const int second = elements[1] < 0 ? first : layout->subdivisions[elements[1]];
  return first > second ? first : second;
}

int mf_layout_face_nodes(const mf_layout *layout, mf_global face) {
  return mf_lattice_size(layout->mesh->dimension - 1,
                         mf_layout_face_subdivisions(layout, face) * layout->degree);
}

mf_kind mf_layout_kind(const mf_layout *layout, mf_global element) {
  mf_kind kind = {.dimension = layout->mesh->dimension,
                  .degree = layout->degree,
                  .variables = layout->model.count,
                  .subdivisions = layout->subdivisions[element]};
  for (int s = 0; s <= kind.dimension; s++)
    kind.side_subdivisions[s] =
        mf_layout_face_subdivisions(layout, layout->mesh->elements[element].faces[s]);
  return kind;
}

bool mf_kind_is_valid(mf_kind kind) {
  bool valid = kind.degree >= 1 && kind.degree <= MF_MAX_DEGREE && kind.subdivisions >= 1;
  for (int s = 0; valid && s <= kind.dimension; s++) {
    const int m = kind.side_subdivisions[s];
    valid = m >= kind.subdivisions && m % kind.subdivisions == 0 && m <= MF_MAX_SUBDIVISIONS &&
            m * kind.degree <= mf_patch_most_order(kind.dimension);
  }
  return valid;
}

int mf_kind_nodes(mf_kind kind) {
  return mf_lattice_size(kind.dimension, kind.subdivisions * kind.degree);
}

int mf_kind_side_nodes(mf_kind kind, int side) {
  return mf_lattice_size(kind.dimension - 1, kind.side_subdivisions[side] * kind.degree);
}

int mf_kind_trace_nodes(mf_kind kind) {
  int count = 0;
  for (int s = 0; s <= kind.dimension; s++)
    count += mf_kind_side_nodes(kind, s);
  return count;
}

mf_unknowns mf_layout_unknowns(const mf_layout *layout) {
  const mf_mesh *mesh = layout->mesh;
  double nodes[2] = {0};
  for (mf_global e = 0; e < mesh->element_count; e++)
    nodes[0] += mf_lattice_size(mesh->dimension, layout->subdivisions[e] * layout->degree);
  for (mf_global f = 0; f < mesh->face_count; f++)
    if (mesh->faces[f].elements[0] < mesh->element_count)
      nodes[1] += mf_layout_face_nodes(layout, f);
  layout->part->comm->reduce(layout->part->comm, MF_SUM, nodes, 2);
  return (mf_unknowns){layout->model.count * (1 + mesh->dimension) * (mf_global)nodes[0],
                       layout->model.count * (mf_global)nodes[1]};
}
