// Decks and output files have decimal points, whatever locale the calling program has chosen.
#ifndef MF_APP_LIBRARY_NUMERIC_LOCALE_H
#define MF_APP_LIBRARY_NUMERIC_LOCALE_H

#include <locale.h>

static inline void mf_locale_restore(locale_t *callers) {
  if (*callers)
    freelocale(uselocale(*callers));
}

static inline locale_t mf_locale_use_c(void) {
  locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
  return plain ? uselocale(plain) : plain;
}

// This thread has the "C" locale until the block ends.
#define MF_USE_C_LOCALE()                                                                          \
  __attribute__((cleanup(mf_locale_restore), unused)) locale_t callers_locale = mf_locale_use_c()

#endif
