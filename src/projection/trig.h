/* Full-range trigonometry on vectors: good to about 2e-7 in float, and libm's own in double. Angles
 * are in half turns (units of pi), in which layouts are linear and range reduction is exact. */
#pragma once

#include "projection/simd.h"
#include "projection/sphere.h"

#ifdef QX_DOUBLE
#include <math.h>

QX_INLINE void v_sincospi(reals x, reals *sine, reals *cosine) {
    real sines[LANES], cosines[LANES];
    for (int lane = 0; lane < LANES; lane++) {
        sines[lane] = sin(QX_PI * V_LANE(x, lane));
        cosines[lane] = cos(QX_PI * V_LANE(x, lane));
    }
    *sine = v_load(sines);
    *cosine = v_load(cosines);
}

QX_INLINE reals v_atan2pi(reals y, reals x) {
    real angles[LANES];
    for (int lane = 0; lane < LANES; lane++)
        angles[lane] = atan2(V_LANE(y, lane), V_LANE(x, lane)) / QX_PI;
    return v_load(angles);
}

#else

/* sin(pi x) for |x| <= 1/2 */
QX_INLINE reals v_sinpi_near_zero(reals x) {
    static const float minimax[] = {
        1, -0.166666666f, 0.00833333133f, -0.000198408945f, 2.75266392e-06f, -2.39095963e-08f};
    const reals angle = x * (float)QX_PI;
    return angle * V_POLYNOMIAL(angle * angle, minimax);
}

QX_INLINE void v_sincospi(reals x, reals *sine, reals *cosine) {
    const reals reduced = x - 2 * v_floor(x * 0.5f + 0.5f); /* in [-1, 1] */
    const reals size = v_abs(reduced);
    *sine = v_negate_if(reduced < 0, v_sinpi_near_zero(v_min(size, 1 - size)));
    *cosine = v_sinpi_near_zero(0.5f - size);
}

/* atan(x) / pi for |x| <= 1 */
QX_INLINE reals v_atanpi_near_zero(reals x) {
    static const float minimax[] = {1,
                                    -0.33333167f,
                                    0.199941372f,
                                    -0.142142089f,
                                    0.106789392f,
                                    -0.0758057546f,
                                    0.0435535041f,
                                    -0.0165811601f,
                                    0.00297458389f};
    return x * (float)(1 / QX_PI) * V_POLYNOMIAL(x * x, minimax);
}

/* atan2(y, x) / pi; 0 at the origin */
QX_INLINE reals v_atan2pi(reals y, reals x) {
    const reals rise = v_abs(y), run = v_abs(x);
    reals angle = v_atanpi_near_zero(v_ratio(v_min(rise, run), v_max(rise, run)));
    angle = v_select(rise > run, 0.5f - angle, angle);
    angle = v_select(x < 0, 1 - angle, angle);
    return v_negate_if(y < 0, angle);
}

#endif
