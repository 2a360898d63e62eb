#include "io/output/json.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// The length of the character of two to four bytes at `text`, or 0 if there is none.
static int multibyte_length(const unsigned char *text) {
  static const uint32_t smallest[5] = {0, 0, 0x80, 0x800, 0x10000};
  if (text[0] < 0xc0 || text[0] >= 0xf8)
    return 0;
  const int length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
  uint32_t code = text[0] & (0x7fU >> length);
  for (int i = 1; i < length; i++) {
    if ((text[i] & 0xc0) != 0x80)
      return 0;
    code = code << 6 | (text[i] & 0x3fU);
  }
  const bool surrogate = code >= 0xd800 && code <= 0xdfff;
  return code >= smallest[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

static void put_byte(FILE *stream, unsigned char byte) {
  if (byte == '"' || byte == '\\')
    fprintf(stream, "\\%c", byte);
  else if (byte == '\n')
    fputs("\\n", stream);
  else if (byte < ' ' || byte > '~')
    fprintf(stream, "\\u%04x", byte);
  else
    fputc(byte, stream);
}

static void put_text(FILE *stream, const char *text) {
  fputc('"', stream);
  for (const unsigned char *at = (const unsigned char *)text; *at;) {
    const int length = multibyte_length(at);
    if (length == 0)
      put_byte(stream, *at++);
    else
      fwrite(at, 1, length, stream);
    at += length;
  }
  fputc('"', stream);
}

static void put_number(FILE *stream, double value) {
  if (!isfinite(value)) {
    fputs("null", stream);
    return;
  }
  // %g drops trailing zeros, so DBL_DIG digits cover every shorter form of a normal number.
  char text[32];
  int digits = isnormal(value) ? DBL_DIG : 1;
  do
    snprintf(text, sizeof text, "%.*g", digits, value);
  while (strtod(text, NULL) != value && ++digits <= DBL_DECIMAL_DIG);
  char *comma = strchr(text, ','); // from the locale of a program that embeds the solver
  if (comma)
    *comma = '.';
  fputs(text, stream);
}

static void new_line(const mf_json *json) {
  fprintf(json->stream, "\n%*s", 2 * json->depth, "");
}

static void begin_entry(mf_json *json, const char *key) {
  if (json->has_entry)
    fputc(',', json->stream);
  if (json->depth > 0)
    new_line(json);
  if (key) {
    put_text(json->stream, key);
    fputs(": ", json->stream);
  }
  json->has_entry = true;
}

static void begin(mf_json *json, const char *key, char bracket) {
  begin_entry(json, key);
  fputc(bracket, json->stream);
  json->depth++;
  json->has_entry = false;
}

static void end(mf_json *json, char bracket) {
  json->depth--;
  if (json->has_entry)
    new_line(json);
  fputc(bracket, json->stream);
  json->has_entry = true;
  if (json->depth == 0)
    new_line(json);
}

void mf_json_begin_object(mf_json *json, const char *key) {
  begin(json, key, '{');
}

void mf_json_end_object(mf_json *json) {
  end(json, '}');
}

void mf_json_begin_array(mf_json *json, const char *key) {
  begin(json, key, '[');
}

void mf_json_end_array(mf_json *json) {
  end(json, ']');
}

void mf_json_string(mf_json *json, const char *key, const char *text) {
  begin_entry(json, key);
  put_text(json->stream, text);
}

void mf_json_boolean(mf_json *json, const char *key, bool value) {
  begin_entry(json, key);
  fputs(value ? "true" : "false", json->stream);
}

void mf_json_integer(mf_json *json, const char *key, int64_t value) {
  begin_entry(json, key);
  fprintf(json->stream, "%" PRId64, value);
}

void mf_json_number(mf_json *json, const char *key, double value) {
  begin_entry(json, key);
  put_number(json->stream, value);
}

void mf_json_numbers(mf_json *json, const char *key, const double *values, int count) {
  begin_entry(json, key);
  fputc('[', json->stream);
  for (int i = 0; i < count; i++) {
    fputs(i > 0 ? ", " : "", json->stream);
    put_number(json->stream, values[i]);
  }
  fputc(']', json->stream);
}
