/* The equi-angular cube, as ffmpeg lays it out: two strips of three sides, each with 2 pixels of
 * padding all round. A strip is one face here, since it runs on without a break.
 *
 *     top      left, front, right        upright
 *     bottom   down, back, up            one band, with the back turned a quarter clockwise
 */
#include "projection/layouts/cube_side.h"
#include "projection/layouts/layout_body.h"
#include "projection/trig.h"

enum {
    PADDING = 2
};

static bool fits(int width, int height) {
    return width >= 16 && height >= 16 && height % 2 == 0;
}

static qx_rect face_rect(const qx_geometry *geometry, int strip) {
    return (qx_rect){0, strip * (geometry->height / 2), geometry->width, geometry->height / 2};
}

static int height_for(int width) {
    return (width + 1) / 3 * 2;
}

static double density(const qx_geometry *geometry) {
    return 4 * sqrt((double)qx_display_width(geometry) * geometry->height / 6);
}

static int width_for(double wanted) {
    return size_in_steps(round(wanted / 32), 8) * 3;
}

/* Pixels in a half turn, which is two sides. */
static float scale_x(const qx_geometry *geometry) {
    return ((float)geometry->width - 2 * PADDING) * 2 / 3;
}

static float scale_y(const qx_geometry *geometry) {
    return (float)geometry->height - 4 * PADDING;
}

QX_INLINE reals v_tanpi(reals x) {
    reals sine, cosine;
    v_sincospi(v_clamp(x, -0.49f, 0.49f), &sine, &cosine);
    return sine / cosine;
}

/* The point on a side's plane. `column` gets -1, 0 or 1 for the side within the strip. */
QX_INLINE reals2 on_side(const qx_geometry *geometry, int strip, reals2 at, reals *column) {
    const reals along = (at.x - (float)geometry->width / 2) / scale_x(geometry);
    const reals down =
        (at.y - (float)geometry->height * (strip ? 0.75f : 0.25f)) / scale_y(geometry);
    *column = v_clamp(v_floor(2 * along + 0.5f), -1, 1);
    return (reals2){v_tanpi(along - *column * 0.5f), v_tanpi(down)};
}

static void to_dir(const qx_geometry *geometry, int strip, qx_points *points, int count) {
    for (int i = 0; i < count; i += LANES) {
        reals column;
        const reals2 at = on_side(geometry, strip, load_position(points, i), &column);
        /* Along the strip, and out through its middle side. */
        const reals along = v_select(column == 0, at.x, column);
        const reals out = v_select(column == 0, v_splat(1), -column * at.x);
        store_dir(points, i, strip ? (reals3){-at.y, along, out} : (reals3){along, -at.y, -out});
    }
}

static void from_dir(const qx_geometry *geometry, qx_points *points, int count) {
    static const float columns[SIDE_COUNT] = {1, -1, 1, -1, 0, 0};
    static const float strips[SIDE_COUNT] = {0, 0, 1, 1, 0, 1};
    static const float clockwise[SIDE_COUNT] = {0, 0, -1, -1, 0, 1}; /* quarter turns */
    const float width = (float)geometry->width, height = (float)geometry->height;
    for (int i = 0; i < count; i += LANES) {
        reals side;
        const reals2 at = dir_to_side(load_dir(points, i), &side);
        const reals strip = by_side(side, strips), turn = by_side(side, clockwise);
        const reals along = v_atanpi_near_zero(v_select(turn == 0, at.x, -turn * at.y));
        const reals down = v_atanpi_near_zero(v_select(turn == 0, at.y, turn * at.x));
        const reals x = width / 2 + (along + by_side(side, columns) * 0.5f) * scale_x(geometry);
        const reals y = height * (0.25f + 0.5f * strip) + down * scale_y(geometry);
        store_position(points, i, (reals2){x, y});
        v_store(points->face + i, strip);
    }
}

static void solid_angle(const qx_geometry *geometry, int strip, const qx_points *points, int count,
                        float *weights) {
    for (int i = 0; i < count; i += LANES) {
        reals column;
        const reals2 at = on_side(geometry, strip, load_position(points, i), &column);
        v_store(weights + i, plane_solid_angle(at) * (1 + at.x * at.x) * (1 + at.y * at.y));
    }
}

const qx_layout_class QX_PER_ISA(qx_eac_layout) = {
    .name = "eac",
    .shader_name = "EAC",
    .shape = "at least 16 by 16 with an even height, usually 3:2",
    .face_count = 2,
    .padding = PADDING,
    .fits = fits,
    .face = face_rect,
    .height_for = height_for,
    .density = density,
    .width_for = width_for,
    .to_dir = to_dir,
    .from_dir = from_dir,
    .solid_angle = solid_angle,
};
