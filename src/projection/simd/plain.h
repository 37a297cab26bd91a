/* The vector layer in plain C11, for compilers with no vectors: it has one lane. See simd.h. */
#pragma once

#include <math.h>

#define QX_INLINE static inline
#define QX_OUT_OF_LINE static

typedef real reals;
/* C's comparisons give 1, so only the lowest bit of a mask counts; ~, &, | and ^ all keep it right.
 */
typedef real_bits masks;
typedef int32_t ints;
typedef uint32_t words;
enum {
    LANES = 1
};

#define V_LANE(vector, lane) ((void)(lane), (vector))
#define V_IS_TRUE(mask, lane) v_any(V_LANE(mask, lane))
#define V_PREFETCH(address) ((void)(address))
#define V_CONVERT(vector, type) ((type)(vector))

QX_INLINE reals v_splat(real value) {
    return value;
}

QX_INLINE masks v_bits(reals value) {
    masks bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

QX_INLINE reals v_from_bits(masks bits) {
    reals value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

QX_INLINE bool v_any(masks mask) {
    return mask & 1;
}

QX_INLINE reals v_select(masks when, reals yes, reals no) {
    return v_any(when) ? yes : no;
}

QX_INLINE reals v_negate_if(masks when, reals value) {
    return v_any(when) ? -value : value;
}

QX_INLINE reals v_min(reals a, reals b) {
    return a < b ? a : b;
}

QX_INLINE reals v_max(reals a, reals b) {
    return a > b ? a : b;
}

QX_INLINE reals v_sqrt(reals value) {
    return BY_PRECISION(sqrtf, sqrt)(value);
}

QX_INLINE reals v_floor(reals value) {
    return BY_PRECISION(floorf, floor)(value);
}

QX_INLINE reals v_fma(reals a, reals b, reals c) {
    return a * b + c;
}

QX_INLINE void v_load_words(lane_address from[], ptrdiff_t offset, words out[4]) {
    memcpy(out, from[0] + offset, 4 * sizeof *out);
}
