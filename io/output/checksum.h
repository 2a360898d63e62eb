// The CRC-32 of a text whose pieces lie on different ranks. Private to io/output.
#ifndef MF_OUTPUT_CHECKSUM_H
#define MF_OUTPUT_CHECKSUM_H

#include <zlib.h>

#include "components/base/comm.h"

// Adds a piece, by its own CRC-32, to this rank's share. That starts as 0.
void mf_checksum_add(uLong *share, uLong piece, int64_t bytes_after);

// Collective.
uLong mf_checksum_join(const mf_comm *comm, uLong share);

#endif
