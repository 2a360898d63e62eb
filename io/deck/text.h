// From the bytes that an editor saved to the UTF-8 that the YAML parser takes.
#ifndef MF_DECK_TEXT_H
#define MF_DECK_TEXT_H

#include <stddef.h>

#include "components/base/pool.h"
#include "components/base/status.h"

enum { mf_text_max_bytes = 1 << 20 };

// Stands for a control character, and for a byte of an unknown code page. It does no harm in a
// comment, and is refused in a key or a value.
#define MF_TEXT_UNREADABLE "\xEF\xBF\xBD"

// Reads UTF-8, UTF-16 or UTF-32 with any line ends. The text is the pool's; its lines end in '\n'.
mf_status mf_text_read(const char *path, mf_pool *pool, char **text, mf_error *error);

// The same for a deck in memory, which messages call `name`.
mf_status mf_text_adopt(const char *name, const char *bytes, mf_pool *pool, char **text,
                        mf_error *error);

// Makes it one line of valid UTF-8, with '?' for each byte that is not.
void mf_text_make_printable(char *text);

// Cuts off outer white space, in place.
char *mf_text_trim(char *text);

#endif
