// Writes JSON to a stream as it goes. A failed write shows in ferror(stream).
#ifndef MF_OUTPUT_JSON_H
#define MF_OUTPUT_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// Starts as {.stream = stream}.
typedef struct {
  FILE *stream;
  int depth;
  bool has_entry; // the innermost open object or array has one already
} mf_json;

// Everywhere `key` names the entry in an object, and is null in an array and at the top.
// Ending the outermost object or array also ends the line.
void mf_json_begin_object(mf_json *json, const char *key);
void mf_json_end_object(mf_json *json);
void mf_json_begin_array(mf_json *json, const char *key);
void mf_json_end_array(mf_json *json);

// In texts and keys, a byte that is no part of a UTF-8 character is read as Latin-1.
void mf_json_string(mf_json *json, const char *key, const char *text);
void mf_json_boolean(mf_json *json, const char *key, bool value);
void mf_json_integer(mf_json *json, const char *key, int64_t value);
// With the fewest digits that read back as the same double; null if it is not finite.
void mf_json_number(mf_json *json, const char *key, double value);
// An array of numbers on one line.
void mf_json_numbers(mf_json *json, const char *key, const double *values, int count);

#endif
