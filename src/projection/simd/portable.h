/* The vector layer for any CPU. Its 16-byte vectors compile to SSE2 or NEON. See simd.h. */
#pragma once

QX_INLINE reals v_min(reals a, reals b) {
    return v_select(a < b, a, b);
}

QX_INLINE reals v_max(reals a, reals b) {
    return v_select(a > b, a, b);
}

QX_INLINE reals v_sqrt(reals value) {
    for (int lane = 0; lane < LANES; lane++)
        value[lane] = BY_PRECISION(__builtin_sqrtf, __builtin_sqrt)(value[lane]);
    return value;
}

QX_INLINE reals v_floor(reals value) {
    /* From 1 / epsilon up every number is whole, so a sum that reaches it drops the fraction. */
    const real whole = 1 / REAL_EPSILON;
    const reals shift = v_select(value < 0, v_splat(-whole), v_splat(whole));
    const reals nearest = (value + shift) - shift;
    const reals below = v_select(nearest > value, nearest - 1, nearest);
    return v_select((value < whole) & (value > -whole) & (value != 0), below, value);
}

QX_INLINE reals v_fma(reals a, reals b, reals c) {
    return a * b + c;
}

QX_INLINE bool v_any(masks mask) {
    uint64_t halves[2];
    memcpy(halves, &mask, sizeof halves);
    return (halves[0] | halves[1]) != 0;
}

QX_INLINE void v_load_words(lane_address from[], ptrdiff_t offset, words out[4]) {
    words rows[4];
#pragma GCC unroll 4
    for (int lane = 0; lane < 4; lane++)
        memcpy(&rows[lane], from[lane] + offset, sizeof rows[lane]);
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++)
        out[k] = (words){rows[0][k], rows[1][k], rows[2][k], rows[3][k]};
}
