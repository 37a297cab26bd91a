/* Collignon's and Gringorten's equal-area maps of one hexadecant, in float or double. Longitudes
 * are in half turns from the x axis, so at most 1/4. */
#pragma once

#include "projection/hexadecant.h"
#include "projection/trig.h"

/* 1 - sin(latitude), in a form that does not cancel at the pole. */
QX_INLINE reals drop_of(reals3 dir) {
    return (dir.x * dir.x + dir.y * dir.y) / (1 + dir.z);
}

QX_INLINE reals3 direction_from(reals drop, reals longitude) {
    reals sine, cosine;
    v_sincospi(longitude, &sine, &cosine);
    const reals radius = v_sqrt(drop * (2 - drop));
    return (reals3){radius * cosine, radius * sine, 1 - drop};
}

/* Parallels are the lines p + q = sqrt(drop), along which longitude runs evenly. */
QX_INLINE reals2 collignon_forward(reals3 dir) {
    const reals sum = v_sqrt(drop_of(dir)), q = 2 * sum * v_atan2pi(dir.y, dir.x);
    return (reals2){sum - q, q};
}

QX_INLINE reals3 collignon_inverse(reals2 point) {
    const reals sum = point.x + point.y;
    return direction_from(sum * sum, v_ratio(point.y, 2 * sum));
}

/* Gringorten works in U = p - q and V = p + q. With z = sin(latitude) and r = z^2, a parallel is
 * the elliptic arc V = g (1 - r^2 + r w), where u = U / g runs from 0 to 1 and w = sqrt(1 + r^2 -
 * u^2). The area between it and the next parallel, up to u, must match the longitude from the
 * diagonal. That area is minus the z-derivative of the integral of V dU, which comes to
 *
 *     swept(u) = linear u + by_chord u w + by_angle atan2(u, w) */
typedef struct parallel {
    reals r, g, g_per_root; /* g_per_root = g / sqrt(drop) */
    reals g2_slope;         /* the z-derivative of g^2 */
    reals linear, by_chord, by_angle;
} parallel;

QX_INLINE parallel parallel_at(reals drop) {
    const reals z = 1 - drop, r = z * z, r2 = r * r;
    const reals arc = (real)QX_PI * v_atan2pi(v_splat(1), r);
    const reals per_drop = 1 / (1 - r2 + r * (1 + r2) * arc), g2 = drop * per_drop;
    const reals g2_slope = -per_drop * (1 + g2 * 2 * z * ((1 + 3 * r2) * arc - 3 * r));
    return (parallel){.r = r,
                      .g = v_sqrt(g2),
                      .g_per_root = v_sqrt(per_drop),
                      .g2_slope = g2_slope,
                      .linear = 4 * r * z * g2 - g2_slope * (1 - r2) / 2,
                      .by_chord = -z * g2,
                      .by_angle = -z * g2 * (1 + 3 * r2) - r * g2_slope * (1 + r2) / 2};
}

QX_INLINE reals arc_w(parallel at, reals u) {
    return v_sqrt(at.r * at.r + (1 - u) * (1 + u));
}

QX_INLINE reals arc_v(parallel at, reals u) {
    return at.g * (1 - at.r * at.r + at.r * arc_w(at, u));
}

QX_INLINE reals swept(parallel at, reals u) {
    const reals w = arc_w(at, u);
    return at.linear * u + at.by_chord * u * w + at.by_angle * (real)QX_PI * v_atan2pi(u, w);
}

/* The derivative of swept. The part over w vanishes with r, as w can, so it is grouped to keep
 * that. */
QX_INLINE reals sweep_rate(parallel at, reals u) {
    const reals w = arc_w(at, u), over_w = at.by_angle - at.by_chord * (1 + at.r * at.r);
    return at.linear + 2 * at.by_chord * w + over_w / v_max(w, v_splat(REAL_EPSILON));
}

enum {
    NEWTON_STEPS = BY_PRECISION(4, 6)
};

QX_INLINE reals2 gringorten_forward(reals3 dir) {
    const parallel at = parallel_at(drop_of(dir));
    const reals area = (real)0.5 - 2 * v_atan2pi(dir.y, dir.x);
    reals u = 2 * area;
    for (int step = 0; step < NEWTON_STEPS; step++)
        u = v_clamp(u - (swept(at, u) - area) / sweep_rate(at, u), 0, 1);
    const reals v = arc_v(at, u);
    return (reals2){(v + at.g * u) / 2, v_max(v - at.g * u, v_splat(0)) / 2};
}

/* Newton's method on sqrt(drop), in which V is nearly linear; its slope follows from sweep_rate. */
QX_INLINE reals3 gringorten_inverse(reals2 point) {
    const reals across = point.x - point.y, v = point.x + point.y;
    reals root = v;
    for (int step = 0;; step++) {
        const parallel at = parallel_at(root * root);
        const reals u = v_min(v_ratio(across, at.g), v_splat(1));
        if (step == NEWTON_STEPS)
            return direction_from(root * root, (real)0.25 - swept(at, u) / 2);
        /* A parallel that ends short of U must first grow to reach it, at its end's own rate. */
        const reals short_by = v_max(across - at.g, v_splat(0));
        const reals miss = (arc_v(at, u) + short_by - v) / (2 * sweep_rate(at, u));
        root = v_clamp(root - at.g_per_root * (short_by / at.g2_slope + miss), 0, 1);
    }
}
