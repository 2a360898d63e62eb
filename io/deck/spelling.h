// Words as people type them: in any letter case, and now and then misspelt. No locale is consulted.
#ifndef MF_DECK_SPELLING_H
#define MF_DECK_SPELLING_H

#include <stdbool.h>

bool mf_spelling_same_but_case(const char *a, const char *b);

// Equal but for letter case, spaces, hyphens and underscores.
bool mf_spelling_same(const char *a, const char *b);

// Whether an expression has this name in it. As there, only a single letter must match in case.
bool mf_spelling_has_word(const char *text, const char *word);

// The search for what a word was meant to be. Starts as {.word = ...}.
typedef struct {
  const char *word;
  const char *best; // null while no candidate is close
  int distance;
} mf_suggestion;

void mf_suggestion_consider(mf_suggestion *suggestion, const char *candidate);

// Part of a message. Starts as {0}; what does not fit is dropped.
typedef struct {
  char text[400];
} mf_phrase;

void mf_phrase_append(mf_phrase *phrase, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

// Appends the word to a list with commas.
void mf_phrase_list(mf_phrase *phrase, const char *word);

// " (did you mean 'best'?)", or nothing.
mf_phrase mf_suggestion_phrase(const mf_suggestion *suggestion);

#endif
