// The table of keys in the forms that people and editors read. The caller checks the file for
// errors.
#ifndef MF_DECK_REFERENCE_H
#define MF_DECK_REFERENCE_H

#include <stdio.h>

// Markdown: a heading and a table for each section.
void mf_deck_write_reference(FILE *file);

// JSON Schema, draft 7, of a deck in the reference's spelling.
void mf_deck_write_schema(FILE *file);

#endif
