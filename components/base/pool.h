// Allocations that are freed together. An object takes all its arrays from one pool and looks at
// `failed` once, before it uses any of them.
#ifndef MF_BASE_POOL_H
#define MF_BASE_POOL_H

#include <stdbool.h>
#include <stddef.h>

// Starts as {0}.
typedef struct {
  struct mf_pool_block *last;
  size_t bytes;
  bool failed;
} mf_pool;

// Zeroed and aligned to a cache line. On failure: null, and pool->failed is set.
void *mf_pool_allocate(mf_pool *pool, size_t count, size_t size);

char *mf_pool_copy_string(mf_pool *pool, const char *text);

// Frees everything and leaves the pool empty. The pool may itself lie in one of its allocations.
void mf_pool_clear(mf_pool *pool);

// A zeroed object whose first member is the mf_pool that owns it: clearing that pool frees the
// object too. Null on failure.
void *mf_pool_create_owner(size_t size);

#define MF_ALLOCATE(pool, type, count) ((type *)mf_pool_allocate(pool, count, sizeof(type)))

#endif
