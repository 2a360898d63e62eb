#include "tests/benchmarks/bandwidth.h"

#include "components/base/clock.h"

enum { most_streams = 8, line_packs = 64 / sizeof(mf_pack) };

// Reads equal parts of the data side by side, a cache line of each at a time. Bytes per second.
MF_INLINE double read_streams(const mf_pack *data, size_t packs, int streams, size_t ahead) {
  const size_t length = (packs - ahead) / streams / line_packs * line_packs;
  mf_pack sums[most_streams][line_packs] = {0};
  const double start = mf_clock_seconds();
  for (size_t i = 0; i < length; i += line_packs)
    for (int s = 0; s < streams; s++) {
      if (ahead > 0)
        __builtin_prefetch(data + s * length + i + ahead);
      for (int j = 0; j < line_packs; j++)
        sums[s][j] += data[s * length + i + j];
    }
  volatile double keep = 0;
  for (int s = 0; s < streams; s++)
    for (int j = 0; j < line_packs; j++)
      keep += mf_total(sums[s][j]);
  (void)keep;
  return (double)(streams * length * sizeof *data) / (mf_clock_seconds() - start);
}

// Which way of reading is fastest depends on the machine. The reductions keep the ranks in step.
double best_bandwidth(const mf_comm *comm, const mf_pack *data, size_t packs) {
  double best = mf_comm_reduce_one(comm, MF_MIN, 0);
  for (size_t ahead = 0; ahead <= 2048 / sizeof *data; ahead += 2048 / sizeof *data) {
    double rates[4];
    rates[0] = read_streams(data, packs, 1, ahead);
    rates[1] = read_streams(data, packs, 2, ahead);
    rates[2] = read_streams(data, packs, 4, ahead);
    rates[3] = read_streams(data, packs, most_streams, ahead);
    comm->reduce(comm, MF_MIN, rates, 4);
    for (int i = 0; i < 4; i++)
      best = fmax(best, rates[i]);
  }
  return best;
}
