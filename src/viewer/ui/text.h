/* Lays out UTF-8 text in the built-in font, and draws it into a bitmap. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct text_style {
    float size;    /* the font's height, in pixels */
    int padding;   /* round the text */
    int max_width; /* of the bitmap; longer lines wrap */
} text_style;

/* Coverage from 0 to 255, in packed rows from the top. */
typedef struct text_bitmap {
    uint8_t *pixels; /* the caller's to free */
    int width, height;
} text_bitmap;

/* A newline ends a line, and a tab goes on to a second column that all the lines share. Bytes that
 * are not UTF-8 show as the replacement character. Returns false when out of memory. */
bool text_draw(const char *text, text_style style, text_bitmap *bitmap);
