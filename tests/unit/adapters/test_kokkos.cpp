// Only a Kokkos with OpenMP or threads can fail the first check; any can fail the second.
#include <Kokkos_Core.hpp>

#include <cstdio>
#include <cstdlib>

extern "C" {
#include "adapters/runtime.h"
}

int main() {
  unsetenv("KOKKOS_NUM_THREADS");
  unsetenv("KOKKOS_DISABLE_WARNINGS");
  mf_runtime runtime;
  mf_error error;
  if (mf_runtime_start(&runtime, &error) != MF_OK) {
    std::puts(error.text);
    return EXIT_FAILURE;
  }
  const int threads = Kokkos::DefaultHostExecutionSpace().concurrency();
  const bool warns = Kokkos::show_warnings();
  mf_runtime_finish(&runtime);
  std::printf("%d threads, warnings %s\n", threads, warns ? "on" : "off");
  return threads == 1 && !warns ? EXIT_SUCCESS : EXIT_FAILURE;
}
