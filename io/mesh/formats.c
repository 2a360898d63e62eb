#include "io/mesh/formats.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "io/mesh/compression.h"

#define FORMATS "Exodus II, CGNS, Plot3D, SU2, and Gmsh's 2.2 and 4.1"

typedef struct {
  char text[4096]; // ends with 0
  int64_t length;
} opening;

static const char by_gmsh[] = "convert it with `gmsh FILE -save -o mesh.msh`";
static const char by_meshio[] = "convert it with `meshio convert FILE mesh.exo`, which may lose "
                                "the names of boundaries, or export CGNS from the mesher";
static const char by_export[] = "export it from there as CGNS, with its boundary conditions";
static const char by_meshing[] = "mesh the volume first, in Gmsh, Cubit or Pointwise";
static const char by_unpacking[] = "unpack it first; only gzip's compression is read";
static const char by_foam[] = "export CGNS from the mesher, or write Fluent's format with "
                              "foamMeshToFluent and export that as CGNS";

// Each is told by how it starts, or else by the end of its name.
static const struct {
  const char *name, *start, *endings, *remedy;
} unread_formats[] = {
    {"a Git LFS pointer", "version https://git-lfs", "", "`git lfs pull` gets the mesh"},
    {"a mesh of Ansys Fluent", "(0 ", ".cas .cas.h5 .msh.h5 ", by_export},
    {"a mesh of Ansys Fluent", "(1 ", "", by_export},
    {"a mesh of Ansys Fluent", "(2 ", "", by_export},
    {"a mesh of Ansys CFX", NULL, ".def .gtm ", by_export},
    {"a mesh of STAR-CCM+", NULL, ".ccm .ccmg .sim ", by_export},
    {"a mesh of ICEM CFD", NULL, ".uns ", by_export},
    {"a project of Pointwise", NULL, ".pw ", by_export},
    {"a project of Cubit", "CUBE", ".cub .cub5 ", "write it with `export mesh \"mesh.exo\"`"},
    {"a Gambit neutral file", "CONTROL INFO", ".neu ", by_export},
    {"a file of OpenFOAM", "FoamFile", ".foam ", by_foam},
    {"a file of OpenFOAM", "/*--------------------------------*- C++", "", by_foam},
    {"an AFLR3 or FUN3D grid (UGRID)", NULL, ".ugrid ", by_meshio},
    {"a legacy VTK file", "# vtk DataFile", ".vtk ", by_gmsh},
    {"a VTK file", "<VTKFile", ".vtu .pvtu ", by_meshio},
    {"an XDMF file", NULL, ".xdmf .xmf ", by_meshio},
    {"a Tecplot file", "#!TDV", ".plt .szplt .tec ", by_meshio},
    {"a Tecplot file", "TITLE", "", by_meshio},
    {"an Abaqus input file", "*Heading", ".inp ", by_meshio},
    {"a TetGen or Triangle mesh", NULL, ".node .ele ", by_meshio},
    {"a Netgen mesh", "mesh3d", ".vol ", by_meshio},
    {"a Nastran file", "BEGIN BULK", ".bdf .nas ", by_gmsh},
    {"an I-DEAS universal file", NULL, ".unv ", by_gmsh},
    {"a MED file of Salome", NULL, ".med ", by_gmsh},
    {"an MFEM mesh", "MFEM ", "", "give the file that it was made from"},
    {"a Medit mesh", "MeshVersionFormatted", ".mesh .meshb ", by_gmsh},
    {"a script for Gmsh", NULL, ".geo ", "mesh it with `gmsh -3 FILE`, or -2"},
    {"a surface (STL, OBJ or PLY)", "solid", ".stl .obj .ply ", by_meshing},
    {"a CAD model", "ISO-10303", ".step .stp .iges .igs .brep .sat .x_t ", by_meshing},
    {"a neutral map file", NULL, ".nmf ",
     "name the Plot3D grid beside it, which has the same stem"},
    {"a zip archive", "PK\x03\x04", "", by_unpacking},
    {"a tar archive", NULL, ".tar .tgz ", by_unpacking},
    {"compressed by bzip2", "BZh", "", by_unpacking},
    {"compressed by xz", "\3757zXZ", "", by_unpacking},
    {"compressed by zstd", "\x28\xb5\x2f\xfd", "", by_unpacking},
};

static bool starts_with(const char *text, const char *start) {
  return start && strncmp(text, start, strlen(start)) == 0;
}

// Whether the name, without .gz, has one of the endings. A space follows each.
static bool has_ending(const char *path, const char *endings) {
  size_t length = strlen(path);
  length -= length > 3 && strcasecmp(path + length - 3, ".gz") == 0 ? 3 : 0;
  for (size_t size; *endings; endings += size + 1) {
    size = strcspn(endings, " ");
    if (size < length && strncasecmp(path + length - size, endings, size) == 0)
      return true;
  }
  return false;
}

static mf_status refuse_unread(const char *path, const opening *start, mf_error *error) {
  const char *text = start->text + strspn(start->text, " \t\r\n");
  for (int by_name = 0; by_name < 2; by_name++)
    for (size_t i = 0; i < sizeof unread_formats / sizeof *unread_formats; i++)
      if (by_name ? has_ending(path, unread_formats[i].endings)
                  : starts_with(text, unread_formats[i].start))
        return mf_error_set(error, MF_BAD_INPUT,
                            "is %s: %s. The formats that are read are " FORMATS,
                            unread_formats[i].name, unread_formats[i].remedy);
  return MF_OK;
}

static bool holds(const opening *start, const char *word) {
  for (int64_t at = 0; at < start->length; at++)
    if (starts_with(start->text + at, word))
      return true;
  return false;
}

// Plot3D has no signature. It starts with a count: a line of whole numbers, or a small integer.
static bool may_be_plot3d(const opening *start) {
  const char *text = start->text + (starts_with(start->text, "\xef\xbb\xbf") ? 3 : 0);
  text += strspn(text, " \t\r\n");
  const char *end = text + strspn(text, "0123456789 \t\r,*");
  if (isdigit((unsigned char)*text) && (*end == '\n' || *end == '.' || *end == '-'))
    return true;
  const char *word = start->text;
  return start->length >= 16 && (word[0] == 0) + (word[3] == 0) > 0 &&
         memcmp(word, "\0\0\0\0\0\0\0\0", 8) != 0;
}

static mf_status refuse_irregular(const char *path, const struct stat *about, mf_error *error) {
  char inside[2][PATH_MAX + 32];
  snprintf(inside[0], sizeof inside[0], "%s/constant/polyMesh", path);
  snprintf(inside[1], sizeof inside[1], "%s/neighbour", path);
  if (access(inside[0], F_OK) == 0 || access(inside[1], F_OK) == 0)
    return mf_error_set(error, MF_BAD_INPUT, "is a directory of OpenFOAM, which is not read: %s",
                        by_foam);
  return mf_error_set(error, MF_BAD_INPUT, "is %s, and not a mesh file",
                      S_ISDIR(about->st_mode) ? "a directory" : "a device or a pipe");
}

// The formats whose signature leaves no doubt. Others use HDF5 and ADF too.
static bool find_signature(const char *path, const opening *start, mf_file_format *format) {
  const char *text = start->text;
  const bool hdf5 = starts_with(text, "\x89HDF"), adf = starts_with(text + 4, "ADF Database");
  if ((hdf5 || adf) && has_ending(path, ".cas.h5 .msh.h5 .med .cub5 .pw .ccm .ccmg "))
    return false;
  if (adf || (hdf5 && (holds(start, "HDF5 MotherNode") || has_ending(path, ".cgns "))))
    *format = MF_CGNS;
  else if (hdf5 || (starts_with(text, "CDF") && text[3] <= 5))
    *format = MF_NETCDF;
  else if (strstr(text, "$MeshFormat"))
    *format = MF_GMSH;
  else if (strstr(text, "NDIME") || strstr(text, "NELEM") || strstr(text, "NPOIN"))
    *format = MF_SU2;
  else
    return false;
  return true;
}

mf_status mf_file_format_of(const char *path, mf_file_format *format, mf_error *error) {
  struct stat about;
  if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
    return refuse_irregular(path, &about, error);
  opening start = {.length = sizeof start.text - 1};
  MF_TRY(mf_file_read(path, start.text, &start.length, error));
  if (start.length == 0)
    return mf_error_set(error, MF_BAD_INPUT, "the file is empty");
  if (!has_ending(path, ".tar .tgz ") && find_signature(path, &start, format))
    return MF_OK;
  MF_TRY(refuse_unread(path, &start, error));
  *format = MF_PLOT3D;
  if (may_be_plot3d(&start))
    return MF_OK;
  return mf_error_set(error, MF_BAD_INPUT,
                      "is not a mesh in a known format; the formats are " FORMATS);
}
