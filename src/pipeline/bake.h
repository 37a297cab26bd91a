/* A panorama, as a baked texture. Error messages name the file. */
#pragma once

#include "pipeline/mips.h"
#include "pipeline/panorama.h"

/* Zero is each member's default. */
typedef struct bake_request {
    open_options open; /* its notices are the whole bake's */
    qx_layout layout;  /* one that qx_bake takes */
    int size;          /* the width */
    double yaw, pitch, roll;
    bool extract_sun;
    int threads;

    const char *format; /* an extension; null for the output's own */
    texel_encoding texels;
    bool strip, strip_location;
} bake_request;

/* Makes RGB float levels, with sRGB's primaries. Free the chain even after a failure. */
bool bake_panorama(const bake_request *request, panorama *pano, mip_chain *chain,
                   baked_light *baked, app_error *error);

bool bake_file(const bake_request *request, const char *input, const char *output,
               app_error *error);
