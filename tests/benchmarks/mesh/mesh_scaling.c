// Prints the time and the memory that reading and checking a mesh of tetrahedra take, at 100,000
// and at a million elements. The files are Gmsh's, Exodus's and Plot3D's, in the current directory
// for as long as the program runs. The last line of each size is a pipe with thin layers, which is
// also curved.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "components/base/clock.h"
#include "components/mesh/box.h"
#include "components/mesh/periodic.h"
#include "io/mesh/convert.h"

static const char *const gmsh_path = "mesh_scaling.msh", *const exodus_path = "mesh_scaling.exo";
static const char *const plot3d_path = "mesh_scaling.xyz";

static void write_gmsh(const mf_mesh *mesh, FILE *file) {
  fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%ld\n", (long)mesh->vertex_count);
  for (long v = 0; v < mesh->vertex_count; v++)
    fprintf(file, "%ld %.17g %.17g %.17g\n", v + 1, mesh->vertices[v][0], mesh->vertices[v][1],
            mesh->vertices[v][2]);
  fprintf(file, "$EndNodes\n$Elements\n%ld\n",
          (long)(mesh->element_count + 6 * mesh->side_sets[0].count));
  long id = 0;
  for (int set = 0; set < 6; set++)
    for (mf_global i = 0; i < mesh->side_sets[set].count; i++) {
      mf_global v[3];
      mf_mesh_side_vertices(mesh, mesh->side_sets[set].sides[i], v);
      fprintf(file, "%ld 2 1 %d %ld %ld %ld\n", ++id, set + 1, (long)v[0] + 1, (long)v[1] + 1,
              (long)v[2] + 1);
    }
  for (mf_global e = 0; e < mesh->element_count; e++) {
    const mf_global *v = mesh->elements[e].vertices;
    fprintf(file, "%ld 4 1 1 %ld %ld %ld %ld\n", ++id, (long)v[0] + 1, (long)v[1] + 1,
            (long)v[2] + 1, (long)v[3] + 1);
  }
  fputs("$EndElements\n", file);
}

typedef struct {
  const char *path; // to read
  int cells;        // along each edge of the box
  bool is_pipe;
} trial;

// Half a pipe, whose first layer is a few millionths as thick as its faces are long.
static void map_to_pipe(mf_mesh *mesh) {
  for (mf_global v = 0; v < mesh->vertex_count; v++) {
    double *x = mesh->vertices[v];
    const double radius = 1 - 0.5 * expm1(14 * x[1]) / expm1(14), angle = M_PI * x[0];
    x[0] = radius * cos(angle);
    x[1] = radius * sin(angle);
    x[2] *= M_PI;
  }
}

static mf_status write_plot3d(const trial *job, mf_error *error) {
  FILE *file = fopen(plot3d_path, "w");
  if (!file)
    return mf_error_set(error, MF_SYSTEM_ERROR, "cannot write %s", plot3d_path);
  const int row = job->cells + 1, count = row * row * row;
  fprintf(file, "1\n%d %d %d\n", row, row, row);
  for (int stride = 1; stride < count; stride *= row)
    for (int n = 0; n < count; n++)
      fprintf(file, "%.17g\n", (double)(n / stride % row) / job->cells);
  fclose(file);
  return MF_OK;
}

static mf_status write_files(const trial *job, mf_error *error) {
  const int n = job->cells;
  mf_mesh *mesh;
  MF_TRY(mf_mesh_create_box(&(mf_box){3, {n, n, n}, {0, 0, 0}, {1, 1, 1}}, &mesh, error));
  if (job->is_pipe)
    map_to_pipe(mesh);
  FILE *file = fopen(gmsh_path, "w");
  if (file) {
    write_gmsh(mesh, file);
    fclose(file);
  }
  mf_mesh_destroy(mesh);
  return mf_mesh_convert(gmsh_path, exodus_path, NULL, error);
}

static mf_status measure(const trial *job, mf_error *error) {
  const mf_curve_options curve = {.feature_angle = MF_DEFAULT_FEATURE_ANGLE};
  const mf_mesh_options options = {.curve = job->is_pipe ? &curve : NULL};
  struct rusage before, after;
  getrusage(RUSAGE_SELF, &before);
  const double start = mf_clock_seconds();
  mf_mesh *mesh;
  MF_TRY(mf_mesh_read(job->path, &options, &mesh, NULL, error));
  const double read = mf_clock_seconds();
  getrusage(RUSAGE_SELF, &after);
  mf_status status = MF_OK;
  for (int k = 0; k < 3 && !job->is_pipe && status == MF_OK; k++)
    status =
        mf_mesh_join_periodic(mesh, &mesh->side_sets[2 * k], &mesh->side_sets[2 * k + 1], error);
  const double count = (double)mesh->element_count;
  printf("%-17s %10.0f %8.3f %11.2f %14.0f %11.3f\n", job->is_pipe ? "curved pipe" : job->path,
         count, read - start, 1e6 * (read - start) / count,
         1024.0 * (double)(after.ru_maxrss - before.ru_maxrss) / count, mf_clock_seconds() - read);
  mf_mesh_destroy(mesh);
  return status;
}

// A process of its own has a peak memory of its own.
static bool run_apart(mf_status (*work)(const trial *, mf_error *), trial job) {
  fflush(stdout);
  const pid_t child = fork();
  if (child == 0) {
    mf_error error;
    const mf_status status = work(&job, &error);
    if (status != MF_OK)
      fprintf(stderr, "%s\n", error.text);
    exit(status != MF_OK);
  }
  int result = 1;
  return child > 0 && waitpid(child, &result, 0) == child && result == 0;
}

int main(void) {
  static const int cells[] = {26, 55};
  printf("%-17s %10s %8s %11s %14s %11s\n", "file", "tetrahedra", "read, s", "us/element",
         "bytes/element", "periodic, s");
  bool done = true;
  for (int i = 0; i < 2 && done; i++)
    done = run_apart(write_files, (trial){.cells = cells[i]}) &&
           run_apart(measure, (trial){.path = exodus_path}) &&
           run_apart(measure, (trial){.path = gmsh_path}) &&
           run_apart(write_plot3d, (trial){.cells = cells[i]}) &&
           run_apart(measure, (trial){.path = plot3d_path}) &&
           run_apart(write_files, (trial){.cells = cells[i], .is_pipe = true}) &&
           run_apart(measure, (trial){.path = exodus_path, .is_pipe = true});
  remove(gmsh_path);
  remove(exodus_path);
  remove(plot3d_path);
  return done ? 0 : 1;
}
