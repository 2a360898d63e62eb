#include "io/mesh/scanner.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/mesh/compression.h"

mf_status mf_scanner_load(mf_scanner *scanner, const char *path, mf_pool *pool, mf_error *error) {
  int64_t length;
  MF_TRY(mf_file_measure(path, &length, error));
  char *text = mf_pool_allocate(pool, length + 1, 1);
  if (!text)
    return mf_error_no_memory(error, "the mesh file");
  MF_TRY(mf_file_read(path, text, &length, error));
  *scanner = (mf_scanner){.start = text, .at = text, .end = text + length, .error = error};
  if (strncmp(text, "\xef\xbb\xbf", 3) == 0) // the byte order mark that some editors add
    scanner->at += 3;
  return MF_OK;
}

void mf_scanner_fail(mf_scanner *scanner, const char *format, ...) {
  if (scanner->failed)
    return;
  scanner->failed = true;
  char cause[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  int64_t line = 1;
  for (const char *c = scanner->start; c < scanner->at; c++)
    line += *c == '\n';
  mf_error_set(scanner->error, MF_BAD_INPUT, "%s %" PRId64 ": %s",
               scanner->binary ? "byte" : "line",
               scanner->binary ? scanner->at - scanner->start : line, cause);
}

static void skip_spaces(mf_scanner *scanner) {
  while (isspace((unsigned char)*scanner->at) && !(scanner->by_line && *scanner->at == '\n'))
    scanner->at++;
}

static bool ends_number(const mf_scanner *scanner, const char *c) {
  return isspace((unsigned char)*c) || (scanner->by_line && (c == scanner->end || *c == '%'));
}

void mf_scanner_fail_on_word(mf_scanner *scanner, const char *wanted) {
  int length = 0;
  while (length < 24 && isgraph((unsigned char)scanner->at[length]))
    length++;
  if (scanner->at + length == scanner->end)
    mf_scanner_fail(scanner, "the file is cut short: %s should follow", wanted);
  else if (*scanner->at == '\n')
    mf_scanner_fail(scanner, "the line ends where %s should be", wanted);
  else
    mf_scanner_fail(scanner, "found \"%.*s\" where %s should be", length, scanner->at, wanted);
}

static uint64_t take_bytes(mf_scanner *scanner, int count) {
  if (scanner->end - scanner->at < count)
    mf_scanner_fail(scanner, "the file is cut short");
  if (scanner->failed)
    return 0;
  uint64_t bits = 0;
  for (int i = 0; i < count; i++)
    bits = bits << 8 | (unsigned char)scanner->at[scanner->big_endian ? i : count - 1 - i];
  scanner->at += count;
  return bits;
}

static int64_t take_decimal(mf_scanner *scanner) {
  skip_spaces(scanner);
  const char *digits = scanner->at + (*scanner->at == '-'), *end = digits;
  int64_t value = 0;
  while (isdigit((unsigned char)*end) && end - digits < 18)
    value = 10 * value + (*end++ - '0');
  if (end == digits || !ends_number(scanner, end))
    mf_scanner_fail_on_word(scanner, "an integer");
  if (scanner->failed)
    return 0;
  value = digits == scanner->at ? value : -value;
  scanner->at = end;
  return value;
}

int64_t mf_scanner_int(mf_scanner *scanner) {
  return scanner->raw ? (int32_t)take_bytes(scanner, 4) : take_decimal(scanner);
}

int64_t mf_scanner_size(mf_scanner *scanner) {
  return scanner->raw ? (int64_t)take_bytes(scanner, scanner->size_bytes) : take_decimal(scanner);
}

int64_t mf_scanner_count(mf_scanner *scanner) {
  const int64_t count = mf_scanner_size(scanner);
  if (count < 0 || count > scanner->end - scanner->at)
    mf_scanner_fail(
        scanner, "the file is cut short or damaged: it has no room for %" PRId64 " entries", count);
  return scanner->failed ? 0 : count;
}

void mf_scanner_count_digits(mf_scanner *scanner, const char *start, const char *end) {
  int count = 0;
  for (const char *c = start; c < end && *c != 'e' && *c != 'E'; c++)
    count += isdigit((unsigned char)*c) && (count > 0 || *c != '0');
  scanner->digits = count > scanner->digits ? count : scanner->digits;
}

double mf_scanner_real(mf_scanner *scanner) {
  double value;
  if (scanner->raw) {
    const uint64_t bits = take_bytes(scanner, sizeof value);
    memcpy(&value, &bits, sizeof value);
    return value;
  }
  skip_spaces(scanner);
  char *end;
  value = strtod(scanner->at, &end);
  if (end == scanner->at || *scanner->at == '\n' || !ends_number(scanner, end))
    mf_scanner_fail_on_word(scanner, "a number");
  if (scanner->failed)
    return 0;
  mf_scanner_count_digits(scanner, scanner->at, end);
  scanner->at = end;
  return value;
}

// Fewer digits than a float has are exact values.
double mf_scanner_precision(const mf_scanner *scanner) {
  return scanner->digits >= 6 ? pow(10, 1 - scanner->digits) : 0;
}

void mf_scanner_line(mf_scanner *scanner, char *text, size_t size) {
  const char *start = scanner->at, *end = memchr(start, '\n', scanner->end - start);
  scanner->at = end ? end + 1 : scanner->end;
  end = scanner->at;
  while (start < end && isspace((unsigned char)*start))
    start++;
  while (start < end && isspace((unsigned char)end[-1]))
    end--;
  const size_t length = (size_t)(end - start) < size ? (size_t)(end - start) : size - 1;
  memcpy(text, start, length);
  text[length] = '\0';
}

bool mf_scanner_skip_past(mf_scanner *scanner, const char *word) {
  const char *c = scanner->at;
  for (; !scanner->failed && (c = memchr(c, *word, scanner->end - c)); c++)
    if (strncmp(c, word, strlen(word)) == 0) {
      scanner->at = c + strlen(word);
      return true;
    }
  return false;
}

void mf_scanner_expect(mf_scanner *scanner, const char *word) {
  skip_spaces(scanner);
  if (strncmp(scanner->at, word, strlen(word)) == 0)
    scanner->at += strlen(word);
  else
    mf_scanner_fail_on_word(scanner, word);
}
