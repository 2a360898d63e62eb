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
using Index = Map::global_ordinal_type;

RCP<const Map> map_of_rows(const mf_comm *comm, const mf_sparse_matrix &matrix) {
  const std::vector<Index> ids(matrix.row_ids, matrix.row_ids + matrix.rows);
  return rcp(new Map(summed_size, ids.data(), matrix.rows, 0, teuchos_comm(comm)));
}

// Each index once, in order.
RCP<const Map> map_of_unknowns(const Map &rows) {
  return rcp(new Map(rows.getMaxAllGlobalIndex() + 1, 0, rows.getComm()));
}

RCP<Matrix> sum_over_ranks(const mf_sparse_matrix &matrix, const Tpetra::Export<> &to_unknowns) {
  std::vector<size_t> lengths(matrix.rows);
  for (int row = 0; row < matrix.rows; row++)
    lengths[row] = matrix.starts[row + 1] - matrix.starts[row];
  Matrix part(to_unknowns.getSourceMap(), Teuchos::ArrayView<const size_t>(lengths));
  std::vector<Index> columns;
  for (int row = 0; row < matrix.rows; row++) {
    columns.assign(matrix.columns + matrix.starts[row], matrix.columns + matrix.starts[row + 1]);
    part.insertGlobalValues(matrix.row_ids[row], static_cast<int>(columns.size()),
                            matrix.values + matrix.starts[row], columns.data());
  }
  const RCP<const Map> unknowns = to_unknowns.getTargetMap();
  part.fillComplete(unknowns, unknowns);
  auto sum = rcp(new Matrix(unknowns, 0));
  sum->doExport(part, to_unknowns, Tpetra::ADD);
  sum->fillComplete();
  return sum;
}

class Factors {
public:
  explicit Factors(const RCP<const Map> &rows)
      : to_unknowns_(rows, map_of_unknowns(*rows)), at_rows_(rows, 1),
        b_(to_unknowns_.getTargetMap(), 1), x_(to_unknowns_.getTargetMap(), 1) {}

  mf_status factor(const mf_sparse_matrix &matrix, mf_error *error) {
    solver_ = std::make_unique<Amesos2::KLU2<Matrix, Vectors>>(
        sum_over_ranks(matrix, to_unknowns_), Teuchos::rcpFromRef(x_), Teuchos::rcpFromRef(b_));
    solver_->symbolicFactorization();
    try {
      solver_->numericFactorization();
    } catch (const std::runtime_error &) { // its only way to tell of a zero pivot, on all ranks
      return mf_error_set(error, MF_RETRY, "the trace matrix is singular, or too large for KLU2");
    }
    return MF_OK;
  }

  void solve(const double *b, double *x) {
    std::copy_n(b, rows(), modify(at_rows_).data());
    b_.putScalar(0);
    b_.doExport(at_rows_, to_unknowns_, Tpetra::ADD);
    solver_->solve();
    at_rows_.doImport(x_, to_unknowns_, Tpetra::INSERT);
    std::copy_n(read(at_rows_).data(), rows(), x);
  }

  size_t rows() const { return at_rows_.getLocalLength(); }

private:
  Tpetra::Export<> to_unknowns_;
  Vectors at_rows_, b_, x_;
  std::unique_ptr<Amesos2::Solver<Matrix, Vectors>> solver_;
};

void destroy(void *factors) {
  delete static_cast<Factors *>(factors);
}

mf_status check_finite(const mf_sparse_matrix &matrix, mf_error *error) {
  const double *end = matrix.values + (matrix.rows > 0 ? matrix.starts[matrix.rows] : 0);
  if (std::all_of(matrix.values, end, [](double value) { return std::isfinite(value); }))
    return MF_OK;
  return mf_error_set(error, MF_RETRY, "the trace matrix has a value that is not finite");
}

// The analysis is not kept: it costs little beside the elimination.
mf_status factor(const mf_comm *comm, const mf_sparse_matrix *matrix, void **factors,
                 mf_error *error) {
  destroy(*factors);
  *factors = nullptr;
  MF_TRY(mf_comm_agree(comm, check_finite(*matrix, error), error));
  std::unique_ptr<Factors> made;
  const mf_status local = guard("the direct solver", error, [&] {
    made = std::make_unique<Factors>(map_of_rows(comm, *matrix));
    return made->factor(*matrix, error);
  });
  MF_TRY(mf_comm_agree(comm, local, error));
  *factors = made.release();
  return MF_OK;
}

void solve(void *factors, const double *b, double *x) {
  Factors &self = *static_cast<Factors *>(factors);
  try {
    self.solve(b, x);
  } catch (...) {
    std::fill_n(x, self.rows(), NAN);
  }
}

} // namespace
} // namespace mf

const mf_distributed_lu *mf_amesos2_lu(void) {
  static const mf_distributed_lu lu = {mf::factor, mf::solve, mf::destroy};
  return &lu;
}
