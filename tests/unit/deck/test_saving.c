// Decks as people save and type them, and as accidents leave them.
#include <iconv.h>
#include <stdio.h>

#include "tests/unit/deck/support.h"

enum { room = 16384 };

static void assert_reads_as_full_deck(const char *bytes, size_t size) {
  mf_deck *clean = accepted(full_deck, NULL), *deck = NULL;
  mf_error error;
  if (read_bytes(bytes, size, &deck, &error) != MF_OK)
    fail_msg("%s", error.text);
  assert_string_equal(deck->resolved, clean->resolved);
  mf_deck_destroy(clean);
  mf_deck_destroy(deck);
}

static void any_unicode_encoding_is_read(void **state) {
  (void)state;
  const char *const *encoding = WORDS("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE");
  for (; *encoding; encoding++)
    for (int marked = 0; marked < 2; marked++) {
      char text[room], bytes[room], *from = text, *to = bytes;
      size_t left = (size_t)snprintf(text, room, "%s%s", marked ? "\uFEFF" : "", full_deck);
      size_t space = room;
      iconv_t converter = iconv_open(*encoding, "UTF-8");
      assert_int_equal(iconv(converter, &from, &left, &to, &space), 0);
      iconv_close(converter);
      assert_reads_as_full_deck(bytes, room - space);
    }
}

static void harmless_differences_give_the_same_deck(void **state) {
  (void)state;
  const char *const replacements[][2] = {
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", "  # caf\xE9 \x93 \x85 \xB0\n"},
      {"\n", " \t\n\t\n\t# note\n"},
      {"\n  ", "\n\u00A0\u00A0"},
      {"constants:", "%YAML 1.2\n---\nx-note: [1]\nconstants:"},
      {"[2, 0, 0]}]\n", "[2, 0, 0]}]\n---\n\x1A"},
      {"type: farfield", "TYPE: Far-Field"},
      {"wall_limit", "Wall Limit"},
      {"default", "Default"},
      {"true", "Yes"},
      {"[outer]", "outer"},
      {"[[xmin, xmax]]", "[xmin, xmax]"},
      {"forces: [{name", "every: ~\n  forces: [{name"},
      {"-9.81", "\u22129.81"},
  };
  for (int i = 0; i < COUNT(replacements); i++) {
    const char *old = replacements[i][0];
    assert_mentions(full_deck, old);
    char text[room], *to = text;
    for (const char *from = full_deck; *from;)
      if (strncmp(from, old, strlen(old)) == 0) {
        to = stpcpy(to, replacements[i][1]);
        from += strlen(old);
      } else
        *to++ = *from++;
    assert_reads_as_full_deck(text, (size_t)(to - text));
  }
}

static size_t pick(uint64_t *seed, size_t count) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (size_t)(*seed >> 33) % count;
}

static void mutate(char *text, uint64_t *seed) {
  static const char special[] = "[]{},:-&*#\"'\n\t ?!|<~0(.=\xC3\xFF";
  const size_t size = strlen(text), at = pick(seed, size), from = pick(seed, size);
  const size_t length = 1 + pick(seed, 12);
  const size_t kind = pick(seed, 3);
  if (kind == 0)
    text[at] = special[pick(seed, sizeof special - 1)];
  else if (kind == 1 && at + length < size)
    memmove(text + at, text + at + length, size - at - length + 1);
  else if (from + length < size) {
    memmove(text + at + length, text + at, size - at + 1);
    memmove(text + at, text + from, length);
  }
}

static void a_mutated_deck_is_refused_or_reads_back(void **state) {
  (void)state;
  uint64_t seed = 1;
  for (int trial = 0; trial < 1500; trial++) {
    char text[room], override[256] = "boundaries[1].velocity=[1, 2*x, 0]";
    snprintf(text, room, "%s", full_deck);
    for (int i = 0; i <= trial % 3; i++)
      mutate(trial % 4 ? text : override, &seed);
    mf_deck *deck = NULL;
    mf_error error = {0};
    const mf_deck_input input = {"d.yaml", text, 1, WORDS(override)};
    const mf_status status = mf_deck_read(&input, &deck, &error);
    if (status != MF_OK) {
      assert_int_equal(status, MF_BAD_INPUT);
      assert_true(strstr(error.text, "d.yaml") || strstr(error.text, "--set"));
      continue;
    }
    mf_deck *again = accepted(deck->resolved, NULL);
    assert_string_equal(deck->resolved, again->resolved);
    mf_deck_destroy(deck);
    mf_deck_destroy(again);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(any_unicode_encoding_is_read),
      cmocka_unit_test(harmless_differences_give_the_same_deck),
      cmocka_unit_test(a_mutated_deck_is_refused_or_reads_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
