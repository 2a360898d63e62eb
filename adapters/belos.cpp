// This drives Belos's GMRES iterations itself. Its solver managers would allocate the basis anew
// for each solve, and apply the operator to x = 0 and again to check the result.
#include "adapters/trilinos.hpp"

#include <BelosMultiVecTraits_Tpetra.hpp>
#include <BelosOperatorTraits_Tpetra.hpp>

#include <BelosBlockGmresIter.hpp>
#include <BelosDGKSOrthoManager.hpp>
#include <cblas.h>

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <memory>
#include <vector>

extern "C" {
#include "adapters/belos.h"
#include "adapters/gram_schmidt.h"
}

namespace mf {
namespace {

using Operator = Tpetra::Operator<double>;
using Dense = Teuchos::SerialDenseMatrix<int, double>;
using Problem = Belos::LinearProblem<double, Vectors, Operator>;
using Iteration = Belos::BlockGmresIter<double, Vectors, Operator>;
using State = Belos::GmresIterationState<double, Vectors>;

// Belos asks only for y = A x, of one vector.
class Callback final : public Operator {
public:
  Callback(const RCP<const Map> &map, const mf_operator *action) : map_(map), action_(action) {}
  RCP<const Map> getDomainMap() const override { return map_; }
  RCP<const Map> getRangeMap() const override { return map_; }
  void apply(const Vectors &x, Vectors &y, Teuchos::ETransp, double, double) const override {
    action_->apply(action_->context, read(x).data(), modify(y).data());
  }

private:
  RCP<const Map> map_;
  const mf_operator *action_;
};

// Replaces the one step of an orthogonalisation manager that the iterations call.
class Orthogonalisation final : public Belos::DGKSOrthoManager<double, Vectors, Operator> {
public:
  Orthogonalisation(const mf_comm *comm, int size, size_t basis)
      : overlaps_(basis * (basis + 3) / 2), method_{comm, size, overlaps_.data()} {}

private:
  // A length of 0 counts as full rank too: the residual then vanishes, which ends the iteration.
  int projectAndNormalizeWithMxImpl(Vectors &w, RCP<Vectors>, Teuchos::Array<RCP<Dense>> column,
                                    RCP<Dense> length,
                                    Teuchos::ArrayView<RCP<const Vectors>> basis) const override {
    (*length)(0, 0) = mf_gram_schmidt_extend(&method_, read(*basis[0]).data(), column[0]->numRows(),
                                             modify(w).data(), column[0]->values());
    return 1;
  }

  std::vector<double> overlaps_;
  mf_gram_schmidt method_;
};

// Stops at the target, at the limit of iterations, and at NaN.
struct Stop final : Belos::StatusTest<double, Vectors, Operator> {
  double target = 0, residual = 0;
  int limit = 0, iterations = 0;

  Belos::StatusType checkStatus(Belos::Iteration<double, Vectors, Operator> *iteration) override {
    std::vector<double> norms(1);
    iteration->getNativeResiduals(&norms);
    residual = norms[0];
    iterations = iteration->getNumIters();
    return getStatus();
  }
  bool reached() const { return !(residual > target && iterations < limit); }
  Belos::StatusType getStatus() const override { return reached() ? Belos::Passed : Belos::Failed; }
  void reset() override {}
  void print(std::ostream &, int) const override {}
};

// What flexible GMRES keeps of the preconditioner's results, each in memory that is taken when it
// is first needed. A rough one is rounded before the operator sees it, so the method stays exact.
class Directions {
public:
  Directions(int size, int most) : size_(size), exact_(most), rough_(most) {}

  void restart(bool is_rough) {
    is_rough_ = is_rough;
    count_ = 0;
  }

  void keep(double *direction) {
    if (is_rough_) {
      rough_[count_].assign(direction, direction + size_);
      std::copy_n(rough_[count_].data(), size_, direction);
    } else {
      exact_[count_].assign(direction, direction + size_);
    }
    count_++;
  }

  void add_to(double *x, const std::vector<double> &weights) const {
    for (size_t k = 0; k < weights.size(); k++)
      if (is_rough_)
        for (int i = 0; i < size_; i++)
          x[i] += weights[k] * rough_[k][i];
      else
        cblas_daxpy(size_, weights[k], exact_[k].data(), 1, x, 1);
  }

private:
  int size_, count_ = 0;
  bool is_rough_ = false;
  std::vector<std::vector<double>> exact_;
  std::vector<std::vector<float>> rough_;
};

class Gmres {
public:
  Gmres(const mf_comm *comm, mf_krylov_options options, const RCP<const Map> &map);
  mf_status solve(const mf_krylov_problem &problem, const double *b, double *x,
                  mf_krylov_result *result, mf_error *error);

private:
  static void apply_both(void *context, const double *x, double *y);
  double norm(const double *x) const;
  void run_cycle(const double *residual);
  bool add_correction(double *x);

  const mf_comm *comm_;
  mf_krylov_options options_;
  mf_krylov_problem problem_{};
  mf_operator product_{this, apply_both};
  RCP<Vectors> work_;
  std::vector<double> preconditioned_;
  Directions directions_; // if flexible
  Stop stop_;
  std::unique_ptr<Iteration> iteration_; // null if the system is empty
};

// Belos would allocate the vector between the two operators at each application.
void Gmres::apply_both(void *context, const double *x, double *y) {
  Gmres &self = *static_cast<Gmres *>(context);
  const mf_krylov_problem &problem = self.problem_;
  problem.preconditioner.apply(problem.preconditioner.context, x, self.preconditioned_.data());
  if (self.options_.flexible)
    self.directions_.keep(self.preconditioned_.data());
  problem.matrix.apply(problem.matrix.context, self.preconditioned_.data(), y);
}

Gmres::Gmres(const mf_comm *comm, mf_krylov_options options, const RCP<const Map> &map)
    : comm_(comm), options_(options), work_(rcp(new Vectors(map, 1))),
      preconditioned_(options.size), directions_(options.size, std::max(options.basis, 1)) {
  const int basis = static_cast<int>(
      std::min<Tpetra::global_size_t>(std::max(options.basis, 1), map->getGlobalNumElements()));
  if (basis == 0)
    return;
  // Belos applies the operator when the problem is set, so the real one comes afterwards.
  const auto problem = rcp(new Problem);
  const mf_operator nothing{nullptr, [](void *, const double *, double *) {}};
  problem->setOperator(rcp(new Callback(map, &nothing)));
  problem->setProblem(work_, work_);
  const auto output = rcp(new Belos::OutputManager<double>);
  const auto stop = Teuchos::rcpFromRef(stop_);
  const auto orthogonalisation = rcp(new Orthogonalisation(comm, options.size, basis));
  Teuchos::ParameterList parameters;
  parameters.set("Num Blocks", basis);
  problem->setOperator(rcp(new Callback(map, &product_)));
  iteration_ = std::make_unique<Iteration>(problem, output, stop, orthogonalisation, parameters);
}

double Gmres::norm(const double *x) const {
  return std::sqrt(mf_comm_reduce_one(comm_, MF_SUM, cblas_ddot(options_.size, x, 1, x, 1)));
}

// Iterates up to the next restart. The length of `residual` is stop_.residual.
void Gmres::run_cycle(const double *residual) {
  const double scale = 1 / stop_.residual;
  std::transform(residual, residual + options_.size, modify(*work_).data(),
                 [scale](double entry) { return scale * entry; });
  State start;
  start.V = work_;
  const auto length = rcp(new Dense(1, 1));
  (*length)(0, 0) = stop_.residual;
  start.z = length;
  directions_.restart(problem_.is_rough);
  iteration_->initializeGmres(start);
  iteration_->resetNumIters(stop_.iterations);
  iteration_->iterate();
}

// Belos has rotated the Hessenberg matrix into a triangle. False if that is singular, which means
// that the basis could not be extended though the residual has not vanished.
bool Gmres::add_correction(double *x) {
  const State state = iteration_->getState();
  const int count = state.curDim, size = options_.size, stride = std::max(size, 1);
  const double *last = (*state.H)[count - 1];
  if (stop_.residual == 0 &&
      std::abs(last[count - 1]) <= 16 * DBL_EPSILON * cblas_dnrm2(count, last, 1))
    return false;
  std::vector<double> y(state.z->values(), state.z->values() + count);
  cblas_dtrsv(CblasColMajor, CblasUpper, CblasNoTrans, CblasNonUnit, count, state.H->values(),
              state.H->stride(), y.data(), 1);
  if (options_.flexible) {
    directions_.add_to(x, y);
    return true;
  }
  const auto work = modify(*work_);
  cblas_dgemv(CblasColMajor, CblasNoTrans, size, count, 1, read(*state.V).data(), stride, y.data(),
              1, 0, work.data(), 1);
  problem_.preconditioner.apply(problem_.preconditioner.context, work.data(),
                                preconditioned_.data());
  cblas_daxpy(size, 1, preconditioned_.data(), 1, x, 1);
  return true;
}

mf_status Gmres::solve(const mf_krylov_problem &problem, const double *b, double *x,
                       mf_krylov_result *result, mf_error *error) {
  problem_ = problem;
  std::fill_n(x, options_.size, 0.0);
  const double initial = norm(b);
  stop_.target = std::max(problem.tolerance, DBL_EPSILON) * initial;
  stop_.limit = problem.max_iterations;
  stop_.residual = initial;
  stop_.iterations = 0;
  const auto work = modify(*work_);
  bool regular = true;
  for (const double *residual = b; !stop_.reached(); residual = work.data()) {
    run_cycle(residual);
    regular = add_correction(x);
    if (stop_.reached())
      break;
    problem.matrix.apply(problem.matrix.context, x, work.data());
    std::transform(b, b + options_.size, work.data(), work.data(), std::minus<>());
    stop_.residual = norm(work.data());
  }
  *result = {stop_.iterations, initial == 0 ? 0 : stop_.residual / initial};
  if (!regular)
    return mf_error_set(error, MF_RETRY, "GMRES broke down: the operator is singular");
  if (!std::isfinite(result->reduction) || !std::isfinite(norm(x)))
    return mf_error_set(error, MF_RETRY, "GMRES met a value that is not finite");
  return MF_OK;
}

mf_status create(const mf_comm *comm, mf_krylov_options options, void **solver, mf_error *error) {
  std::unique_ptr<Gmres> gmres;
  const mf_status local = guard("the Krylov solver", error, [&] {
    const auto summed_size = Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid();
    const auto map = rcp(new Map(summed_size, options.size, 0, teuchos_comm(comm)));
    gmres = std::make_unique<Gmres>(comm, options, map);
    return MF_OK;
  });
  const mf_status status = mf_comm_agree(comm, local, error);
  *solver = status == MF_OK ? gmres.release() : nullptr;
  return status;
}

mf_status solve(void *solver, const mf_krylov_problem *problem, const double *b, double *x,
                mf_krylov_result *result, mf_error *error) {
  return guard("the Krylov solver", error,
               [&] { return static_cast<Gmres *>(solver)->solve(*problem, b, x, result, error); });
}

void destroy(void *solver) {
  delete static_cast<Gmres *>(solver);
}

} // namespace
} // namespace mf

const mf_krylov *mf_belos_krylov(void) {
  static const mf_krylov krylov = {mf::create, mf::solve, mf::destroy};
  return &krylov;
}
