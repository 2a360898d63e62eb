// The mesh is a hypergraph whose vertices are the elements and whose edges are the inner faces.
// That method needs no library besides Zoltan. Every rank knows the mesh, and hands in a run of
// each.
#include "adapters/zoltan.h"

#include <limits.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>
#include <zoltan.h>

#include "adapters/mpi_comm.h"

// Below this one rank is done sooner than several would be.
enum { least_shared_elements = 5000 };

typedef struct {
  const mf_mesh *mesh;
  const double *weights;
  int parts;
  int rank, size; // among those that partition it
} weighted_mesh;

// The first of this rank's run of so many things, or with `end` the first after them.
static int bound(const weighted_mesh *graph, mf_global count, bool end) {
  return (int)(count * (graph->rank + end) / graph->size);
}

static bool joins_two_elements(const mf_mesh_face *face) {
  return face->elements[1] >= 0 && face->elements[1] != face->elements[0];
}

// NOLINTBEGIN(readability-non-const-parameter): the signatures are Zoltan's

static int count_elements(void *data, int *status) {
  const weighted_mesh *graph = data;
  *status = ZOLTAN_OK;
  return bound(graph, graph->mesh->element_count, true) -
         bound(graph, graph->mesh->element_count, false);
}

static void list_elements(void *data, int id_length, int local_id_length, ZOLTAN_ID_PTR ids,
                          ZOLTAN_ID_PTR local_ids, int weight_count, float *weights, int *status) {
  (void)id_length, (void)local_id_length, (void)local_ids, (void)weight_count;
  const weighted_mesh *graph = data;
  const mf_global count = graph->mesh->element_count;
  for (int e = bound(graph, count, false); e < bound(graph, count, true); e++) {
    *ids++ = e;
    *weights++ = (float)(graph->weights[e] / graph->weights[0]); // whatever their unit
  }
  *status = ZOLTAN_OK;
}

static void count_faces(void *data, int *edge_count, int *pin_count, int *format, int *status) {
  const weighted_mesh *graph = data;
  const mf_mesh *mesh = graph->mesh;
  *edge_count = 0;
  for (int f = bound(graph, mesh->face_count, false); f < bound(graph, mesh->face_count, true); f++)
    *edge_count += joins_two_elements(&mesh->faces[f]);
  *pin_count = 2 * *edge_count;
  *format = ZOLTAN_COMPRESSED_EDGE;
  *status = ZOLTAN_OK;
}

static void list_faces(void *data, int id_length, int edge_count, int pin_count, int format,
                       ZOLTAN_ID_PTR ids, int *starts, ZOLTAN_ID_PTR pins, int *status) {
  (void)id_length, (void)pin_count, (void)format;
  const weighted_mesh *graph = data;
  const mf_mesh *mesh = graph->mesh;
  for (int f = bound(graph, mesh->face_count, false), edge = 0; edge < edge_count; f++)
    if (joins_two_elements(&mesh->faces[f])) {
      ids[edge] = f;
      starts[edge] = 2 * edge;
      pins[2 * edge] = mesh->faces[f].elements[0];
      pins[2 * edge + 1] = mesh->faces[f].elements[1];
      edge++;
    }
  *status = ZOLTAN_OK;
}
// NOLINTEND(readability-non-const-parameter)

static void describe_problem(struct Zoltan_Struct *zoltan, weighted_mesh *graph) {
  char parts[16];
  snprintf(parts, sizeof parts, "%d", graph->parts);
  const char *const settings[][2] = {{"DEBUG_LEVEL", "0"},
                                     {"LB_METHOD", "HYPERGRAPH"},
                                     {"HYPERGRAPH_PACKAGE", "PHG"},
                                     {"LB_APPROACH", "PARTITION"},
                                     {"NUM_GLOBAL_PARTS", parts},
                                     {"NUM_LID_ENTRIES", "0"},
                                     {"OBJ_WEIGHT_DIM", "1"},
                                     {"IMBALANCE_TOL", "1.02"},
                                     {"RETURN_LISTS", "PARTS"},
                                     {"REMAP", "0"},
                                     {"SEED", "1"},
                                     {"PHG_EDGE_SIZE_THRESHOLD", "1"}};
  for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
    Zoltan_Set_Param(zoltan, settings[i][0], settings[i][1]);
  Zoltan_Set_Num_Obj_Fn(zoltan, count_elements, graph);
  Zoltan_Set_Obj_List_Fn(zoltan, list_elements, graph);
  Zoltan_Set_HG_Size_CS_Fn(zoltan, count_faces, graph);
  Zoltan_Set_HG_CS_Fn(zoltan, list_faces, graph);
}

// gains[e]: how many fewer faces would be cut if element e alone moved to `part`.
static void find_gains(const mf_mesh *mesh, const int *owners, int part, int *gains) {
  memset(gains, 0, mesh->element_count * sizeof *gains);
  for (const mf_mesh_face *face = mesh->faces; face < mesh->faces + mesh->face_count; face++)
    for (int i = 0; i < 2 && joins_two_elements(face); i++) {
      const mf_global element = face->elements[i];
      const int across = owners[face->elements[1 - i]];
      gains[element] += (across == part) - (across == owners[element]);
    }
}

// Gives the lightest part an element of an overloaded one, or of any if it is empty, provided that
// this brings their loads closer. False if there is no such element.
static bool move_one(weighted_mesh graph, int *owners, double *loads, int *gains) {
  int lightest = 0;
  double mean = 0;
  for (int part = 0; part < graph.parts; part++) {
    lightest = loads[part] < loads[lightest] ? part : lightest;
    mean += loads[part] / graph.parts;
  }
  const double overload = loads[lightest] > 0 ? 1.025 * mean : 0;
  find_gains(graph.mesh, owners, lightest, gains);
  int best = -1;
  for (int e = 0; e < graph.mesh->element_count; e++) {
    const double load = loads[owners[e]];
    const bool helps = load - loads[lightest] > 1.001 * graph.weights[e]; // not by round-off alone
    if (load > overload && helps && (best < 0 || gains[e] > gains[best]))
      best = e;
  }
  if (best < 0)
    return false;
  loads[owners[best]] -= graph.weights[best];
  loads[lightest] += graph.weights[best];
  owners[best] = lightest;
  return true;
}

// With only a few elements to a part, Zoltan misses the balance and may leave parts empty.
static mf_status even_out(weighted_mesh graph, int *owners, mf_error *error) {
  mf_pool pool = {0};
  double *loads = MF_ALLOCATE(&pool, double, graph.parts);
  int *gains = MF_ALLOCATE(&pool, int, graph.mesh->element_count);
  const mf_status status = pool.failed ? mf_error_no_memory(error, "the partition") : MF_OK;
  if (status == MF_OK) {
    for (int e = 0; e < graph.mesh->element_count; e++)
      loads[owners[e]] += graph.weights[e];
    while (move_one(graph, owners, loads, gains))
      ;
  }
  mf_pool_clear(&pool);
  return status;
}

// Collective over `group`. Sets the parts of this rank's run of the elements.
static mf_status partition_in(const mf_comm *group, weighted_mesh graph, double *parts,
                              mf_error *error) {
  float version;
  Zoltan_Initialize(0, NULL, &version);
  struct Zoltan_Struct *zoltan = Zoltan_Create(mf_mpi_comm_handle(group));
  if (mf_comm_agree(group, zoltan ? MF_OK : mf_error_no_memory(error, "the partition"), error) !=
      MF_OK) {
    Zoltan_Destroy(&zoltan);
    return MF_SYSTEM_ERROR;
  }
  graph.rank = group->rank;
  graph.size = group->size;
  describe_problem(zoltan, &graph);
  struct {
    int count, *ranks, *parts;
    ZOLTAN_ID_PTR ids, local_ids;
  } in = {0}, out = {0};
  int changed, id_length, local_id_length;
  const int status = Zoltan_LB_Partition(zoltan, &changed, &id_length, &local_id_length, &in.count,
                                         &in.ids, &in.local_ids, &in.ranks, &in.parts, &out.count,
                                         &out.ids, &out.local_ids, &out.ranks, &out.parts);
  const bool done = status == ZOLTAN_OK || status == ZOLTAN_WARN;
  for (int i = 0; done && i < out.count; i++)
    parts[out.ids[i]] = out.parts[i];
  Zoltan_LB_Free_Part(&in.ids, &in.local_ids, &in.ranks, &in.parts);
  Zoltan_LB_Free_Part(&out.ids, &out.local_ids, &out.ranks, &out.parts);
  Zoltan_Destroy(&zoltan);
  return done ? MF_OK
              : mf_error_set(error, MF_SYSTEM_ERROR, "Zoltan failed with status %d", status);
}

mf_status mf_zoltan_partition(const mf_comm *comm, const mf_mesh *mesh, const double *weights,
                              int *owners, mf_error *error) {
  if (comm->size == 1 || mesh->element_count <= comm->size) {
    for (mf_global e = 0; e < mesh->element_count; e++)
      owners[e] = (int)(e % comm->size);
    return MF_OK;
  }
  if (mesh->face_count > INT_MAX / 2)
    return mf_error_set(error, MF_SYSTEM_ERROR, "the mesh has too many faces for Zoltan");
  const weighted_mesh graph = {.mesh = mesh, .weights = weights, .parts = comm->size};
  const bool shared = mesh->element_count >= least_shared_elements;
  mf_pool pool = {0};
  double *parts = MF_ALLOCATE(&pool, double, mesh->element_count);
  mf_status status =
      mf_comm_agree(comm, parts ? MF_OK : mf_error_no_memory(error, "the partition"), error);
  if (parts && status == MF_OK) {
    if (shared || comm->rank == 0)
      status = partition_in(shared ? comm : mf_comm_serial(), graph, parts, error);
    comm->reduce(comm, MF_SUM, parts, mesh->element_count);
    for (mf_global e = 0; e < mesh->element_count; e++)
      owners[e] = (int)parts[e];
    status = mf_comm_agree(comm, status, error);
  }
  mf_pool_clear(&pool);
  return status == MF_OK ? mf_comm_agree(comm, even_out(graph, owners, error), error) : status;
}
