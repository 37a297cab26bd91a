#include "viewer/toolkit/lettering.h"

#include <fontconfig/fontconfig.h>
#include <pango/pangocairo.h>
#include <stdlib.h>

static PangoFontMap *fonts;
static PangoContext *context;
static PangoFontDescription *font;

/* The family of the font that the build names, if its file is there. */
static void take_font_file(const char *path) {
    int faces = 0;
    FcPattern *face = *path ? FcFreeTypeQuery((const FcChar8 *)path, 0, NULL, &faces) : NULL;
    FcChar8 *family = NULL;
    if (!face)
        return;
    if (FcPatternGetString(face, FC_FAMILY, 0, &family) == FcResultMatch &&
        FcConfigAppFontAddFile(NULL, (const FcChar8 *)path))
        pango_font_description_set_family(font, (const char *)family);
    FcPatternDestroy(face);
}

void lettering_start(void) {
    font = pango_font_description_from_string("sans-serif");
    take_font_file(FONT_FILE);
    fonts = pango_cairo_font_map_new();
    context = pango_font_map_create_context(fonts);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(context, options);
    cairo_font_options_destroy(options);
    free(lettering_text("quincunx", 13, 100, true).pixels);
}

void lettering_stop(void) {
    pango_font_description_free(font);
    g_object_unref(context);
    g_object_unref(fonts);
}

/* Cairo ignores whatever is drawn on a surface that it could not make. */
static cairo_t *begin_bitmap(bitmap *made, int width, int height) {
    width = CLAMP(width, 1, 8192), height = CLAMP(height, 1, 8192);
    const int stride = cairo_format_stride_for_width(CAIRO_FORMAT_A8, width);
    *made = (bitmap){calloc((size_t)stride, (size_t)height), width, height, stride};
    cairo_surface_t *surface = cairo_image_surface_create_for_data(
        made->pixels, CAIRO_FORMAT_A8, width, made->pixels ? height : 0, stride);
    cairo_t *pen = cairo_create(surface);
    cairo_surface_destroy(surface);
    return pen;
}

bitmap lettering_text(const char *text, float size, int max_width, bool one_line) {
    PangoLayout *layout = pango_layout_new(context);
    char *valid = g_utf8_make_valid(text, -1);
    pango_font_description_set_absolute_size(font, (double)size * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    /* A Hebrew name runs from the right, but does not turn the English round it about. */
    pango_layout_set_auto_dir(layout, FALSE);
    pango_layout_set_width(layout, MAX(max_width, 1) * PANGO_SCALE);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_single_paragraph_mode(layout, one_line);
    pango_layout_set_ellipsize(layout, one_line ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE);
    pango_layout_set_text(layout, valid, -1);
    g_free(valid);

    int width = 0, height = 0;
    pango_layout_get_pixel_size(layout, &width, &height);
    bitmap made;
    cairo_t *pen = begin_bitmap(&made, MIN(width, max_width), height);
    pango_cairo_show_layout(pen, layout);
    cairo_destroy(pen);
    g_object_unref(layout);
    return made;
}

bitmap lettering_icon(const char *strokes, int side) {
    bitmap made;
    cairo_t *pen = begin_bitmap(&made, side, side);
    cairo_scale(pen, side / 24.0, side / 24.0);
    cairo_set_line_width(pen, 1.8);
    cairo_set_line_cap(pen, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(pen, CAIRO_LINE_JOIN_ROUND);
    while (*strokes) {
        const char verb = *strokes++;
        double n[5] = {0};
        for (int i = 0; i < (verb == 'A' ? 5 : verb == 'M' || verb == 'L' ? 2 : 0); i++) {
            char *end = NULL;
            n[i] = g_ascii_strtod(strokes, &end);
            strokes = end;
        }
        if (verb == 'M') {
            cairo_move_to(pen, n[0], n[1]);
        } else if (verb == 'L') {
            cairo_line_to(pen, n[0], n[1]);
        } else if (verb == 'Z') {
            cairo_close_path(pen);
        } else if (verb == 'A') {
            cairo_new_sub_path(pen);
            cairo_arc(pen, n[0], n[1], n[2], n[3] * G_PI / 180, n[4] * G_PI / 180);
        } else if (verb == 'F') {
            cairo_fill(pen);
        }
    }
    cairo_stroke(pen);
    cairo_destroy(pen);
    return made;
}
