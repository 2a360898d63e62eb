#include "components/base/pool.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { cache_line = 64, huge_page = 1 << 21 };

struct mf_pool_block {
  struct mf_pool_block *previous;
};

static char *align_up(char *address, size_t alignment) {
  return address + (alignment - (uintptr_t)address % alignment) % alignment;
}

// Factors are streamed from end to end, which is faster with fewer page boundaries.
static void prefer_huge_pages(char *data, size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (bytes < 2 * (size_t)huge_page)
    return;
  char *start = align_up(data, huge_page);
  madvise(start, (size_t)(data + bytes - start) / huge_page * huge_page, MADV_HUGEPAGE);
#else
  (void)data, (void)bytes;
#endif
}

void *mf_pool_allocate(mf_pool *pool, size_t count, size_t size) {
  const size_t overhead = sizeof(struct mf_pool_block) + cache_line;
  const bool fits = size == 0 || count <= (PTRDIFF_MAX - overhead) / size;
  struct mf_pool_block *block = fits ? calloc(1, count * size + overhead) : NULL;
  if (!block) {
    pool->failed = true;
    return NULL;
  }
  block->previous = pool->last;
  pool->last = block;
  pool->bytes += count * size;
  char *data = align_up((char *)(block + 1), cache_line);
  prefer_huge_pages(data, count * size);
  return data;
}

char *mf_pool_copy_string(mf_pool *pool, const char *text) {
  const size_t size = strlen(text) + 1;
  char *copy = mf_pool_allocate(pool, size, 1);
  return copy ? memcpy(copy, text, size) : NULL;
}

void mf_pool_clear(mf_pool *pool) {
  struct mf_pool_block *block = pool->last;
  *pool = (mf_pool){0};
  while (block) {
    struct mf_pool_block *previous = block->previous;
    free(block);
    block = previous;
  }
}

void *mf_pool_create_owner(size_t size) {
  mf_pool pool = {0};
  mf_pool *owner = mf_pool_allocate(&pool, 1, size);
  if (owner)
    *owner = pool;
  return owner;
}
