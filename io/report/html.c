#include "io/report/html.h"

#include <string.h>
#include <zlib.h>

#include "components/base/pool.h"

// Evenly rising in lightness, and legible to the colour-blind.
enum { stop_count = 6 };
static const uint8_t stops[stop_count][3] = {{35, 20, 80},   {60, 70, 145},  {40, 125, 150},
                                             {45, 170, 125}, {140, 210, 75}, {250, 235, 90}};

void mf_html_text(FILE *page, const char *text) {
  for (; *text; text++) {
    const char *entity = *text == '&'    ? "&amp;"
                         : *text == '<'  ? "&lt;"
                         : *text == '>'  ? "&gt;"
                         : *text == '"'  ? "&quot;"
                         : *text == '\'' ? "&#39;"
                                         : NULL;
    if (entity)
      fputs(entity, page);
    else
      fputc(*text, page);
  }
}

void mf_html_scale(FILE *page) {
  fputs("linear-gradient(to right", page);
  for (int i = 0; i < stop_count; i++)
    fprintf(page, ",#%02x%02x%02x", stops[i][0], stops[i][1], stops[i][2]);
  fputc(')', page);
}

static uint8_t *put_word(uint8_t *at, uint32_t word) {
  for (int shift = 24; shift >= 0; shift -= 8)
    *at++ = (uint8_t)(word >> shift);
  return at;
}

static uint8_t *put_chunk(uint8_t *at, const char type[4], const uint8_t *data, size_t size) {
  at = put_word(at, (uint32_t)size);
  memcpy(at, type, 4);
  memcpy(at + 4, data, size);
  return put_word(at + 4 + size, (uint32_t)crc32_z(0, at, 4 + size));
}

static uint8_t *put_palette(uint8_t *at) {
  uint8_t palette[3 * 256] = {0};
  for (int i = 1; i < 256; i++) {
    const double place = (i - 1) * (stop_count - 1) / 254.001;
    const int below = (int)place;
    for (int k = 0; k < 3; k++)
      palette[3 * i + k] =
          (uint8_t)(stops[below][k] + (place - below) * (stops[below + 1][k] - stops[below][k]));
  }
  return put_chunk(put_chunk(at, "PLTE", palette, sizeof palette), "tRNS", palette, 1);
}

static void put_base64(FILE *page, const uint8_t *at, const uint8_t *end) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  for (; at < end; at += 3) {
    const long left = end - at;
    const uint32_t bits = at[0] << 16 | (left > 1 ? at[1] << 8 : 0) | (left > 2 ? at[2] : 0);
    for (int i = 0; i < 4; i++)
      fputc(i <= left ? digits[bits >> (18 - 6 * i) & 63] : '=', page);
  }
}

// A PNG file with a palette. Each row starts with the number of its filter, which is 0 for none.
bool mf_html_picture(FILE *page, const mf_picture *picture) {
  enum { other_bytes = 1024 };
  const size_t width = picture->width, size = (width + 1) * picture->height;
  uLongf packed_size = compressBound(size);
  mf_pool pool = {0};
  uint8_t *rows = MF_ALLOCATE(&pool, uint8_t, size);
  uint8_t *packed = MF_ALLOCATE(&pool, uint8_t, packed_size);
  uint8_t *file = MF_ALLOCATE(&pool, uint8_t, packed_size + other_bytes);
  for (int y = 0; rows && y < picture->height; y++)
    memcpy(rows + y * (width + 1) + 1, picture->colours + y * width, width);
  const bool done = !pool.failed && compress(packed, &packed_size, rows, size) == Z_OK;
  if (done) {
    uint8_t header[13] = {[8] = 8, [9] = 3}; // bits to a pixel, which is an index
    put_word(put_word(header, picture->width), picture->height);
    uint8_t *at = put_word(put_word(file, 0x89504e47), 0x0d0a1a0a);
    at = put_palette(put_chunk(at, "IHDR", header, sizeof header));
    at = put_chunk(put_chunk(at, "IDAT", packed, packed_size), "IEND", header, 0);
    fputs("data:image/png;base64,", page);
    put_base64(page, file, at);
  }
  mf_pool_clear(&pool);
  return done;
}
