// A CRC is linear: that of the whole is the exclusive or of those of the pieces, each moved to its
// place.
#include "io/output/checksum.h"

void mf_checksum_add(uLong *share, uLong piece, int64_t bytes_after) {
  *share = crc32_combine(piece, *share, bytes_after);
}

uLong mf_checksum_join(const mf_comm *comm, uLong share) {
  enum { width = 32 };
  double bits[width];
  for (int b = 0; b < width; b++)
    bits[b] = (double)(share >> b & 1);
  comm->reduce(comm, MF_SUM, bits, width);
  uLong whole = 0;
  for (int b = 0; b < width; b++)
    whole |= ((uLong)bits[b] & 1) << b;
  return whole;
}
