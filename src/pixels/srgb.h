/* The sRGB curve of IEC 61966-2-1: a straight toe, and then an offset power. Every other form of
 * it, vector, table or profile, is built from these numbers. */
#pragma once

#include <math.h>

#define QX_SRGB_GAMMA 2.4
#define QX_SRGB_GAIN 1.055
#define QX_SRGB_OFFSET 0.055
#define QX_SRGB_TOE_SLOPE 12.92
#define QX_SRGB_TOE_LINEAR 0.0031308 /* where the toe ends */
#define QX_SRGB_TOE_ENCODED 0.04045

/* Both work on 0..1. */
static inline float qx_srgb_to_linear(float value) {
    return value <= (float)QX_SRGB_TOE_ENCODED
               ? value / (float)QX_SRGB_TOE_SLOPE
               : powf((value + (float)QX_SRGB_OFFSET) / (float)QX_SRGB_GAIN, (float)QX_SRGB_GAMMA);
}

static inline float qx_linear_to_srgb(float value) {
    return value <= (float)QX_SRGB_TOE_LINEAR
               ? value * (float)QX_SRGB_TOE_SLOPE
               : (float)QX_SRGB_GAIN * powf(value, 1 / (float)QX_SRGB_GAMMA) -
                     (float)QX_SRGB_OFFSET;
}
