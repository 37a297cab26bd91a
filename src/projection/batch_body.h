/* The batch loops, shared by batch_float.c and batch_double.c. */
#pragma once

#include "projection/batch.h"
#include "projection/petroff.h"

typedef void (*vector_map)(const reals in[3], reals out[3]);

QX_INLINE void map_lanes(vector_map map, const real *in, size_t in_size, real *out, size_t out_size,
                         size_t lanes) {
    real columns[3][LANES] = {{0}};
    for (size_t lane = 0; lane < lanes; lane++)
        for (size_t axis = 0; axis < in_size; axis++)
            columns[axis][lane] = in[lane * in_size + axis];
    const reals from[3] = {v_load(columns[0]), v_load(columns[1]), v_load(columns[2])};
    reals to[3];
    map(from, to);
    for (size_t axis = 0; axis < out_size; axis++)
        v_store(columns[axis], to[axis]);
    for (size_t lane = 0; lane < lanes; lane++)
        for (size_t axis = 0; axis < out_size; axis++)
            out[lane * out_size + axis] = columns[axis][lane];
}

QX_INLINE void map_all(vector_map map, const real *in, size_t in_size, real *out, size_t out_size,
                       size_t count) {
    for (; count >= LANES; count -= LANES, in += LANES * in_size, out += LANES * out_size)
        map_lanes(map, in, in_size, out, out_size, LANES);
    if (count > 0)
        map_lanes(map, in, in_size, out, out_size, count);
}

QX_INLINE void forward(const reals in[3], reals out[3]) {
    const reals3 dir = {in[0], in[1], in[2]};
    const reals2 uv = map_to_uv(DIR_TO_MAP(petroff_forward, dir));
    out[0] = v_clamp(uv.x, 0, 1);
    out[1] = v_clamp(uv.y, 0, 1);
}

QX_INLINE void inverse(const reals in[3], reals out[3]) {
    const reals2 map = uv_to_map(wrap_uv((reals2){in[0], in[1]}));
    const reals3 dir = MAP_TO_DIR(petroff_inverse, map);
    out[0] = dir.x;
    out[1] = dir.y;
    out[2] = dir.z;
}

QX_INLINE void wrap(const reals in[3], reals out[3]) {
    const reals2 uv = wrap_uv((reals2){in[0], in[1]});
    out[0] = uv.x;
    out[1] = uv.y;
}

static void forward_all(const real *dirs, real *uvs, size_t count) {
    map_all(forward, dirs, 3, uvs, 2, count);
}

static void inverse_all(const real *uvs, real *dirs, size_t count) {
    map_all(inverse, uvs, 2, dirs, 3, count);
}

static void wrap_all(const real *uvs, real *wrapped, size_t count) {
    map_all(wrap, uvs, 2, wrapped, 2, count);
}
