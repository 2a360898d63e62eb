// The mesh is a hypergraph whose vertices are the elements and whose edges are the inner faces.
// That method needs no library besides Zoltan. A rank hands in its own elements, and the faces
// whose first element is one of them.
#include "adapters/zoltan.h"

#include <limits.h>
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <string.h>
#include <zoltan.h>

#include "adapters/mpi_comm.h"
#include "components/mesh/vector.h"

typedef struct {
  const mf_mesh *mesh;
  const mf_part *part; // null if the mesh is whole
  const double *weights;
  double unit; // of the weights
  int parts;
} weighted_mesh;

static ZOLTAN_ID_TYPE element_id(const weighted_mesh *graph, mf_global element) {
  return graph->part ? graph->part->elements[element] : element;
}

static ZOLTAN_ID_TYPE face_id(const weighted_mesh *graph, mf_global face) {
  return graph->part ? graph->part->faces[face] : face;
}

static bool joins_two_elements(const mf_mesh_face *face) {
  return face->elements[1] >= 0 && face->elements[1] != face->elements[0];
}

static bool is_handed_in(const mf_mesh *mesh, mf_global face) {
  return joins_two_elements(&mesh->faces[face]) &&
         mesh->faces[face].elements[0] < mesh->element_count;
}

static double flat_area(const mf_mesh *mesh, mf_mesh_side side) {
  double normal[3];
  mf_mesh_flat_normal(mesh, side, normal);
  return mf_norm3(normal);
}

// Thin elements are coupled strongly through their broad sides, and the preconditioner is weak
// across a cut. So a boundary layer is better cut across than along.
static double cost_of_cut(const mf_mesh *mesh, const mf_mesh_face *face) {
  const double usual_ratio = 2, highest_cost = 10;
  double smallest = INFINITY;
  for (int i = 0; i < 2; i++)
    for (int s = 0; s <= mesh->dimension; s++)
      smallest = fmin(smallest, flat_area(mesh, (mf_mesh_side){face->elements[i], s}));
  const double ratio =
      flat_area(mesh, (mf_mesh_side){face->elements[0], face->sides[0]}) / smallest;
  return fmax(1, fmin(ratio / usual_ratio, highest_cost));
}

// NOLINTBEGIN(readability-non-const-parameter): the signatures are Zoltan's

static int count_elements(void *data, int *status) {
  const weighted_mesh *graph = data;
  *status = ZOLTAN_OK;
  return (int)graph->mesh->element_count;
}

static void list_elements(void *data, int id_length, int local_id_length, ZOLTAN_ID_PTR ids,
                          ZOLTAN_ID_PTR local_ids, int weight_count, float *weights, int *status) {
  (void)id_length, (void)local_id_length, (void)weight_count;
  const weighted_mesh *graph = data;
  for (int e = 0; e < graph->mesh->element_count; e++) {
    ids[e] = element_id(graph, e);
    local_ids[e] = e;
    weights[e] = (float)(graph->weights[e] / graph->unit);
  }
  *status = ZOLTAN_OK;
}

static void count_faces(void *data, int *edge_count, int *pin_count, int *format, int *status) {
  const weighted_mesh *graph = data;
  *edge_count = 0;
  for (int f = 0; f < graph->mesh->face_count; f++)
    *edge_count += is_handed_in(graph->mesh, f);
  *pin_count = 2 * *edge_count;
  *format = ZOLTAN_COMPRESSED_EDGE;
  *status = ZOLTAN_OK;
}

static void list_faces(void *data, int id_length, int edge_count, int pin_count, int format,
                       ZOLTAN_ID_PTR ids, int *starts, ZOLTAN_ID_PTR pins, int *status) {
  (void)id_length, (void)pin_count, (void)format;
  const weighted_mesh *graph = data;
  const mf_mesh *mesh = graph->mesh;
  for (int f = 0, edge = 0; edge < edge_count; f++)
    if (is_handed_in(mesh, f)) {
      ids[edge] = face_id(graph, f);
      starts[edge] = 2 * edge;
      pins[2 * edge] = element_id(graph, mesh->faces[f].elements[0]);
      pins[2 * edge + 1] = element_id(graph, mesh->faces[f].elements[1]);
      edge++;
    }
  *status = ZOLTAN_OK;
}

static void count_face_weights(void *data, int *edge_count, int *status) {
  count_faces(data, edge_count, &(int){0}, &(int){0}, status);
}

static void weigh_faces(void *data, int id_length, int local_id_length, int edge_count,
                        int weight_count, ZOLTAN_ID_PTR ids, ZOLTAN_ID_PTR local_ids,
                        float *weights, int *status) {
  (void)id_length, (void)local_id_length, (void)weight_count;
  const weighted_mesh *graph = data;
  for (int f = 0, edge = 0; edge < edge_count; f++)
    if (is_handed_in(graph->mesh, f)) {
      ids[edge] = face_id(graph, f);
      local_ids[edge] = f;
      weights[edge++] = (float)cost_of_cut(graph->mesh, &graph->mesh->faces[f]);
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
                                     {"NUM_LID_ENTRIES", "1"},
                                     {"OBJ_WEIGHT_DIM", "1"},
                                     {"EDGE_WEIGHT_DIM", "1"},
                                     {"IMBALANCE_TOL", "1.02"},
                                     {"RETURN_LISTS", "PARTS"},
                                     {"REMAP", graph->part ? "1" : "0"},
                                     {"SEED", "1"},
                                     {"PHG_EDGE_SIZE_THRESHOLD", "1"}};
  for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
    Zoltan_Set_Param(zoltan, settings[i][0], settings[i][1]);
  Zoltan_Set_Num_Obj_Fn(zoltan, count_elements, graph);
  Zoltan_Set_Obj_List_Fn(zoltan, list_elements, graph);
  Zoltan_Set_HG_Size_CS_Fn(zoltan, count_faces, graph);
  Zoltan_Set_HG_Size_Edge_Wts_Fn(zoltan, count_face_weights, graph);
  Zoltan_Set_HG_Edge_Wts_Fn(zoltan, weigh_faces, graph);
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

// Collective over `group`.
static mf_status partition_in(const mf_comm *group, weighted_mesh graph, int *owners,
                              mf_error *error) {
  if ((graph.part ? graph.part->whole.face_count : graph.mesh->face_count) > INT_MAX / 2)
    return mf_error_set(error, MF_SYSTEM_ERROR, "the mesh has too many faces for Zoltan");
  float version;
  Zoltan_Initialize(0, NULL, &version);
  struct Zoltan_Struct *zoltan = Zoltan_Create(mf_mpi_comm_handle(group));
  if (mf_comm_agree(group, zoltan ? MF_OK : mf_error_no_memory(error, "the partition"), error) !=
      MF_OK) {
    Zoltan_Destroy(&zoltan);
    return MF_SYSTEM_ERROR;
  }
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
    owners[out.local_ids[i]] = out.parts[i];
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
  const weighted_mesh graph = {mesh, NULL, weights, weights[0], comm->size};
  MF_TRY(partition_in(mf_comm_serial(), graph, owners, error));
  return even_out(graph, owners, error);
}

mf_status mf_zoltan_repartition(const mf_part *part, const double *weights, int *owners,
                                mf_error *error) {
  double least = INFINITY;
  for (int e = 0; e < part->mesh->element_count; e++)
    least = fmin(least, weights[e]);
  const weighted_mesh graph = {part->mesh, part, weights,
                               mf_comm_reduce_one(part->comm, MF_MIN, least), part->comm->size};
  return mf_comm_agree(part->comm, partition_in(part->comm, graph, owners, error), error);
}
