// Prints as JSON all that the Exodus II library reads from a file: exodus_reader FILE.
#include <exodusII.h>
#include <stdio.h>
#include <stdlib.h>

#include "components/base/pool.h"

enum { name_bytes = 256, most_side_nodes = 9 };

static mf_pool pool;
static int file;

// A warning, as about an empty set, is no failure.
static void check(int code) {
  if (code < 0 || pool.failed)
    exit(1);
}

static void print_integers(const char *key, const int64_t *values, int64_t count) {
  printf("\"%s\": [", key);
  for (int64_t i = 0; i < count; i++)
    printf("%s%lld", i ? ", " : "", (long long)values[i]);
  printf("], ");
}

static void print_reals(const char *key, const double *values, int64_t count) {
  printf("\"%s\": [", key);
  for (int64_t i = 0; i < count; i++)
    printf("%s%.17g", i ? ", " : "", values[i]);
  printf("], ");
}

// At the last step.
static void print_variables(ex_entity_type kind, int64_t id, int64_t size) {
  const int step = (int)ex_inquire_int(file, EX_INQ_TIME);
  double *values = MF_ALLOCATE(&pool, double, size);
  int count = 0;
  check(ex_get_variable_param(file, kind, &count));
  for (int v = 1; v <= count && step > 0 && size > 0; v++) {
    char name[name_bytes];
    check(ex_get_variable_name(file, kind, v, name));
    check(ex_get_var(file, step, kind, v, id, size, values));
    print_reals(name, values, size);
  }
}

static void print_block(int64_t id) {
  ex_block block = {.id = id, .type = EX_ELEM_BLOCK};
  check(ex_get_block_param(file, &block));
  const int64_t count = block.num_entry * block.num_nodes_per_entry;
  int64_t *nodes = MF_ALLOCATE(&pool, int64_t, count);
  check(ex_get_conn(file, EX_ELEM_BLOCK, id, nodes, NULL, NULL));
  printf("\"type\": \"%s\", \"size\": %lld, ", block.topology, (long long)block.num_entry);
  print_integers("nodes", nodes, count);
  print_variables(EX_ELEM_BLOCK, id, block.num_entry);
}

// The library itself finds the nodes of a side set's faces.
static void print_set(ex_entity_type kind, int64_t id) {
  int64_t size = 0, factor_count = 0, total = 0;
  check(ex_get_set_param(file, kind, id, &size, &factor_count));
  int64_t *counts = MF_ALLOCATE(&pool, int64_t, size);
  int64_t *nodes = MF_ALLOCATE(&pool, int64_t, most_side_nodes * size);
  if (size > 0)
    check(kind == EX_SIDE_SET ? ex_get_side_set_node_list(file, id, counts, nodes)
                              : ex_get_set(file, kind, id, nodes, NULL));
  for (int64_t i = 0; i < size; i++)
    total += kind == EX_SIDE_SET ? counts[i] : 1;
  print_integers("nodes", nodes, total);
  printf("\"size\": %lld, ", (long long)size);
}

static void print_entities(const char *key, ex_entity_type kind, int64_t count) {
  int64_t *ids = MF_ALLOCATE(&pool, int64_t, count);
  if (count > 0)
    check(ex_get_ids(file, kind, ids));
  printf("\"%s\": [", key);
  for (int64_t i = 0; i < count; i++) {
    char name[name_bytes];
    check(ex_get_name(file, kind, ids[i], name));
    printf("%s{", i ? ", " : "");
    if (kind == EX_ELEM_BLOCK)
      print_block(ids[i]);
    else
      print_set(kind, ids[i]);
    printf("\"id\": %lld, \"name\": \"%s\"}", (long long)ids[i], name);
  }
  printf("], ");
}

static void print_model(const ex_init_params *model) {
  double *x = MF_ALLOCATE(&pool, double, 3 * model->num_nodes);
  int64_t *ids = MF_ALLOCATE(&pool, int64_t, model->num_elem);
  check(ex_get_coord(file, x, x + model->num_nodes, x + 2 * model->num_nodes));
  check(ex_get_id_map(file, EX_ELEM_MAP, ids));
  print_reals("coordinates", x, model->num_dim * model->num_nodes);
  print_integers("element_ids", ids, model->num_elem);
  print_entities("blocks", EX_ELEM_BLOCK, model->num_elem_blk);
  print_entities("side_sets", EX_SIDE_SET, model->num_side_sets);
  print_entities("node_sets", EX_NODE_SET, model->num_node_sets);
}

int main(int count, char **words) {
  int word_size = sizeof(double), stored_size = 0;
  float version;
  ex_opts(EX_VERBOSE);
  file = count == 2
             ? ex_open(words[1], EX_READ | EX_ALL_INT64_API, &word_size, &stored_size, &version)
             : -1;
  check(file);
  check(ex_set_max_name_length(file, name_bytes - 1));
  ex_init_params model;
  check(ex_get_init_ext(file, &model));
  printf("{");
  print_model(&model);
  print_variables(EX_NODAL, 1, model.num_nodes);
  const int64_t steps = ex_inquire_int(file, EX_INQ_TIME);
  double *times = MF_ALLOCATE(&pool, double, steps);
  if (steps > 0)
    check(ex_get_all_times(file, times));
  print_reals("times", times, steps);
  char texts[4][name_bytes];
  check(ex_get_qa(file, (char *[1][4]){{texts[0], texts[1], texts[2], texts[3]}}));
  printf("\"program\": \"%s\", \"dimension\": %d, \"word_size\": %d}\n", texts[0],
         (int)model.num_dim, stored_size);
  check(ex_close(file));
  mf_pool_clear(&pool);
  return 0;
}
