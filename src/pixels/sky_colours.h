/* A sky map's values as colours. */
#pragma once

#include "pixels/frame.h"

typedef enum sky_scale {
    SCALE_LINEAR,
    SCALE_LOG,
    SCALE_HISTOGRAM /* every colour covers the same share of the sky */
} sky_scale;

/* Zero is each member's default. */
typedef struct sky_options {
    const char *column; /* a name, or a number from 1 */
    bool keep_values;   /* as grey and alpha in float, and not as colours */
    sky_scale scale;
    double range[2]; /* equal ends stand for the 0.5th and 99.5th percentiles */
} sky_options;

/* Replaces float values and alpha with 8-bit RGBA, and says in a notice which values the colours
 * span. On failure the picture is unchanged. */
bool colour_sky(frame *pic, const sky_options *options, notice_sink notices, app_error *error);
