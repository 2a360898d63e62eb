// What the library keeps for the whole process.
#include <exodusII.h>
#include <muParserDLL.h>
#include <netcdf.h>
#include <string.h>
#include <yaml.h>

#include "adapters/runtime.h"
#include "app/library/result.h"
#include "components/base/pack.h"

static mf_runtime runtime;
static bool is_started, has_ended;

static int release(MPI_Comm comm, int key, void *value, void *context) {
  (void)comm, (void)key, (void)value, (void)context;
  runtime.owns_mpi = false;
  mf_finalize();
  return MPI_SUCCESS;
}

// MPI_Finalize deletes the attributes of MPI_COMM_SELF before anything else.
static void release_with_mpi(void) {
  int key;
  MPI_Comm_create_keyval(MPI_COMM_NULL_COPY_FN, release, &key, NULL);
  MPI_Comm_set_attr(MPI_COMM_SELF, key, NULL);
  MPI_Comm_free_keyval(&key);
}

mf_result mf_initialize(mf_message *message) {
  mf_error error;
  mf_status status = MF_OK;
  if (has_ended) {
    status = mf_error_set(&error, MF_SYSTEM_ERROR,
                          "the library has been finalised, and cannot start again");
  } else if (!is_started) {
    status = mf_runtime_start(&runtime, &error);
    is_started = status == MF_OK;
    if (is_started && !runtime.owns_mpi)
      release_with_mpi();
  }
  return mf_result_of(status, &error, message);
}

void mf_finalize(void) {
  has_ended = is_started;
  mf_runtime_finish(&runtime);
}

const char *mf_version(void) {
  return MF_VERSION;
}

const char *mf_version_libraries(void) {
  static char text[2048];
  char adapted[1024];
  mf_runtime_versions(adapted, sizeof adapted);
  muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
  const char *netcdf = nc_inq_libvers(), *muparser = parser ? mupGetVersion(parser) : "";
  snprintf(text, sizeof text,
           "%s\nExodus II %.2f\nnetCDF %.*s\nlibyaml %s\nmuParser %.*s\nvectors of %d doubles",
           adapted, (double)EX_API_VERS, (int)strcspn(netcdf, " "), netcdf,
           yaml_get_version_string(), (int)strcspn(muparser, " "), muparser, MF_LANES);
  if (parser)
    mupRelease(parser);
  return text;
}
