// KLU2 is serial, so rank 0 gathers the matrix before Amesos2 sees it. No rank then waits inside
// Trilinos for another that has thrown.
#include "adapters/trilinos.hpp"

#include <Amesos2_KLU2.hpp>
#include <Tpetra_CrsMatrix.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

extern "C" {
#include "adapters/amesos2.h"
}

namespace mf {
namespace {

using Matrix = Tpetra::CrsMatrix<double>;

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

RCP<Matrix> sum_of(std::vector<Part> parts, size_t size) {
  std::vector<size_t> lengths(size);
  for (const Part &part : parts)
    for (size_t row = 0; row < part.row_ids.size(); row++)
      lengths[part.row_ids[row]] += part.ends[row] - part.start(row);
  const auto map = rcp(new Map(size, 0, teuchos_comm(mf_comm_serial())));
  auto sum = rcp(new Matrix(map, Teuchos::ArrayView<const size_t>(lengths)));
  std::vector<Map::global_ordinal_type> columns;
  for (; !parts.empty(); parts.pop_back()) {
    const Part &part = parts.back();
    for (size_t row = 0; row < part.row_ids.size(); row++) {
      columns.assign(part.columns.data() + part.start(row), part.columns.data() + part.ends[row]);
      sum->insertGlobalValues(part.row_ids[row], static_cast<int>(columns.size()),
                              part.values.data() + part.start(row), columns.data());
    }
  }
  sum->fillComplete();
  return sum;
}

struct Factors {
  const mf_comm *comm = nullptr;
  std::vector<mf_global> row_ids;
  std::vector<double> whole; // the right-hand side, then the solution
  // On rank 0:
  RCP<Vectors> b, x;
  std::unique_ptr<Amesos2::Solver<Matrix, Vectors>> solver;
};

mf_status eliminate(Factors &self, const RCP<Matrix> &matrix, mf_error *error) {
  self.b = rcp(new Vectors(matrix->getRowMap(), 1));
  self.x = rcp(new Vectors(matrix->getRowMap(), 1));
  self.solver = std::make_unique<Amesos2::KLU2<Matrix, Vectors>>(matrix, self.x, self.b);
  self.solver->symbolicFactorization();
  try {
    self.solver->numericFactorization();
  } catch (const std::runtime_error &) { // it does not tell the two apart
    return mf_error_set(error, MF_RETRY, "the trace matrix is singular, or too large for KLU2");
  }
  return MF_OK;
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
  MF_TRY(agree_on(comm, error, [&] {
    if (comm->rank != 0 || size == 0)
      return MF_OK;
    return eliminate(*self, sum_of(std::move(parts), size), error);
  }));
  *factors = self.release();
  return MF_OK;
}

void substitute(Factors &self) {
  try {
    std::copy(self.whole.begin(), self.whole.end(), modify(*self.b).data());
    self.solver->solve();
    std::copy_n(read(*self.x).data(), self.whole.size(), self.whole.begin());
  } catch (...) {
    std::fill(self.whole.begin(), self.whole.end(), NAN);
  }
}

void solve(void *factors, const double *b, double *x) {
  Factors &self = *static_cast<Factors *>(factors);
  std::vector<double> &whole = self.whole;
  std::fill(whole.begin(), whole.end(), 0);
  for (size_t row = 0; row < self.row_ids.size(); row++)
    whole[self.row_ids[row]] += b[row];
  self.comm->reduce(self.comm, MF_SUM, whole.data(), whole.size());
  if (self.solver)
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
