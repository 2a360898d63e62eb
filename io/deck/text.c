#include "io/deck/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  char *data; // followed by a zero
  size_t size;
} buffer;

// The bytes of the printable UTF-8 character at `text`, or 0 if there is none.
static size_t printable_length(const char *text) {
  const unsigned char *byte = (const unsigned char *)text;
  if (*byte < 0x80)
    return *byte >= ' ' && *byte != 0x7F;
  if (*byte < 0xC0 || *byte > 0xF4)
    return 0;
  const size_t length = 2 + (*byte >= 0xE0) + (*byte >= 0xF0);
  uint32_t code = *byte & (0x7FU >> length);
  for (size_t i = 1; i < length; i++) {
    if ((byte[i] & 0xC0) != 0x80)
      return 0;
    code = code << 6 | (byte[i] & 0x3FU);
  }
  static const uint32_t lowest[] = {[2] = 0xA0, [3] = 0x800, [4] = 0x10000};
  const bool reserved = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  const bool line_break = code == 0x2028 || code == 0x2029;
  return code >= lowest[length] && code <= 0x10FFFF && !reserved && !line_break ? length : 0;
}

void mf_text_make_printable(char *text) {
  while (*text) {
    if (printable_length(text) == 0)
      *text = strchr("\t\n\r", *text) ? ' ' : '?';
    text += printable_length(text);
  }
}

char *mf_text_trim(char *text) {
  static const char *const blanks = " \t\n\r";
  text += strspn(text, blanks);
  size_t length = strlen(text);
  while (length > 0 && strchr(blanks, text[length - 1]))
    length--;
  text[length] = '\0';
  return text;
}

// Null for a file of single bytes. Without a byte-order mark, the first character is taken to be
// ASCII, as in YAML's own rule.
static const char *wide_encoding(buffer bytes) {
  if (bytes.size < 4)
    return NULL;
  const unsigned char *b = (const unsigned char *)bytes.data;
  const bool little = (b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]);
  if (little)
    return !b[2] && !b[3] ? "UTF-32LE" : "UTF-16LE";
  if (!b[0] && !b[1])
    return "UTF-32BE";
  return !b[0] || (b[0] == 0xFE && b[1] == 0xFF) ? "UTF-16BE" : NULL;
}

static bool convert(const char *encoding, buffer from, buffer *to) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if ((intptr_t)converter == -1)
    return false;
  buffer room = *to;
  const bool converted =
      iconv(converter, &from.data, &from.size, &room.data, &room.size) != (size_t)-1;
  iconv_close(converter);
  to->size -= room.size;
  return converted;
}

// What editors, word processors and web pages put in place of plain characters.
static const struct {
  const char *saved, *meant;
} substitutes[] = {
    {"\r\r\n", "\n"},      // line ends that were converted twice
    {"\r\n", "\n"},        // Windows
    {"\r", "\n"},          // classic Mac OS
    {"\n", "\n"},          // Unix
    {"\t", "\t"},          // for YAML to judge
    {"\f", ""},            // a page break
    {"\x1A", ""},          // DOS's end of file
    {"\xEF\xBB\xBF", ""},  // a byte-order mark, also where files were joined
    {"\xE2\x80\x8B", ""},  // a space of no width
    {"\xC2\xA0", " "},     // a no-break space
    {"\xE2\x88\x92", "-"}, // a minus sign
};

// Copies one character, and moves both ends on.
static void clean_character(const char **from, char **to) {
  for (size_t i = 0; i < sizeof substitutes / sizeof *substitutes; i++) {
    const size_t length = strlen(substitutes[i].saved);
    if (strncmp(*from, substitutes[i].saved, length) == 0) {
      *to = stpcpy(*to, substitutes[i].meant);
      *from += length;
      return;
    }
  }
  const size_t length = printable_length(*from);
  *to = length ? stpncpy(*to, *from, length) : stpcpy(*to, MF_TEXT_UNREADABLE);
  *from += length ? length : 1;
}

// libyaml refuses a tab even before a comment or on a blank line, where its width cannot matter.
static void blank_idle_tabs(char *line) {
  while (*line) {
    const size_t indent = strspn(line, " \t");
    if (strchr("#\n", line[indent]))
      memset(line, ' ', indent);
    line += strcspn(line, "\n");
    line += *line == '\n';
  }
}

static mf_status refuse_binary(const char *name, mf_error *error) {
  return mf_error_set(error, MF_BAD_INPUT,
                      "%s: this is not a text file, or it is damaged; a deck is YAML text that "
                      "names its mesh under mesh.file",
                      name);
}

static mf_status decode(const char *name, buffer bytes, mf_pool *pool, char **text,
                        mf_error *error) {
  const bool too_long = bytes.size > mf_text_max_bytes;
  const char *encoding = wide_encoding(bytes);
  if (too_long && (encoding || strlen(bytes.data) == bytes.size))
    return mf_error_set(error, MF_BAD_INPUT, "%s: the deck is larger than the limit of %d MiB",
                        name, mf_text_max_bytes >> 20);
  if (encoding) {
    const buffer wide = bytes;
    bytes = (buffer){MF_ALLOCATE(pool, char, 2 * wide.size + 1), 2 * wide.size};
    if (!bytes.data)
      return mf_error_no_memory(error, "the deck");
    if (!convert(encoding, wide, &bytes))
      return refuse_binary(name, error);
  }
  if (strlen(bytes.data) != bytes.size)
    return refuse_binary(name, error);

  *text = MF_ALLOCATE(pool, char, strlen(MF_TEXT_UNREADABLE) * bytes.size + 1);
  if (!*text)
    return mf_error_no_memory(error, "the deck");
  char *to = *text;
  for (const char *from = bytes.data; *from;)
    clean_character(&from, &to);
  blank_idle_tabs(*text);
  return MF_OK;
}

mf_status mf_text_adopt(const char *name, const char *bytes, mf_pool *pool, char **text,
                        mf_error *error) {
  const buffer copy = {mf_pool_copy_string(pool, bytes), strlen(bytes)};
  return copy.data ? decode(name, copy, pool, text, error) : mf_error_no_memory(error, "the deck");
}

mf_status mf_text_read(const char *path, mf_pool *pool, char **text, mf_error *error) {
  buffer bytes = {MF_ALLOCATE(pool, char, mf_text_max_bytes + 2), 0};
  if (!bytes.data)
    return mf_error_no_memory(error, "the deck");
  FILE *file = fopen(path, "rb");
  if (file)
    bytes.size = fread(bytes.data, 1, mf_text_max_bytes + 1, file);
  const bool failed = !file || ferror(file);
  const int cause = errno;
  if (file)
    fclose(file);
  if (failed)
    return mf_error_set(error, MF_BAD_INPUT, "%s: cannot read the deck: %s", path, strerror(cause));
  return decode(path, bytes, pool, text, error);
}
