/* The vector layer for AVX2 with FMA. See simd.h. */
#pragma once

#include <immintrin.h>

#define X86(name) _mm256_##name
typedef __m256i x86_integers;

/* Sixteen bytes from each of from[0] and from[4]. */
QX_INLINE x86_integers load_blocks(lane_address from[], ptrdiff_t offset) {
    return _mm256_loadu2_m128i((const void *)(from[4] + offset), (const void *)(from[0] + offset));
}

QX_INLINE bool v_any(masks mask) {
    return _mm256_movemask_ps((__m256)mask) != 0;
}

#include "projection/simd/x86.h"
