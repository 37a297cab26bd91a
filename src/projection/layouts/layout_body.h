/* What the files that define a layout share. They are compiled once for each instruction set. */
#pragma once

#include <math.h>

#include "projection/layout.h"
#include "projection/simd.h"

QX_INLINE reals2 load_position(const qx_points *points, int i) {
    return (reals2){v_load(points->x + i), v_load(points->y + i)};
}

QX_INLINE void store_position(qx_points *points, int i, reals2 position) {
    v_store(points->x + i, position.x);
    v_store(points->y + i, position.y);
}

QX_INLINE reals3 load_dir(const qx_points *points, int i) {
    return (reals3){v_load(points->dir[0] + i), v_load(points->dir[1] + i),
                    v_load(points->dir[2] + i)};
}

QX_INLINE void store_dir(qx_points *points, int i, reals3 dir) {
    v_store(points->dir[0] + i, dir.x);
    v_store(points->dir[1] + i, dir.y);
    v_store(points->dir[2] + i, dir.z);
}

/* The solid angle of a small patch at (x, y) on a plane at distance 1, over its area. */
QX_INLINE reals plane_solid_angle(reals2 at) {
    const reals squared = 1 + at.x * at.x + at.y * at.y;
    return 1 / (squared * v_sqrt(squared));
}

/* The share of a pixel that lies inside an edge, from its centre's distance inside it. */
QX_INLINE reals share_inside(reals distance, bool sharp) {
    return sharp ? v_choose(distance >= 0, 1, 0) : v_clamp(distance + 0.5f, 0, 1);
}

/* A column that no picture reaches, for a direction that it does not show. */
#define FAR_OUTSIDE 1e8f

/* How far a position is inside the picture's nearest edge, in pixels. */
QX_INLINE reals distance_inside(const qx_geometry *geometry, reals2 at) {
    return v_min(v_min(at.x, (float)geometry->width - at.x),
                 v_min(at.y, (float)geometry->height - at.y));
}

static inline bool fits_any_shape(int width, int height) {
    return width > 0 && height > 0;
}

static inline int clamp_index(int index, int count) {
    return index < 0 ? 0 : index >= count ? count - 1 : index;
}

/* For edges that meet nothing, and so repeat their last pixels. */
static inline void fold_by_clamping(const qx_geometry *geometry, int *x, int *y) {
    *x = clamp_index(*x, geometry->width);
    *y = clamp_index(*y, geometry->height);
}

/* A default size: a whole number of steps, at least 32, and small enough to multiply. */
static inline int size_in_steps(double steps, int step) {
    return (int)fmin(fmax(steps, ceil(32.0 / step)), 16.0 * QX_MAX_SIDE / step) * step;
}
