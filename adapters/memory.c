// Memory as Linux reports it. Amounts are in bytes, and NaN where unknown, which fmin passes over.
#include "adapters/runtime.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "adapters/mpi_comm.h"

enum { kibibyte = 1024 };

// Where one version of control groups keeps its accounts.
typedef struct {
  const char *controller; // as /proc/self/cgroup has it, before the group's path
  const char *root, *limit, *usage;
  const char *throttle;  // a lower limit, above which the group is slowed to a crawl
  const char *caches[2]; // keys in memory.stat: used, but given up on demand
} group_layout;

static const group_layout group_layouts[] = {{"0::",
                                              "/sys/fs/cgroup",
                                              "memory.max",
                                              "memory.current",
                                              "memory.high",
                                              {"active_file ", "inactive_file "}},
                                             {":memory:",
                                              "/sys/fs/cgroup/memory",
                                              "memory.limit_in_bytes",
                                              "memory.usage_in_bytes",
                                              "memory.limit_in_bytes",
                                              {"total_active_file ", "total_inactive_file "}}};

// The number after `key` on the first line that starts with it.
static double read_number(const char *folder, const char *name, const char *key) {
  char path[PATH_MAX], line[256];
  const bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX;
  FILE *file = fits ? fopen(path, "r") : NULL;
  if (!file)
    return NAN;
  bool found = false;
  while (!found && fgets(line, sizeof line, file))
    found = strncmp(line, key, strlen(key)) == 0;
  fclose(file);
  if (!found)
    return NAN;
  char *start = line + strlen(key), *end;
  const double number = strtod(start, &end);
  return end > start ? number : NAN;
}

static void find_group_folder(const group_layout *layout, char folder[PATH_MAX]) {
  char line[PATH_MAX / 2];
  const char *match = NULL;
  FILE *file = fopen("/proc/self/cgroup", "r");
  if (file) {
    while (!match && fgets(line, sizeof line, file))
      match = strstr(line, layout->controller);
    fclose(file);
  }
  snprintf(folder, PATH_MAX, "%s%s", layout->root, match ? match + strlen(layout->controller) : "");
  folder[strcspn(folder, "\n")] = '\0';
}

// The limits of the groups above a group hold for it too.
static double free_in_groups(const group_layout *layout) {
  char folder[PATH_MAX];
  find_group_folder(layout, folder);
  double least = NAN;
  while (strlen(folder) >= strlen(layout->root)) {
    double room =
        fmin(read_number(folder, layout->limit, ""), read_number(folder, layout->throttle, "")) -
        read_number(folder, layout->usage, "");
    for (int i = 0; i < 2; i++)
      room += fmax(read_number(folder, "memory.stat", layout->caches[i]), 0);
    least = fmin(least, room);
    *strrchr(folder, '/') = '\0';
  }
  return least;
}

// Under a limit of this process, whose use /proc/self/status has after `key`.
static double free_under_limit(int resource, const char *key) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return NAN;
  return (double)limit.rlim_cur - kibibyte * fmax(read_number("/proc/self", "status", key), 0);
}

static double positive_variable(const char *name) {
  const char *text = getenv(name);
  const double value = text ? strtod(text, NULL) : 0;
  return value > 0 ? value : NAN;
}

// What Slurm has granted on this node. Some sites enforce it by killing the job, with no control
// group to show it. A grant of 0 means all of the node.
static double granted_by_slurm(void) {
  const double mebibytes =
      fmin(positive_variable("SLURM_MEM_PER_NODE"),
           positive_variable("SLURM_MEM_PER_CPU") * positive_variable("SLURM_CPUS_ON_NODE"));
  return mebibytes * kibibyte * kibibyte;
}

size_t mf_runtime_available_bytes(const mf_comm *comm) {
  const int sharers = mf_mpi_comm_ranks_on_node(comm);
  double shared = kibibyte * read_number("/proc", "meminfo", "MemAvailable:");
  for (size_t i = 0; i < sizeof group_layouts / sizeof *group_layouts; i++)
    shared = fmin(shared, free_in_groups(&group_layouts[i]));
  const double resident = kibibyte * fmax(read_number("/proc/self", "status", "VmRSS:"), 0);
  double bytes = fmin(shared / sharers, granted_by_slurm() / sharers - resident);
  bytes = fmin(bytes, free_under_limit(RLIMIT_AS, "VmSize:"));
  bytes = fmin(bytes, free_under_limit(RLIMIT_DATA, "VmData:"));
  return bytes < (double)SIZE_MAX ? (size_t)fmax(bytes, 0) : SIZE_MAX;
}

size_t mf_runtime_peak_bytes(void) {
  // getrusage would count the peak of the launcher that this process was forked from.
  return (size_t)(kibibyte * fmax(read_number("/proc/self", "status", "VmHWM:"), 0));
}
