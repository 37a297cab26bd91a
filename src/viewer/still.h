/* A panorama's pixels, made ready to draw: equirect or quincunx, in sRGB or linear light,
 * premultiplied by alpha, with mip levels. Nothing here needs OpenGL. */
#pragma once

#include "image/panorama.h"
#include "viewer/pyramid.h"

/* What the viewer knows of the file that it shows. */
typedef struct scene_facts {
    qx_geometry geometry; /* the file's own */
    qx_rotation stored;
    bool has_heading;
    double heading;
    initial_view view;
    bool is_float, has_alpha;
    double auto_exposure;
} scene_facts;

typedef struct still {
    scene_facts facts;
    qx_span span;   /* of an equirect, with the whole sphere spelled out */
    bool fits_half; /* half floats can hold the samples' range */
    pyramid pyramid;
} still;

/* Decodes as `options` say. On failure there is nothing to free. */
bool still_load(still *out, const panorama *pano, const char *path, const decode_options *options,
                app_error *error);

/* The shrink for a quick first picture, or 1 if the panorama is too small or cannot give one. */
int still_preview_shrink(const panorama *pano);

/* A zeroed still may be freed. */
void still_free(still *pic);
