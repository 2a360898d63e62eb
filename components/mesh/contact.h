// Finds where a mesh touches itself without sharing nodes, so that the flow meets a boundary there.
#ifndef MF_MESH_CONTACT_H
#define MF_MESH_CONTACT_H

#include "components/mesh/mesh.h"

typedef struct {
  int region_count;
  mf_global face_count; // boundary faces whose centre lies on another, back to back
  double position[3];   // of one of them
  bool mismatched;      // some of them have other corners than the face that they lie on
} mf_contact;

// Within one region, faces that side sets name do not count: they are a plate that was cut open.
// But faces of two blocks that do not match are an interface, whatever they are called.
mf_status mf_mesh_find_contact(const mf_mesh *mesh, mf_contact *contact, mf_error *error);

#endif
