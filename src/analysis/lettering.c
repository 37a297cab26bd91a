#include "analysis/lettering.h"

#include "pixels/samples.h"

static const char alphabet[] = "0123456789.rad";

/* Each glyph is one stroke through points "xy", on a grid 5 wide and 8 high with y down. */
static const char *const strokes[] = {
    "20 30 41 53 55 47 38 28 17 05 03 11 20",
    "12 30 38",
    "02 11 20 30 41 52 44 08 58",
    "01 10 40 51 53 44 24 44 55 57 48 18 07",
    "48 40 06 56",
    "50 10 04 13 43 54 57 48 18 07",
    "40 20 11 03 07 18 48 57 54 43 23 05",
    "00 50 28",
    "14 03 01 10 40 51 53 44 14 05 07 18 48 57 55 44",
    "18 38 47 55 51 40 10 01 04 15 35 53",
    "18 18",
    "13 18 15 24 33 53",
    "53 58 56 38 18 07 04 13 33 55",
    "50 58 56 38 18 07 04 13 33 55",
};

static double distance_to_stroke(const char *stroke, double x, double y) {
    double nearest = INFINITY;
    for (; stroke[2]; stroke += 3) {
        const double from_x = stroke[0] - '0', from_y = stroke[1] - '0';
        const double run = stroke[3] - stroke[0], rise = stroke[4] - stroke[1];
        const double along =
            ((x - from_x) * run + (y - from_y) * rise) / fmax(run * run + rise * rise, 1);
        const double t = fmin(fmax(along, 0), 1);
        nearest = fmin(nearest, hypot(x - from_x - t * run, y - from_y - t * rise));
    }
    return nearest;
}

static void draw_stroke(const qx_image *image, const char *stroke, double left, double top,
                        double unit) {
    for (int y = (int)fmax(top - unit, 0); y < fmin(top + 9 * unit, image->height); y++) {
        for (int x = (int)fmax(left - unit, 0); x < fmin(left + 6 * unit, image->width); x++) {
            const double distance =
                distance_to_stroke(stroke, (x + 0.5 - left) / unit, (y + 0.5 - top) / unit);
            const double paper = fmin(fmax((distance - 0.55) * unit + 0.5, 0), 1);
            uint8_t *pixel = qx_pixel_at(image, x, y);
            for (int c = 0; c < image->channels; c++)
                pixel[c] = (uint8_t)(pixel[c] * paper);
        }
    }
}

void draw_label(const qx_image *image, const char *text, double x, double y, double height) {
    const double unit = height / 8;
    for (; *text; text++) {
        const char *known = strchr(alphabet, *text);
        if (known)
            draw_stroke(image, strokes[known - alphabet], x, y - height / 2, unit);
        x += (*text == '.' ? 4 : 7) * unit;
    }
}
