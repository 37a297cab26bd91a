/* Between linear float samples and whole numbers. shaders/viewer/tonemap.glsl has the same curves.
 */
#pragma once

#include "pixels/frame.h"

typedef enum tonemap_curve {
    /* With p the largest of R, G and B: unchanged up to p = 0.75. Above, the colour is scaled to
     * the peak q = 1 - 1 / (16 p - 8), then mixed toward grey q by 1 - 1 / (1 + 0.15 (p - q)). */
    TONEMAP_NEUTRAL,
    TONEMAP_CLIP,     /* min(x, 1) */
    TONEMAP_REINHARD, /* x / (1 + x) */
    TONEMAP_COUNT
} tonemap_curve;

typedef struct tonemap {
    tonemap_curve curve;
    double exposure; /* in stops, applied before the curve */
} tonemap;

/* Replaces a one-plane picture with one of another sample type, and keeps its description true.
 * Float takes sRGB's curve through `tones`, and whole numbers become linear by their own; alpha is
 * only scaled. On failure the picture is unchanged. */
bool frame_change_type(frame *pic, qx_sample_type type, tonemap tones, int threads,
                       app_error *error);

/* Replaces a float picture that came as PQ or HLG with 16-bit samples on that curve. */
bool frame_encode_hdr(frame *pic, int threads, app_error *error);
