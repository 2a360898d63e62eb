// How fast memory can be read.
#ifndef MF_BENCHMARKS_BANDWIDTH_H
#define MF_BENCHMARKS_BANDWIDTH_H

#include "components/base/comm.h"
#include "components/base/pack.h"

// Collective. Bytes a second of the slowest rank, in the best of eight ways of reading.
double best_bandwidth(const mf_comm *comm, const mf_pack *data, size_t packs);

#endif
