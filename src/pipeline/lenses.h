/* A picture in discs is not ready to resample as it is: a filter would reach the black beyond a
 * rim, and two lenses differ where they meet. */
#pragma once

#include "pipeline/panorama.h"

/* Replaces `mended`, which is zeroed or an earlier one, with a copy of `source` in which the lenses
 * are evenly bright, fade into each other, and go on beyond their rims. */
bool mend_lenses(const frame *source, const qx_geometry *geometry, int threads, frame *mended,
                 app_error *error);

/* A direction's colour is the sum of the picture at two positions, each times its weight. */
typedef struct source_taps {
    float x[2], y[2], weights[2];
} source_taps;

/* The same mending, for each direction in `points`, which it spoils. It serves any layout, and
 * keeps each position half a pixel inside its face. Returns in `shares` how much of each is
 * covered. */
void find_taps(const qx_geometry *geometry, qx_points *points, int count, source_taps *taps,
               float *shares);
