/* Petroff's equal-area map of one hexadecant, in float or double. shaders/quincunx.glsl holds the
 * same steps, and docs/projection.md derives them.
 *
 * The point D, at latitude 3 pi / 8 on the diagonal, splits the hexadecant into three right
 * triangles. Each has a coordinate axis as its apex F, and its right angle H at a distance b:
 *
 *     triangle   apex        (f, a, n)   F' in the plane   H' in the plane
 *     polar      zenith      (z, x, y)   (0, 0)            (e, 0)
 *     middle     front       (x, z, y)   (1, 0)            (e, 0)
 *     equator    front       (x, y, z)   (1, 0)            (1/2, 1/2)
 *
 * f runs along the apex, a toward H, and n across. A point has a slice t, the share of the
 * triangle's area between FH and the ray through it, and a dice s, whose square is its share of the
 * area along that ray. Both carry over to the plane, which is what keeps areas. */
#pragma once

#include "projection/hexadecant.h"

typedef struct petroff_shape {
    real slope; /* x / z at D */
    real d, e;  /* D' = (d, d) and E' = (e, 0) */
    /* One value for each triangle: polar, middle, equator. */
    real versine_b[3]; /* 1 - cos b */
    real area[3];
} petroff_shape;

static const petroff_shape published_shape = {
    (real)0.29289321881345247556,
    (real)0.15621288375327832396,
    (real)0.16116115568708727929,
    {(real)0.040317017739332710847, (real)0.7189153622851797452, (real)0.2928932188134524756},
    {(real)0.039545502624374610297, (real)0.20583312137331316466, (real)0.5400195393997605347}};

/* Series in x^2, for atan(x) / x up to 0.278, and for sin(x) / x and (1 - cos x) / x^2 up to
 * 0.541: Taylor's for double, and minimax fits for float. */
#ifdef QX_DOUBLE
static const real atan_terms[] = {1,         -1.0 / 3,  1.0 / 5,   -1.0 / 7, 1.0 / 9,
                                  -1.0 / 11, 1.0 / 13,  -1.0 / 15, 1.0 / 17, -1.0 / 19,
                                  1.0 / 21,  -1.0 / 23, 1.0 / 25};
static const real sine_terms[] = {
    1, -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800};
static const real versine_terms[] = {1.0 / 2,          -1.0 / 24,     1.0 / 720,
                                     -1.0 / 40320,     1.0 / 3628800, -1.0 / 479001600,
                                     1.0 / 87178291200};
#else
static const real atan_terms[] = {1, -0.333325191f, 0.199346696f, -0.127763648f};
static const real sine_terms[] = {1, -0.166666654f, 0.00833307142f, -0.000196868043f};
static const real versine_terms[] = {0.5f, -0.0416657549f, 0.00137881275f};
#endif

typedef struct triangle {
    masks polar, equator; /* never both; the middle triangle is neither */
} triangle;

QX_INLINE reals by_triangle(triangle in, reals polar, reals middle, reals equator) {
    return v_select(in.polar, polar, v_select(in.equator, equator, middle));
}

QX_INLINE reals triangle_constant(triangle in, const real values[3]) {
    return by_triangle(in, v_splat(values[0]), v_splat(values[1]), v_splat(values[2]));
}

QX_INLINE reals2 petroff_forward_with(const petroff_shape *shape, reals3 dir) {
    const real d = shape->d, e = shape->e;
    const reals height = shape->slope * dir.z;
    const triangle in = {.polar = height > dir.x, .equator = height <= dir.y};
    const reals f = v_select(in.polar, dir.z, dir.x);
    const reals a = by_triangle(in, dir.x, dir.z, dir.y);
    const reals n = v_select(in.equator, dir.z, dir.y);
    const reals versine = triangle_constant(in, shape->versine_b);
    const reals sine_squared = versine * (2 - versine);

    /* The slice is the spherical excess of the part cut off, by its half-angle tangent. */
    const reals reach = v_sqrt(a * a + n * n * sine_squared);
    const reals tangent = v_ratio(versine * n, a + reach);
    const real per_area[3] = {2 / shape->area[0], 2 / shape->area[1], 2 / shape->area[2]};
    const reals t =
        triangle_constant(in, per_area) * tangent * V_POLYNOMIAL(tangent * tangent, atan_terms);

    /* The dice is a ratio of versines; 1 - f is taken as (a^2 + n^2) / (1 + f), which does not
     * cancel near the apex. */
    const reals s = v_sqrt(reach * (reach + a * (1 - versine)) / ((1 + f) * sine_squared));

    /* F' + s (H' + t (D' - H') - F') */
    const reals apex = v_choose(in.polar, 0, 1);
    const reals2 foot = {v_choose(in.equator, (real)0.5, e), v_choose(in.equator, (real)0.5, 0)};
    return (reals2){apex + s * (foot.x - apex + t * (d - foot.x)), s * (foot.y + t * (d - foot.y))};
}

QX_INLINE reals2 petroff_forward(reals3 dir) {
    return petroff_forward_with(&published_shape, dir);
}

QX_INLINE reals3 petroff_inverse_with(const petroff_shape *shape, reals2 point) {
    const real d = shape->d, e = shape->e;
    const reals p = point.x, q = point.y;

    /* Slide the point along D'E' down to q = 0, which both triangles on that edge need. */
    const reals base = p + q * ((e - d) / d);
    const masks polar = base < e;
    const triangle in = {polar, ~polar & (q * (1 - d) >= d * (1 - p))};
    const reals s = by_triangle(in, base * (1 / e), (1 - base) * (1 / (1 - e)), (1 - p) + q);
    const reals st = v_select(in.equator, ((1 - p) - q) * (1 / (1 - 2 * d)), q * (1 / d));

    /* The slice's area fixes the ray. Cosines are kept as versines, so that the small polar
     * triangle keeps its digits. */
    const reals excess = triangle_constant(in, shape->area) * v_clamp(v_ratio(st, s), 0, 1);
    const reals squared = excess * excess;
    const reals versine_excess = squared * V_POLYNOMIAL(squared, versine_terms);
    const reals versine = triangle_constant(in, shape->versine_b);
    const reals along = versine - versine_excess;
    const reals across = excess * V_POLYNOMIAL(squared, sine_terms);

    /* The dice fixes the distance from the apex, whose versine is `drop`. */
    const reals w = s * s / (versine + versine_excess * (1 - versine));
    const reals drop = w * (along * along + across * across);
    const reals scale = v_sqrt(w * (2 - drop));
    const reals f = 1 - drop, a = along * scale, n = across * scale;
    return (reals3){v_select(in.polar, a, f), v_select(in.equator, a, n), by_triangle(in, f, a, n)};
}

QX_INLINE reals3 petroff_inverse(reals2 point) {
    return petroff_inverse_with(&published_shape, point);
}
