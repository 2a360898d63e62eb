// The bytes of a checkpoint, as docs/output.md describes them. Private to io/output.
// The file is a row of sections, each closed by a checksum: the header, the origin, the scalars,
// the table of elements, and the values of each element. Version 1 has no origin.
#ifndef MF_OUTPUT_CHECKPOINT_FORMAT_H
#define MF_OUTPUT_CHECKPOINT_FORMAT_H

#include <stdint.h>
#include <string.h>
#include <zlib.h>

#define MF_CHECKPOINT_MAGIC "\x89MFC\r\n\x1a\n"

enum {
  MF_CHECKPOINT_VERSION = 2,
  MF_CHECKPOINT_MAGIC_BYTES = 8,
  MF_CHECKPOINT_NAME_BYTES = 56,
  MF_CHECKPOINT_SCALAR_BYTES = MF_CHECKPOINT_NAME_BYTES + 8,
  MF_CHECKPOINT_ELEMENT_BYTES = 24,
  MF_CHECKPOINT_CHECKSUM_BYTES = 4,
};

// Of an element with so many values.
static inline int64_t mf_checkpoint_section_bytes(int value_count) {
  return value_count * (int64_t)sizeof(double) + MF_CHECKPOINT_CHECKSUM_BYTES;
}

// An element's checksum starts from its index, so that whole values in the wrong place are noticed.
static inline uLong mf_checkpoint_seed(int64_t element) {
  return (uint32_t)element;
}

// Turns doubles from this machine's byte order to little-endian, or back.
static inline void mf_checkpoint_order_bytes(double *values, size_t count) {
  for (size_t i = 0; i < count; i++) {
    uint64_t bits;
    unsigned char bytes[sizeof bits];
    memcpy(&bits, &values[i], sizeof bits);
    for (size_t b = 0; b < sizeof bits; b++)
      bytes[b] = (unsigned char)(bits >> 8 * b);
    memcpy(&values[i], bytes, sizeof bits);
  }
}

#endif
