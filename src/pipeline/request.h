/* What a conversion is asked to make. */
#pragma once

#include "pipeline/pipeline.h"
#include "pipeline/views.h"

typedef enum orient_mode {
    ORIENT_UPRIGHT,
    ORIENT_AUTO
} orient_mode;

/* Zero is each member's default. */
typedef struct convert_request {
    open_options open; /* its notices are the whole conversion's */

    qx_layout layout;
    bool has_layout, has_pitch;
    int width, height; /* a height of 0 follows from the width */
    double yaw, pitch, roll, fov;
    const view_angles *views; /* if not null, in place of those angles; the output is a pattern */
    int view_count;
    int border;
    orient_mode orient;

    qx_filter filter;
    qx_filter fit; /* the filter that will read a square; 0 for none */
    bool linear_light;
    resample_backend backend;
    const char *device;
    int threads;

    const char *format; /* an extension; null for the output's own */
    sample_depth depth;
    texel_encoding texels;
    int quality;
    video_settings video;
    tonemap tones;
    bool has_background;
    float background[3]; /* sRGB, 0 to 1 */
    bool strip, strip_location;

    progress_sink progress;
    qx_geometry *made; /* if not null, gets the output's */
} convert_request;
