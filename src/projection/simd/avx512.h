/* The vector layer for AVX-512 (F, BW, DQ and VL). See simd.h. */
#pragma once

#include <immintrin.h>

#define X86(name) _mm512_##name
typedef __m512i x86_integers;

/* Sixteen bytes from each of from[0], from[4], from[8] and from[12]. */
QX_INLINE x86_integers load_blocks(lane_address from[], ptrdiff_t offset) {
    __m512i all = _mm512_castsi128_si512(_mm_loadu_si128((const void *)(from[0] + offset)));
    all = _mm512_inserti32x4(all, _mm_loadu_si128((const void *)(from[4] + offset)), 1);
    all = _mm512_inserti32x4(all, _mm_loadu_si128((const void *)(from[8] + offset)), 2);
    return _mm512_inserti32x4(all, _mm_loadu_si128((const void *)(from[12] + offset)), 3);
}

QX_INLINE bool v_any(masks mask) {
    return _mm512_movepi32_mask((__m512i)mask) != 0;
}

#include "projection/simd/x86.h"
