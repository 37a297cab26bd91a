/* IEEE 754 half floats. */
#pragma once

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "support/error.h"

#define HALF_LARGEST 65504.0f

static inline float half_to_float(uint16_t packed) {
    const uint32_t exponent = packed >> 10 & 31, fraction = packed & 1023u;
    float value = (float)fraction / (1 << 24);
    if (exponent > 0) {
        const uint32_t bits = (exponent == 31 ? 255 : exponent + 112) << 23 | fraction << 13;
        memcpy(&value, &bits, sizeof value);
    }
    return packed >> 15 ? -value : value;
}

/* Rounds to nearest. A value out of range becomes the largest one, and adds 1 to `clipped`. */
static inline uint16_t float_to_half(float value, uint64_t *clipped) {
    const uint32_t sign = value < 0 ? 0x8000 : 0;
    float size = fabsf(value);
    if (!(size <= HALF_LARGEST)) {
        ++*clipped;
        size = HALF_LARGEST;
    }
    if (size < 1.0f / (1 << 14))
        return (uint16_t)(sign | (uint32_t)lrintf(size * (1 << 24)));
    uint32_t bits;
    memcpy(&bits, &size, sizeof bits);
    return (uint16_t)(sign | (bits - (112u << 23) + 0xfff + (bits >> 13 & 1)) >> 13);
}

static inline void note_half_clipping(notice_sink notices, uint64_t clipped) {
    if (clipped)
        notify(notices,
               "%" PRIu64 " samples were clipped to 65504, the largest half float; --depth float "
               "keeps them",
               clipped);
}
