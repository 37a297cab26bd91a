/* The sky that a bake works on: linear RGB floats, never negative, over square faces of one size
 * that are stacked from top to bottom. */
#pragma once

#include "projection/layout.h"

typedef struct qx_sky {
    qx_image image; /* packed */
    qx_isa isa;
    int threads;
} qx_sky;

/* Resamples `source` into a new sky of that layout and width. After success, free its pixels. */
qx_status qx_sky_create(const qx_image *source, qx_layout layout, int width,
                        const qx_bake_options *options, qx_sky *sky);

static inline float *qx_sky_texel(const qx_sky *sky, int x, int y) {
    return (float *)sky->image.pixels + 3 * ((ptrdiff_t)y * sky->image.width + x);
}

/* Where a block of texels lies, in reading order. */
typedef struct qx_block {
    qx_points points; /* with unit directions */
    /* Solid angles, up to a factor that is the same for a whole picture. */
    _Alignas(64) float area[QX_MAX_POINTS];
} qx_block;

/* `rect` is within one face of a picture that is laid out as a sky is, and holds QX_MAX_POINTS
 * texels at most. */
void qx_locate_block(const qx_image *image, qx_isa isa, qx_rect rect, qx_block *block);

/* Calls `visit` for every texel of such a picture, in reading order. */
void qx_visit_texels(const qx_image *image, qx_isa isa,
                     void (*visit)(void *context, int x, int y, const float dir[3], float area),
                     void *context);
