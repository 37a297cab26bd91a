/* One lens of a picture in discs. */
#pragma once

#include <math.h>

#include "projection/layout.h"

/* The same picture as a fisheye, as if it had only that lens. */
static inline qx_geometry qx_single_lens(const qx_geometry *geometry, int index) {
    qx_geometry alone = *geometry;
    alone.fov = qx_field_of_view(geometry);
    alone.layout =
        geometry->layout == QX_LAYOUT_DUAL_FISHEYE ? QX_LAYOUT_FISHEYE : geometry->layout;
    alone.lenses[0] = geometry->lenses[index];
    return alone;
}

/* How many radii a position is from the lens's centre. */
static inline float qx_lens_radius(const qx_geometry *geometry, int index, float x, float y) {
    const qx_lens *lens = &geometry->lenses[index];
    const float across = (x / (float)geometry->width - lens->x) / lens->radius_x;
    const float down = (y / (float)geometry->height - lens->y) / lens->radius_y;
    return sqrtf(across * across + down * down);
}

/* Draws a position toward the centre until it is `margin` pixels inside the rim. Returns its radius
 * before that. */
static inline float qx_keep_in_lens(const qx_geometry *geometry, int index, float margin, float *x,
                                    float *y) {
    const qx_lens *lens = &geometry->lenses[index];
    const float radius = qx_lens_radius(geometry, index, *x, *y);
    const float most = fmaxf(1 - margin / (lens->radius_y * (float)geometry->height), 0);
    if (radius > most) {
        const float centre_x = lens->x * (float)geometry->width,
                    centre_y = lens->y * (float)geometry->height;
        *x = centre_x + (*x - centre_x) * most / radius;
        *y = centre_y + (*y - centre_y) * most / radius;
    }
    return radius;
}

static inline float qx_lens_brightness(const qx_lens *lens, float radius) {
    float loss = radius < 1 ? radius : 1;
    for (int power = 1; power < lens->power; power *= 2)
        loss *= loss;
    return lens->gain > 0 ? lens->gain * (1 - lens->falloff * loss) : 1;
}
