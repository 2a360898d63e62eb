#include "io/mesh/plot3d_numbers.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { longest_word = 63, longest_count = 15 };

static bool separates(char c) {
  return c == ' ' || c == ',' || (c >= '\t' && c <= '\r');
}

// Goes to the next word and returns its length, which is 0 at the end of the file.
static size_t find_word(mf_scanner *scanner) {
  while (separates(*scanner->at))
    scanner->at++;
  const char *end = scanner->at;
  while (end < scanner->end && !separates(*end))
    end++;
  return end - scanner->at;
}

// Goes past the 3* of 3*1.5 and returns the 3, or 1 if there is none.
static int64_t take_repeats(mf_scanner *scanner, size_t *length) {
  size_t digits = 0;
  while (digits <= longest_count && isdigit((unsigned char)scanner->at[digits]))
    digits++;
  const int64_t repeats = scanner->at[digits] == '*' ? strtoll(scanner->at, NULL, 10) : 0;
  if (repeats < 1)
    return 1;
  scanner->at += digits + 1;
  *length -= digits + 1;
  return repeats;
}

// Fortran writes an exponent with D, and one of three digits with no letter at all.
static void spell_for_c(const char *word, size_t length, char text[2 * longest_word + 1]) {
  for (size_t i = 0; i < length; i++) {
    if (i > 0 && (word[i] == '-' || word[i] == '+') && isdigit((unsigned char)word[i - 1]))
      *text++ = 'e';
    *text++ = word[i] == 'D' || word[i] == 'd' ? 'e' : word[i];
  }
  *text = '\0';
}

// Returns whether the number is written as an integer.
static bool take_word(mf_plot3d_numbers *numbers) {
  mf_scanner *scanner = &numbers->scanner;
  size_t length = find_word(scanner);
  numbers->repeats = take_repeats(scanner, &length);
  char text[2 * longest_word + 1], *end;
  spell_for_c(scanner->at, length <= longest_word ? length : 0, text);
  numbers->value = strtod(text, &end);
  if (end == text || *end || memchr(scanner->at, 0, length))
    mf_scanner_fail_on_word(scanner, "a number");
  mf_scanner_count_digits(scanner, text, end);
  scanner->at += length;
  return !text[strspn(text, "0123456789")];
}

double mf_plot3d_real(mf_plot3d_numbers *numbers) {
  if (numbers->scanner.raw && numbers->real_bytes == sizeof(double))
    return mf_scanner_real(&numbers->scanner);
  if (numbers->scanner.raw) {
    const int32_t bits = (int32_t)mf_scanner_int(&numbers->scanner);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
  }
  if (numbers->repeats == 0)
    take_word(numbers);
  numbers->repeats--;
  return numbers->value;
}

int64_t mf_plot3d_integer(mf_plot3d_numbers *numbers) {
  if (numbers->scanner.raw)
    return mf_scanner_int(&numbers->scanner);
  const bool plain = numbers->repeats > 0 || take_word(numbers);
  numbers->repeats--;
  return plain && numbers->value < 1e18 ? (int64_t)numbers->value : -1;
}

bool mf_plot3d_at_line_end(const mf_plot3d_numbers *numbers) {
  const char *at = numbers->scanner.at + strspn(numbers->scanner.at, " \t\r,");
  return numbers->repeats == 0 && (*at == '\n' || at == numbers->scanner.end);
}

void mf_plot3d_count(const mf_plot3d_numbers *numbers, double *values, int64_t *words) {
  mf_scanner scanner = numbers->scanner;
  *values = (double)numbers->repeats;
  *words = 0;
  for (size_t length; (length = find_word(&scanner)) > 0; scanner.at += length, ++*words)
    *values += (double)take_repeats(&scanner, &length);
}

// ---- Fortran's records

// The length of the record at hand, or -1 if there is no whole one. A long record is written in
// parts, whose lengths have a sign.
static int64_t record_length(mf_scanner scanner) {
  const int64_t room = scanner.end - scanner.at - 2 * scanner.size_bytes;
  if (room < 0)
    return -1;
  int64_t lengths[2];
  for (int i = 0; i < 2; i++) {
    lengths[i] =
        scanner.size_bytes == 4 ? llabs(mf_scanner_int(&scanner)) : mf_scanner_size(&scanner);
    if (lengths[i] < 0 || lengths[i] > room)
      return -1;
    scanner.at += i == 0 ? lengths[0] : 0;
  }
  return lengths[0] == lengths[1] ? lengths[0] : -1;
}

static mf_fortran_records follow_records(mf_scanner scanner) {
  if (record_length(scanner) <= 0)
    return MF_NO_RECORDS;
  for (int64_t length; (length = record_length(scanner)) >= 0;)
    scanner.at += length + 2 * scanner.size_bytes;
  return scanner.at == scanner.end ? MF_WHOLE_RECORDS : MF_BROKEN_RECORDS;
}

static void strip(mf_scanner *scanner) {
  char *to = scanner->start;
  for (int64_t length; (length = record_length(*scanner)) >= 0; to += length) {
    memmove(to, scanner->at + scanner->size_bytes, length);
    scanner->at += length + 2 * scanner->size_bytes;
  }
  scanner->at = scanner->start;
  scanner->end = to;
}

mf_fortran_records mf_plot3d_strip_records(mf_plot3d_numbers *numbers) {
  mf_fortran_records best = MF_NO_RECORDS;
  for (int form = 0; form < 4; form++) {
    mf_scanner scanner = numbers->scanner;
    scanner.big_endian = form % 2;
    scanner.size_bytes = form < 2 ? 4 : 8;
    const mf_fortran_records found = follow_records(scanner);
    if (found == MF_WHOLE_RECORDS) {
      strip(&scanner);
      numbers->scanner = scanner;
      return found;
    }
    best = found > best ? found : best;
  }
  return best;
}
