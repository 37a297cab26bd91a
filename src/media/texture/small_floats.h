/* Three floats in 32 bits, with red in the lowest. Exponents have 5 bits and a bias of 15. */
#pragma once

#include "pixels/half.h"

#define RGB9E5_LARGEST 65408.0f

/* Three 9-bit fractions share one exponent. The colour is from 0 to RGB9E5_LARGEST. */
static inline uint32_t rgb9e5_pack(const float colour[3]) {
    const float red_or_green = colour[0] > colour[1] ? colour[0] : colour[1];
    /* Raised by half a step, so that a peak that would round up to 512 takes the next exponent. */
    const float peak = (red_or_green > colour[2] ? red_or_green : colour[2]) * (512 / 511.5f);
    uint32_t bits;
    memcpy(&bits, &peak, sizeof bits);
    const uint32_t exponent = bits >> 23 > 111 ? (bits >> 23) - 111 : 0;
    const uint32_t scale_bits = (127 + 24 - exponent) << 23;
    float scale;
    memcpy(&scale, &scale_bits, sizeof scale);
    uint32_t packed = exponent << 27;
    for (int c = 0; c < 3; c++) {
        const uint32_t fraction = (uint32_t)(colour[c] * scale + 0.5f);
        packed |= (fraction < 511 ? fraction : 511) << 9 * c;
    }
    return packed;
}

static inline void rgb9e5_unpack(uint32_t packed, float colour[3]) {
    const float step = (float)(1u << (packed >> 27)) / (1 << 24);
    for (int c = 0; c < 3; c++)
        colour[c] = (float)(packed >> 9 * c & 511) * step;
}

/* Each is a half float without its sign and its last bits. */
static inline void rg11b10_unpack(uint32_t packed, float colour[3]) {
    colour[0] = half_to_float((uint16_t)((packed & 0x7ff) << 4));
    colour[1] = half_to_float((uint16_t)((packed >> 11 & 0x7ff) << 4));
    colour[2] = half_to_float((uint16_t)(packed >> 22 << 5));
}
