#include "components/hdg/halo.h"

#include <string.h>

static size_t size_of(const mf_halo *halo, int face) {
  return halo->offsets[face + 1] - halo->offsets[face];
}

static bool sends(const mf_halo *halo, mf_halo_direction direction, int face) {
  return direction == MF_TO_BOTH || (direction == MF_TO_GHOSTS) == (face < halo->owned_count);
}

static bool receives(const mf_halo *halo, mf_halo_direction direction, int face) {
  return direction == MF_TO_BOTH || !sends(halo, direction, face);
}

mf_halo mf_halo_create(mf_pool *pool, mf_halo pattern, const size_t *offsets) {
  mf_halo halo = pattern;
  halo.offsets = offsets;
  size_t size = 0;
  for (int n = 0; n < halo.neighbour_count; n++)
    for (int i = 0; i < halo.neighbours[n].count; i++)
      size += size_of(&halo, halo.neighbours[n].faces[i]);
  halo.sent = MF_ALLOCATE(pool, double, size);
  halo.received = MF_ALLOCATE(pool, double, size);
  return halo;
}

void mf_halo_start(const mf_halo *halo, mf_halo_direction direction, const double *values) {
  double *sent = halo->sent, *received = halo->received;
  for (int n = 0; n < halo->neighbour_count; n++) {
    const mf_neighbour *neighbour = &halo->neighbours[n];
    size_t out = 0, in = 0;
    for (int i = 0; i < neighbour->count; i++) {
      const int face = neighbour->faces[i];
      if (sends(halo, direction, face)) {
        memcpy(sent + out, values + halo->offsets[face], size_of(halo, face) * sizeof *values);
        out += size_of(halo, face);
      }
      in += receives(halo, direction, face) ? size_of(halo, face) : 0;
    }
    if (in > 0)
      halo->comm->receive(halo->comm, neighbour->rank, received, in * sizeof *received);
    if (out > 0)
      halo->comm->send(halo->comm, neighbour->rank, sent, out * sizeof *sent);
    sent += out;
    received += in;
  }
}

void mf_halo_finish(const mf_halo *halo, mf_halo_direction direction, double *values) {
  halo->comm->wait(halo->comm);
  const double *received = halo->received;
  for (int n = 0; n < halo->neighbour_count; n++)
    for (int i = 0; i < halo->neighbours[n].count; i++) {
      const int face = halo->neighbours[n].faces[i];
      if (!receives(halo, direction, face))
        continue;
      for (size_t j = halo->offsets[face]; j < halo->offsets[face + 1]; j++, received++)
        values[j] = direction == MF_TO_GHOSTS ? *received : values[j] + *received;
    }
}

void mf_halo_exchange(const mf_halo *halo, mf_halo_direction direction, double *values) {
  mf_halo_start(halo, direction, values);
  mf_halo_finish(halo, direction, values);
}
