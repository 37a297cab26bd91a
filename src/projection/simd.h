/* A thin, width-agnostic vector layer: over the vector extensions of GCC and Clang, or over single
 * numbers in plain C11.
 *
 * `reals` holds LANES numbers: floats, or doubles when QX_DOUBLE is defined before this header.
 * Arithmetic and comparisons are the language's own operators; a comparison gives `masks`, which
 * combine by ~, &, | and ^. An instruction set adds only what operators cannot say. Code over this
 * layer must not index or cast a vector itself, and writes its constants as `real`. */
#pragma once

#include <float.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "projection/isa.h"

#ifdef QX_DOUBLE
typedef double real;
typedef int64_t real_bits;
#define REAL_MIN DBL_MIN
#define REAL_EPSILON DBL_EPSILON
#define BY_PRECISION(for_float, for_double) for_double
#else
typedef float real;
typedef int32_t real_bits;
#define REAL_MIN FLT_MIN
#define REAL_EPSILON FLT_EPSILON
#define BY_PRECISION(for_float, for_double) for_float
#endif

/* The types, and:
 *   V_LANE               one lane's value
 *   V_IS_TRUE            one lane of a mask, as a condition
 *   V_CONVERT            each lane's value as another type
 *   v_bits, v_from_bits  the same bits as another type
 *   V_PREFETCH           a hint that an address will soon be read
 *   v_splat, v_select, v_negate_if
 */
#ifndef QX_PLAIN
#include "projection/simd/vectors.h"
#endif

/* Volatile, so that it is loaded each time. Compilers otherwise keep a vector's worth of these in
 * vector registers, and moving them out is slower. */
typedef const uint8_t *const volatile lane_address;

/* Each header gives:
 *   v_min, v_max   the second argument when either is NaN
 *   v_sqrt, v_floor
 *   v_fma          a * b + c, fused where that is faster: results may differ in the last bit
 *   v_any          whether any lane is true
 *   v_load_words   reads 16 bytes at from[lane] + offset for every lane; out[k] gets word k of each
 */
#if defined(QX_PLAIN)
#include "projection/simd/plain.h"
#elif defined(QX_ISA_IS_avx512)
#include "projection/simd/avx512.h"
#elif defined(QX_ISA_IS_avx2)
#include "projection/simd/avx2.h"
#else
#include "projection/simd/portable.h"
#endif

QX_INLINE reals v_load(const real *from) {
    reals value;
    memcpy(&value, from, sizeof value);
    return value;
}

QX_INLINE void v_store(real *to, reals value) {
    memcpy(to, &value, sizeof value);
}

/* 0, 1, 2, ... */
QX_INLINE reals v_iota(void) {
    static const real counting[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return v_load(counting);
}

QX_INLINE reals v_choose(masks when, real yes, real no) {
    return v_select(when, v_splat(yes), v_splat(no));
}

QX_INLINE reals v_abs(reals value) {
    return v_from_bits(v_bits(value) & ~v_bits(v_splat((real)-0.0)));
}

/* NaN becomes `low`. */
QX_INLINE reals v_clamp(reals value, real low, real high) {
    return v_min(v_max(value, v_splat(low)), v_splat(high));
}

/* a / b for b >= 0, where 0 / 0 is to be 0. */
QX_INLINE reals v_ratio(reals a, reals b) {
    return a / v_max(b, v_splat(REAL_MIN));
}

/* terms[0] + terms[1] x + terms[2] x^2 + ... */
QX_INLINE reals v_polynomial(reals x, const real *terms, int count) {
    reals sum = v_splat(terms[count - 1]);
#pragma GCC unroll 16
    for (int i = count - 2; i >= 0; i--)
        sum = sum * x + terms[i];
    return sum;
}
#define V_POLYNOMIAL(x, terms) v_polynomial(x, terms, (int)(sizeof(terms) / sizeof((terms)[0])))

typedef struct reals2 {
    reals x, y;
} reals2;

typedef struct reals3 {
    reals x, y, z;
} reals3;

QX_INLINE reals v_length(reals3 v) {
    return v_sqrt(v.x * v.x + v.y * v.y + v.z * v.z);
}
