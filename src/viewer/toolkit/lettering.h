/* Text and icons, as bitmaps. Pango shapes the text, and finds a font for each script among those
 * that are installed. One thread at a time may call these. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Coverage from 0 to 255, in rows from the top. */
typedef struct bitmap {
    uint8_t *pixels; /* the caller's to free; null if there was no memory */
    int width, height, stride;
} bitmap;

/* The first is slow. */
void lettering_start(void);
void lettering_stop(void);

/* Lengths are in pixels. Text beyond `max_width` wraps, or else loses its middle. Bytes that are
 * not UTF-8 show as the replacement character. */
bitmap lettering_text(const char *text, float size, int max_width, bool one_line);

/* `strokes` draws on a grid of 24 by 24, with y down. "M x y" moves, "L x y" draws a line, "Z"
 * closes, "A x y radius from to" adds an arc in degrees, and "F" fills what is there so far. */
bitmap lettering_icon(const char *strokes, int side);

#ifdef __cplusplus
}
#endif
