#include "cli/common/shared_flags.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "recognise/face_order.h"
#include "support/number.h"

const char *const eye_names[] = {"", "left", "right", "both", NULL};

const char *const filter_names[] = {"", "nearest", "linear", "cubic", "lanczos", "area", NULL};

const char *const encoding_names[] = {"", "srgb8", "half", "float", "rgb9e5", "bc6h", "astc", NULL};

const char *const sky_scale_names[] = {"linear", "log", "histogram", NULL};

const char *const tonemap_names[TONEMAP_COUNT + 1] = {
    [TONEMAP_NEUTRAL] = "neutral", [TONEMAP_CLIP] = "clip", [TONEMAP_REINHARD] = "reinhard"};

/* Reads a number if `text` starts with `mark`. Returns what follows, or null after any fault. */
static const char *read_after(const char *text, char mark, double *number) {
    return text && *text == mark ? read_number(text + 1, number) : text;
}

static bool is_side(double length) {
    return length >= 1 && length <= QX_MAX_SIDE && length == floor(length);
}

bool parse_size(const flag *self, const char *text, app_error *error) {
    double width = 0, height = NAN;
    const char *rest = read_after(read_number(text, &width), 'x', &height);
    if (!rest || *rest || !is_side(width) || !(isnan(height) || is_side(height)))
        return fail(error, ERROR_USAGE,
                    "--%s takes a width or WIDTHxHEIGHT, each from 1 to %d pixels, not '%s'",
                    self->name, QX_MAX_SIDE, text);
    *(size_choice *)self->value = (size_choice){(int)width, isnan(height) ? 0 : (int)height};
    return true;
}

const char *const *layout_choices(bool as_source) {
    static const char *names[2][QX_LAYOUT_COUNT + 1];
    for (int i = 0; i < QX_LAYOUT_COUNT; i++) {
        const qx_layout_class *info = qx_layout_info((qx_layout)i);
        const bool offered =
            as_source ? info->from_dir != NULL : info->height_for && i != QX_LAYOUT_HEALPIX;
        names[as_source][i] = offered ? info->name : "";
    }
    return names[as_source];
}

/* Without a height, `north` holds the centre's latitude: the top of a span that is 0 high. */
bool parse_span(const flag *self, const char *text, app_error *error) {
    double width = 0, height = NAN, lon = 0, lat = 0;
    const char *rest = read_after(read_number(text, &width), 'x', &height);
    if (rest && *rest == '@') {
        rest = read_after(rest, '@', &lon);
        rest = rest && *rest == ',' ? read_after(rest, ',', &lat) : NULL;
    }
    const double half = isnan(height) ? 0 : height / 2;
    if (!rest || *rest || width <= 0 || width > 360 || height <= 0 || fabs(lon) > 360 ||
        fabs(lat) + half > 90)
        return fail(error, ERROR_USAGE,
                    "--%s takes degrees that fit on the sphere, as in 150, 150x54 or "
                    "150x54@0,1.2, not '%s'",
                    self->name, text);
    *(qx_span *)self->value = (qx_span){lon - width / 2, lat + half, width, 2 * half};
    return true;
}

bool parse_colour(const flag *self, const char *text, app_error *error) {
    const char *digits = strcmp(text, "black") == 0   ? "000000"
                         : strcmp(text, "white") == 0 ? "ffffff"
                                                      : text + (*text == '#');
    if (strlen(digits) != 6 || strspn(digits, "0123456789abcdefABCDEF") != 6)
        return fail(error, ERROR_USAGE, "--%s takes black, white or RRGGBB in hex, not '%s'",
                    self->name, text);
    const unsigned long packed = strtoul(digits, NULL, 16);
    for (int i = 0; i < 3; i++)
        ((float *)self->value)[i] = (float)(packed >> (16 - 8 * i) & 0xff) / 255;
    return true;
}

bool parse_range(const flag *self, const char *text, app_error *error) {
    double *range = self->value;
    const char *rest = read_number(text, &range[0]);
    rest = rest && *rest == ',' ? read_number(rest + 1, &range[1]) : NULL;
    return (rest && !*rest && range[0] < range[1]) ||
           fail(error, ERROR_USAGE,
                "--%s takes a lower and a higher number, as in -0.2,1.5, not '%s'", self->name,
                text);
}

bool parse_faces(const flag *self, const char *text, app_error *error) {
    *(const char **)self->value = text;
    return is_face_order(text) ||
           fail(error, ERROR_USAGE,
                "--%s takes each of r, l, u, d, f and b once, as in frblud, not '%s'", self->name,
                text);
}
