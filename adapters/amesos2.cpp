// KLU2 is serial, so rank 0 gathers the matrix. It is called without Amesos2's solver class, which
// hides the settings by which a factorization can be interrupted.
#include <Amesos2_KLU2_FunctionMap.hpp>

#include <algorithm>
#include <climits>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <vector>

#include "adapters/exceptions.hpp"

extern "C" {
#include "adapters/amesos2.h"
}

namespace mf {
namespace {

// Runs `body` on this rank alone; all ranks get the worst status.
template <class Body> mf_status agree_on(const mf_comm *comm, mf_error *error, Body body) {
  return mf_comm_agree(comm, guard("the direct solver", error, body), error);
}

// One rank's rows, on rank 0.
struct Part {
  std::vector<mf_global> row_ids, ends, columns;
  std::vector<double> values;

  mf_global start(size_t row) const { return row > 0 ? ends[row - 1] : 0; }
};

template <class Entry>
void gather_array(const mf_comm *comm, const Entry *own, size_t count, std::vector<Part> &parts,
                  std::vector<Entry> Part::*array) {
  if (comm->rank == 0)
    std::copy_n(own, count, (parts[0].*array).data());
  else
    comm->send(comm, 0, own, count * sizeof(Entry));
  for (size_t rank = 1; rank < parts.size(); rank++) {
    std::vector<Entry> &entries = parts[rank].*array;
    comm->receive(comm, static_cast<int>(rank), entries.data(), entries.size() * sizeof(Entry));
  }
  comm->wait(comm);
}

// Collective. `parts` stays empty on the other ranks.
mf_status gather(const mf_comm *comm, const mf_sparse_matrix &matrix, std::vector<Part> &parts,
                 mf_error *error) {
  const size_t entries = matrix.starts[matrix.rows];
  std::vector<double> sizes; // [rank][rows, entries]
  MF_TRY(agree_on(comm, error, [&] {
    sizes.resize(2 * comm->size);
    return MF_OK;
  }));
  sizes[2 * comm->rank] = matrix.rows;
  sizes[2 * comm->rank + 1] = entries;
  comm->reduce(comm, MF_SUM, sizes.data(), sizes.size());
  MF_TRY(agree_on(comm, error, [&] {
    using Indices = std::vector<mf_global>;
    for (size_t i = 0; comm->rank == 0 && i < sizes.size(); i += 2)
      parts.push_back({Indices(sizes[i]), Indices(sizes[i]), Indices(sizes[i + 1]),
                       std::vector<double>(sizes[i + 1])});
    return MF_OK;
  }));
  gather_array(comm, matrix.row_ids, matrix.rows, parts, &Part::row_ids);
  gather_array(comm, matrix.starts + 1, matrix.rows, parts, &Part::ends);
  gather_array(comm, matrix.columns, entries, parts, &Part::columns);
  gather_array(comm, matrix.values, entries, parts, &Part::values);
  return MF_OK;
}

// Compressed rows. KLU2 takes them for columns, so it factors the transpose.
struct Matrix {
  std::vector<int> starts, columns;
  std::vector<double> values;
};

// It takes the parts, so that their memory is free before the factors need it.
// NOLINTNEXTLINE(performance-unnecessary-value-param)
Matrix sum_of(std::vector<Part> parts, size_t size) {
  std::vector<std::vector<std::pair<const Part *, size_t>>> shares(size); // of each row
  size_t entries = 0;
  for (const Part &part : parts) {
    for (size_t row = 0; row < part.row_ids.size(); row++)
      shares[part.row_ids[row]].emplace_back(&part, row);
    entries += part.values.size();
  }
  if (entries > INT_MAX)
    throw std::length_error("the trace matrix is too large for KLU2");
  Matrix sum{{0}, {}, {}};
  sum.columns.reserve(entries);
  sum.values.reserve(entries);
  std::vector<int> places(size, -1); // [column]: its last entry so far
  for (const auto &row_shares : shares) {
    for (const auto &[part, row] : row_shares)
      for (mf_global k = part->start(row); k < part->ends[row]; k++) {
        int &place = places[part->columns[k]];
        if (place < sum.starts.back()) {
          place = static_cast<int>(sum.values.size());
          sum.columns.push_back(static_cast<int>(part->columns[k]));
          sum.values.push_back(0);
        }
        sum.values[place] += part->values[k];
      }
    sum.starts.push_back(static_cast<int>(sum.values.size()));
  }
  return sum;
}

// While rank 0 works, the others wait for it in rounds, each of which tells every rank whether any
// was interrupted.
struct Vigil {
  const mf_comm *comm;
  bool interrupted = false;
  double last_round = mf_clock_seconds();

  // Collective. Returns whether rank 0 goes on working.
  bool hold_round(bool working) {
    double flags[] = {double(working), double(mf_interrupt_is_raised(comm->interrupt))};
    comm->reduce(comm, MF_MAX, flags, 2);
    interrupted = interrupted || flags[1] > 0;
    last_round = mf_clock_seconds();
    return flags[0] > 0;
  }
};

thread_local Vigil *vigil_of_klu; // its memory functions take no context

// KLU2 calls back only to enlarge its factors. If that is refused, it frees them and returns.
void *enlarge_unless_interrupted(void *memory, size_t bytes) {
  const double seconds_between_rounds = 0.1;
  if (mf_clock_seconds() > vigil_of_klu->last_round + seconds_between_rounds)
    vigil_of_klu->hold_round(true);
  return vigil_of_klu->interrupted ? nullptr : std::realloc(memory, bytes);
}

struct Factors {
  const mf_comm *comm = nullptr;
  std::vector<mf_global> row_ids;
  std::vector<double> whole; // the right-hand side, then the solution
  // On rank 0:
  KLU2::klu_common<double, int> common{};
  KLU2::klu_symbolic<double, int> *symbolic = nullptr;
  KLU2::klu_numeric<double, int> *numeric = nullptr;

  ~Factors() {
    KLU2::klu_free_numeric(&numeric, &common);
    KLU2::klu_free_symbolic(&symbolic, &common);
  }
};

mf_status eliminate(Factors &self, Matrix matrix, Vigil &vigil, mf_error *error) {
  KLU2::klu_defaults(&self.common);
  self.symbolic = KLU2::klu_analyze(static_cast<int>(self.whole.size()), matrix.starts.data(),
                                    matrix.columns.data(), &self.common);
  if (self.symbolic) {
    // The factors start empty and grow by the least that KLU2 allows, about one dense column. So it
    // calls back hundreds of times, evenly through its work.
    std::fill_n(self.symbolic->Lnz, self.symbolic->nblocks, 0.0);
    self.common.memgrow = 1;
    self.common.realloc_memory = enlarge_unless_interrupted;
    vigil_of_klu = &vigil;
    self.numeric = KLU2::klu_factor(matrix.starts.data(), matrix.columns.data(),
                                    matrix.values.data(), self.symbolic, &self.common);
    vigil_of_klu = nullptr;
  }
  if (self.numeric && self.common.status == KLU_OK)
    return MF_OK;
  return mf_error_set(error, MF_RETRY, "the trace matrix is %s",
                      self.common.status == KLU_SINGULAR ? "singular" : "too large for KLU2");
}

// Collective.
mf_status eliminate_on_rank_0(Factors &self, std::vector<Part> parts, mf_error *error) {
  Vigil vigil{self.comm};
  mf_status status = MF_OK;
  if (self.comm->rank == 0 && !self.whole.empty())
    status = guard("the direct solver", error, [&] {
      Matrix sum = sum_of(std::move(parts), self.whole.size());
      return eliminate(self, std::move(sum), vigil, error);
    });
  while (vigil.hold_round(false)) {
  }
  return vigil.interrupted ? mf_error_set(error, MF_FAILED, "interrupted")
                           : mf_comm_agree(self.comm, status, error);
}

void destroy(void *factors) {
  delete static_cast<Factors *>(factors);
}

// The analysis is not kept: it costs little beside the elimination.
mf_status factor(const mf_comm *comm, const mf_sparse_matrix *matrix, void **factors,
                 mf_error *error) {
  destroy(*factors);
  *factors = nullptr;
  const mf_global *ids = matrix->row_ids, *end = ids + matrix->rows;
  const mf_global own_size = ids == end ? 0 : *std::max_element(ids, end) + 1;
  const auto size = static_cast<size_t>(mf_comm_reduce_one(comm, MF_MAX, own_size));
  std::unique_ptr<Factors> self;
  MF_TRY(agree_on(comm, error, [&] {
    self = std::make_unique<Factors>();
    self->comm = comm;
    self->row_ids.assign(ids, end);
    self->whole.resize(size);
    const bool finite = std::all_of(matrix->values, matrix->values + matrix->starts[matrix->rows],
                                    [](double value) { return std::isfinite(value); });
    return finite ? MF_OK : mf_error_set(error, MF_RETRY, "the trace matrix is not finite");
  }));
  std::vector<Part> parts;
  MF_TRY(gather(comm, *matrix, parts, error));
  MF_TRY(eliminate_on_rank_0(*self, std::move(parts), error));
  *factors = self.release();
  return MF_OK;
}

void substitute(Factors &self) {
  const int size = static_cast<int>(self.whole.size());
  if (!KLU2::klu_tsolve(self.symbolic, self.numeric, size, 1, self.whole.data(), &self.common))
    std::fill(self.whole.begin(), self.whole.end(), NAN);
}

void solve(void *factors, const double *b, double *x) {
  Factors &self = *static_cast<Factors *>(factors);
  std::vector<double> &whole = self.whole;
  std::fill(whole.begin(), whole.end(), 0);
  for (size_t row = 0; row < self.row_ids.size(); row++)
    whole[self.row_ids[row]] += b[row];
  self.comm->reduce(self.comm, MF_SUM, whole.data(), whole.size());
  if (self.numeric)
    substitute(self);
  self.comm->broadcast(self.comm, 0, whole.data(), whole.size() * sizeof(double));
  for (size_t row = 0; row < self.row_ids.size(); row++)
    x[row] = whole[self.row_ids[row]];
}

} // namespace
} // namespace mf

const mf_distributed_lu *mf_amesos2_lu(void) {
  static const mf_distributed_lu lu = {mf::factor, mf::solve, mf::destroy};
  return &lu;
}
