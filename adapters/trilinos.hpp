// What the C++ adapters share.
#ifndef MF_ADAPTERS_TRILINOS_HPP
#define MF_ADAPTERS_TRILINOS_HPP

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_MultiVector.hpp>

#include "adapters/exceptions.hpp"

extern "C" {
#include "adapters/mpi_comm.h"
}

namespace mf {

using Map = Tpetra::Map<>;
using Vectors = Tpetra::MultiVector<double>;
using Teuchos::RCP;
using Teuchos::rcp;

inline RCP<const Teuchos::Comm<int>> teuchos_comm(const mf_comm *comm) {
  return rcp(new Teuchos::MpiComm<int>(mf_mpi_comm_handle(comm)));
}

// This rank's entries on the host, column by column, for as long as the view lives.
inline auto read(const Vectors &vectors) {
  return vectors.getLocalViewHost(Tpetra::Access::ReadOnly);
}

inline auto modify(Vectors &vectors) {
  return vectors.getLocalViewHost(Tpetra::Access::ReadWrite);
}

} // namespace mf

#endif
