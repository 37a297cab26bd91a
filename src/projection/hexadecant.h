/* The symmetry that every quincuncial square shares, and the topology of its edges.
 *
 * Mirrors cut the sphere into 16 like triangles. A projection maps one of them, the directions
 * x >= y >= 0, z >= 0, to the plane triangle p >= q >= 0, p + q <= 1, with the pole z = 1 at the
 * origin. This file carries any direction or map point into that triangle and back. */
#pragma once

#include "projection/simd.h"

/* A direction of any length, as a unit vector in the first hexadecant. */
QX_INLINE reals3 fold_direction(reals3 dir) {
    const reals east = v_abs(dir.x), up = v_abs(dir.y), south = v_abs(dir.z);
    const reals3 folded = {v_max(east, south), v_min(east, south), up};
    /* Scaling by the largest component first keeps the squares from overflow and underflow. */
    const reals shrink = v_ratio(v_splat(1), v_max(folded.x, up));
    const reals3 scaled = {folded.x * shrink, folded.y * shrink, folded.z * shrink};
    const reals unit = v_ratio(v_splat(1), v_length(scaled));
    return (reals3){scaled.x * unit, scaled.y * unit, scaled.z * unit};
}

/* The map point of `dir`, given the image (p, q) of its folded form. The tests are all `< 0`, so
 * that both zeros fall on the same side. */
QX_INLINE reals2 unfold_point(reals2 point, reals3 dir) {
    const masks southern = dir.y<0, swapped = v_abs(dir.x)> v_abs(dir.z);
    const reals p = v_select(southern, 1 - point.y, point.x);
    const reals q = v_select(southern, 1 - point.x, point.y);
    return (reals2){v_negate_if(dir.x < 0, v_select(swapped, p, q)),
                    v_negate_if(dir.z < 0, v_select(swapped, q, p))};
}

QX_INLINE masks is_southern(reals2 map) {
    return v_abs(map.x) + v_abs(map.y) > 1;
}

/* A map point in [-1, 1]^2, as (p, q) in the first hexadecant. */
QX_INLINE reals2 fold_point(reals2 map) {
    const reals p = v_max(v_abs(map.x), v_abs(map.y)), q = v_min(v_abs(map.x), v_abs(map.y));
    const masks southern = is_southern(map);
    return (reals2){v_select(southern, 1 - q, p), v_select(southern, 1 - p, q)};
}

/* The direction at `map`, given the direction at its folded form. */
QX_INLINE reals3 unfold_direction(reals3 folded, reals2 map) {
    const masks swapped = v_abs(map.x) > v_abs(map.y);
    return (reals3){v_negate_if(map.x < 0, v_select(swapped, folded.x, folded.y)),
                    v_negate_if(is_southern(map), folded.z),
                    v_negate_if(map.y < 0, v_select(swapped, folded.y, folded.x))};
}

/* A projection of the first hexadecant, applied to the whole sphere. */
#define DIR_TO_MAP(forward, dir) unfold_point(forward(fold_direction(dir)), dir)
#define MAP_TO_DIR(inverse, map) unfold_direction(inverse(fold_point(map)), map)

QX_INLINE reals2 map_to_uv(reals2 map) {
    return (reals2){(real)0.5 + (real)0.5 * map.x, (real)0.5 - (real)0.5 * map.y};
}

QX_INLINE reals2 uv_to_map(reals2 uv) {
    return (reals2){2 * uv.x - 1, 1 - 2 * uv.y};
}

/* The tile that a coordinate lies in. Both 0 and 1 belong to tile 0. */
QX_INLINE reals tile_index(reals u) {
    return v_select(u == 1, v_splat(0), v_floor(u));
}

/* Copies of the square tile the plane like a chessboard, the odd ones turned by 180 degrees. */
QX_INLINE reals2 wrap_uv(reals2 uv) {
    const reals column = tile_index(uv.x), row = tile_index(uv.y);
    const masks turned = (column != 2 * v_floor(column / 2)) ^ (row != 2 * v_floor(row / 2));
    const reals u = uv.x - column, v = uv.y - row;
    return (reals2){v_select(turned, 1 - u, u), v_select(turned, 1 - v, v)};
}
