// Takes the place of the CGNS reader in a build without the library.
#include "io/mesh/cgns.h"

mf_status mf_cgns_read(const char *path, mf_grid *grid, mf_mesh_notes *notes, mf_error *error) {
  (void)path, (void)grid, (void)notes;
  return mf_error_set(error, MF_BAD_INPUT,
                      "is a CGNS file, and this macroflow was built without the CGNS library; "
                      "install that (in Debian, libcgns-dev) and build again, or export Exodus II");
}
