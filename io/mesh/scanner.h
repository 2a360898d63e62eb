// Takes numbers and lines from a mesh file that is whole in memory. After the first fault every
// call returns 0 or false, so a loop only has to watch `failed`.
#ifndef MF_IO_MESH_SCANNER_H
#define MF_IO_MESH_SCANNER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "components/base/pool.h"
#include "components/base/status.h"

typedef struct {
  char *start;
  const char *at, *end; // *end is 0
  bool binary;          // the file is
  bool raw;             // the numbers at hand are bytes, and not text
  bool by_line;         // a number must be on the line at hand, which % may end
  bool big_endian;
  int size_bytes; // of a count in raw data: 4 or 8
  int digits;     // the most that a real number in text has had
  bool failed;
  mf_error *error;
} mf_scanner;

// Starts a scanner on the file's content, unpacked if need be, which the pool then holds.
mf_status mf_scanner_load(mf_scanner *scanner, const char *path, mf_pool *pool, mf_error *error);

// Words the fault, with its line or byte, unless there has been one.
void mf_scanner_fail(mf_scanner *scanner, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// The same, where the text at hand is not what is `wanted`.
void mf_scanner_fail_on_word(mf_scanner *scanner, const char *wanted);

int64_t mf_scanner_int(mf_scanner *scanner);
// A tag or a count of format 4.
int64_t mf_scanner_size(mf_scanner *scanner);
// A size that counts things of which each takes at least a byte.
int64_t mf_scanner_count(mf_scanner *scanner);
double mf_scanner_real(mf_scanner *scanner);

// For a caller that parses a real number itself: lets it count towards the precision.
void mf_scanner_count_digits(mf_scanner *scanner, const char *start, const char *end);

// Relative, of the real numbers in text so far; 0 if they show no sign of rounding.
double mf_scanner_precision(const mf_scanner *scanner);

// The rest of the line without outer spaces, cut to fit. Goes on to the next line.
void mf_scanner_line(mf_scanner *scanner, char *text, size_t size);

// Goes past the next `word`; false if there is none.
bool mf_scanner_skip_past(mf_scanner *scanner, const char *word);

// Goes past `word`, which must come next but for spaces.
void mf_scanner_expect(mf_scanner *scanner, const char *word);

#endif
