#include <Kokkos_Core.hpp>
#include <mpi.h>

#include <cstdlib>
#include <cstring>

#include "adapters/exceptions.hpp"

extern "C" {
#include "adapters/runtime.h"

// Each is null unless that BLAS is the one linked.
__attribute__((weak)) void openblas_set_num_threads(int count);
__attribute__((weak)) int blas_thread_shutdown_();
__attribute__((weak)) void MKL_Set_Num_Threads(int count);
}

namespace {

// The ranks are the parallelism, and the matrices are too small to share between threads.
void keep_blas_to_one_thread() {
  for (const auto set_threads : {openblas_set_num_threads, MKL_Set_Num_Threads})
    if (set_threads)
      set_threads(1);
  // OpenBLAS starts a thread for each core as it is loaded, and each spins for 0.1 s.
  if (blas_thread_shutdown_)
    blas_thread_shutdown_();
}

bool has_launcher() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") || std::getenv("PMIX_RANK") ||
         std::getenv("PMI_RANK") || std::getenv("SLURM_PROCID");
}

// Known only under Open MPI's own launcher.
bool launched_on_one_node() {
  const char *ranks = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char *ranks_here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  return ranks && ranks_here && std::strcmp(ranks, ranks_here) == 0;
}

// Open MPI takes 0.2 s to probe for network cards, and as long to start a daemon that a lone
// process needs only to spawn others. Settings in the user's environment are left as they are.
void shorten_mpi_start() {
  const bool alone = !has_launcher();
  if (alone && !std::getenv("OMPI_MCA_ess_singleton_isolated")) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    // Lone processes would all make and remove the same folder, and race for it.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
  }
  if ((alone || launched_on_one_node()) && !std::getenv("OMPI_MCA_mtl"))
    setenv("OMPI_MCA_pml", "ob1", 0);
}

// The variable in which the launcher gives its count of processes, or null. Slurm's comes last,
// since an mpirun may run within one of its steps; the shell of `srun --pty` is a single process.
const char *launcher_count_variable() {
  for (const char *name : {"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE"})
    if (std::getenv(name))
      return name;
  const char *slurm = "SLURM_STEP_NUM_TASKS";
  return std::getenv(slurm) && !std::getenv("SLURM_PTY_PORT") ? slurm : nullptr;
}

// Under the launcher of another MPI each process finds itself alone, and would do the whole run.
mf_status check_launcher(mf_error *error) {
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  const char *variable = launcher_count_variable();
  const char *count = variable ? std::getenv(variable) : nullptr;
  const long launched = count ? std::strtol(count, nullptr, 10) : 1;
  if (ranks > 1 || launched <= 1)
    return MF_OK;
  char mpi[MPI_MAX_LIBRARY_VERSION_STRING] = "";
  int length = 0;
  MPI_Get_library_version(mpi, &length);
  return mf_error_set(error, MF_SYSTEM_ERROR,
                      "the launcher started %ld processes, but they would run as separate copies: "
                      "it does not belong to this program's MPI, which is %.*s. Use the mpirun of "
                      "that MPI, or the option --mpi of srun. If separate copies are meant, set "
                      "%s=1 in each",
                      launched, static_cast<int>(std::strcspn(mpi, ",\n")), mpi, variable);
}

mf_status start_mpi(mf_error *error) {
  shorten_mpi_start();
  if (MPI_Init(nullptr, nullptr) != MPI_SUCCESS)
    return mf_error_set(error, MF_SYSTEM_ERROR, "MPI failed to start");
  const mf_status status = check_launcher(error);
  if (status != MF_OK)
    MPI_Finalize();
  return status;
}

// A Kokkos with OpenMP would start a thread for each core on every rank, and warn that they are not
// bound. Its versions take settings in different structs, but all read these variables.
void start_kokkos() {
  setenv("KOKKOS_NUM_THREADS", "1", 0);
  setenv("KOKKOS_DISABLE_WARNINGS", "1", 0);
  Kokkos::initialize();
}

} // namespace

mf_status mf_runtime_start(mf_runtime *runtime, mf_error *error) {
  *runtime = {};
  keep_blas_to_one_thread();
  int started = 0, finished = 0;
  MPI_Initialized(&started);
  MPI_Finalized(&finished);
  if (finished)
    return mf_error_set(error, MF_SYSTEM_ERROR, "MPI has been finalised and cannot start again");
  if (!started) {
    MF_TRY(start_mpi(error));
    runtime->owns_mpi = true;
  }
  return mf::guard("Kokkos", error, [runtime] {
    if (!Kokkos::is_initialized()) {
      start_kokkos();
      runtime->owns_kokkos = true;
    }
    return MF_OK;
  });
}

void mf_runtime_finish(mf_runtime *runtime) {
  mf_error ignored; // the results are complete by now
  if (runtime->owns_kokkos)
    mf::guard("Kokkos", &ignored, [] {
      Kokkos::finalize();
      return MF_OK;
    });
  if (runtime->owns_mpi)
    MPI_Finalize();
  *runtime = {};
}
