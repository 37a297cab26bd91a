/* A panorama's pixels, made ready to draw: equirect, quincunx, a large cube or a flat photo, in
 * sRGB or linear light, premultiplied by alpha, with mip levels. Nothing here needs OpenGL. */
#pragma once

#include "pipeline/panorama.h"
#include "pixels/pyramid.h"

/* What the viewer knows of the file that it shows. */
typedef struct scene_facts {
    placement place;
    bool is_float, has_alpha;
    bool is_deep; /* it has more than 8 bits */
    double auto_exposure;
} scene_facts;

typedef struct scene {
    scene_facts facts;
    qx_span span;   /* of an equirect, with the whole sphere spelled out */
    float overlap;  /* of a cube's faces */
    bool fits_half; /* half floats can hold the samples' range */
    pyramid pyramid;
} scene;

/* Any other picture is resampled. */
static inline bool is_drawn_directly(const qx_geometry *geometry) {
    return geometry->layout == QX_LAYOUT_QUINCUNX || is_flat_picture(geometry) ||
           (geometry->layout == QX_LAYOUT_EQUIRECT && geometry->overlap_x == 0);
}

/* The equirect that holds all of such a picture, with this many pixels to a turn. */
qx_geometry equirect_to_hold(const qx_geometry *from, double density);

/* Reads the first frame as `options` say. On failure there is nothing to free. */
bool scene_load(scene *out, panorama *pano, const decode_options *options, app_error *error);

/* Whether a file is small enough to decode before anyone has asked to see it. */
bool scene_is_light(const media_reader *file, int shrink);

/* The shrink for a quick first picture, or 1 if the panorama is too small or cannot give one. */
int scene_preview_shrink(const panorama *pano);

/* A zeroed still may be freed. */
void scene_free(scene *pic);
