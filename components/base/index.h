#ifndef MF_BASE_INDEX_H
#define MF_BASE_INDEX_H

#include <stdint.h>

// Counts from 0 over the whole mesh. An index within a rank or a macro-element is an int.
typedef int64_t mf_global;

#endif
