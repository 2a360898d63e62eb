// Text and pictures within a page. A failed write shows in ferror(page).
#ifndef MF_REPORT_HTML_H
#define MF_REPORT_HTML_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

// Safe in an element and in a quoted attribute.
void mf_html_text(FILE *page, const char *text);

// Colour 0 is transparent, and 1 to 255 run through the scale. Rows go from the top down.
typedef struct {
  int width, height;
  const uint8_t *colours;
} mf_picture;

// The value of a `src` attribute that holds the picture. False if there is no memory.
bool mf_html_picture(FILE *page, const mf_picture *picture);

// The scale, as a CSS gradient from left to right.
void mf_html_scale(FILE *page);

#endif
