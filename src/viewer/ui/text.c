#include "viewer/ui/text.h"

#include <math.h>
#include <stb_truetype.h>
#include <stdlib.h>
#include <string.h>

#include "embedded/overlay_font.h"
#include "support/text.h"

enum {
    REPLACEMENT = 0xfffd,
    LARGEST_GLYPH = 256
};

typedef struct typesetter {
    stbtt_fontinfo font;
    text_style style;
    float scale, ascent, line_height;
    float column;        /* where a tab leads */
    text_bitmap *bitmap; /* null while measuring */
    float x, y, widest;
} typesetter;

static int next_character(const char **text) {
    uint32_t character = 0;
    const int length = utf8_read(*text, strnlen(*text, 4), &character);
    *text += length > 0 ? length : 1;
    return length > 0 ? (int)character : REPLACEMENT;
}

static float advance_of(const typesetter *t, int character) {
    int advance = 0;
    stbtt_GetCodepointHMetrics(&t->font, character, &advance, NULL);
    return (float)advance * t->scale;
}

/* The width of the text up to the first of the characters in `stops`. */
static float width_until(const typesetter *t, const char *text, const char *stops) {
    float width = 0;
    while (!strchr(stops, *text))
        width += advance_of(t, next_character(&text));
    return width;
}

static void stamp(const typesetter *t, int character) {
    const float shift = t->x - floorf(t->x);
    int left, top, right, bottom;
    stbtt_GetCodepointBitmapBoxSubpixel(&t->font, character, t->scale, t->scale, shift, 0, &left,
                                        &top, &right, &bottom);
    const int width = right - left, height = bottom - top;
    if (width > LARGEST_GLYPH || height > LARGEST_GLYPH)
        return;
    uint8_t glyph[LARGEST_GLYPH * LARGEST_GLYPH];
    stbtt_MakeCodepointBitmapSubpixel(&t->font, glyph, width, height, width, t->scale, t->scale,
                                      shift, 0, character);
    left += t->style.padding + (int)t->x;
    top += t->style.padding + (int)(t->y + t->ascent);

    /* Neighbouring glyphs' boxes overlap, so each is added to what is there. */
    const text_bitmap *to = t->bitmap;
    for (int y = top < 0 ? -top : 0; y < height && top + y < to->height; y++) {
        for (int x = left < 0 ? -left : 0; x < width && left + x < to->width; x++) {
            uint8_t *pixel = &to->pixels[(top + y) * to->width + left + x];
            const int sum = *pixel + glyph[y * width + x];
            *pixel = (uint8_t)(sum < 255 ? sum : 255);
        }
    }
}

static void new_line(typesetter *t) {
    t->x = 0;
    t->y += t->line_height;
}

/* Lines break before a word that does not fit, and inside one that fits no line. */
static void set(typesetter *t, const char *text) {
    const float room = (float)(t->style.max_width - 2 * t->style.padding);
    t->x = t->y = t->widest = 0;
    while (*text) {
        const int character = next_character(&text);
        const float advance = advance_of(t, character);
        if (character == '\t') {
            t->x = t->column;
        } else if (character == '\n' ||
                   (character == ' ' && t->x + advance + width_until(t, text, " \t\n") > room)) {
            new_line(t);
        } else {
            if (t->x > 0 && t->x + advance > room)
                new_line(t);
            if (t->bitmap)
                stamp(t, character);
            t->x += advance;
            t->widest = fmaxf(t->widest, t->x);
        }
    }
    new_line(t);
}

static float second_column(const typesetter *t, const char *text) {
    float widest = 0;
    for (const char *line = text; *line;) {
        if (line[strcspn(line, "\t\n")] == '\t')
            widest = fmaxf(widest, width_until(t, line, "\t"));
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return ceilf(widest + t->style.size);
}

bool text_draw(const char *text, text_style style, text_bitmap *bitmap) {
    typesetter t = {.style = style, .line_height = roundf(1.3f * style.size)};
    if (!stbtt_InitFont(&t.font, (const unsigned char *)overlay_font, 0))
        return false;
    int ascent = 0;
    stbtt_GetFontVMetrics(&t.font, &ascent, NULL, NULL);
    t.scale = stbtt_ScaleForPixelHeight(&t.font, style.size);
    t.ascent = roundf((float)ascent * t.scale + (t.line_height - style.size) / 2);
    t.column = second_column(&t, text);

    set(&t, text);
    bitmap->width = (int)ceilf(t.widest) + 2 * style.padding;
    bitmap->height = (int)t.y + 2 * style.padding;
    bitmap->pixels = calloc((size_t)bitmap->width, (size_t)bitmap->height);
    if (!bitmap->pixels)
        return false;
    t.bitmap = bitmap;
    set(&t, text);
    return true;
}
