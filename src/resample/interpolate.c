/* The interpolating filters: nearest, linear, Catmull-Rom and Lanczos, with 1, 2, 4 and 6 taps. */
#include "resample/taps.h"

/* Lanczos' six weights, scaled to a sum of 1, for a sample that lies t after the third tap and u
 * before the fourth. Taps as far from either end have weights p (E(p) +- (u - t) O(p)), with
 * p = t u, on top of the bilinear ones. The cubics E and O are fitted, to 2e-7. */
QX_INLINE void lanczos_weights(reals t, reals u, reals weights[MAX_TAPS]) {
    static const float terms[3][2][4] = {
        {{0.103378192f, -0.0070797426f, -0.0546451456f, -0.0234730155f},
         {0.10337065f, 0.0888305638f, 0.0300496584f, 0.0250786101f}},
        {{-0.516863459f, -0.10600295f, 0.00707037028f, -0.0355723617f},
         {-0.310114203f, -0.187825162f, -0.0683995947f, -0.0622001434f}},
        {{0.413485266f, 0.113082693f, 0.0475747753f, 0.0590453772f},
         {0.586487871f, 0.305327988f, 0.137986746f, 0.121365715f}}};
    const reals p = t * u, lean = p * (u - t);
#pragma GCC unroll 3
    for (int tap = 0; tap < 3; tap++) {
        reals even = v_splat(terms[tap][0][3]), odd = v_splat(terms[tap][1][3]);
#pragma GCC unroll 3
        for (int i = 2; i >= 0; i--) {
            even = v_fma(even, p, v_splat(terms[tap][0][i]));
            odd = v_fma(odd, p, v_splat(terms[tap][1][i]));
        }
        weights[tap] = v_fma(lean, odd, tap == 2 ? v_fma(even, p, u) : even * p);
        weights[5 - tap] = v_fma(-lean, odd, tap == 2 ? v_fma(even, p, t) : even * p);
    }
}

/* The index of the first tap along one axis. */
QX_INLINE reals first_tap(reals position, int taps) {
    const int before = taps / 2 - 1;
    return taps == 1 ? v_floor(position) : v_floor(position - 0.5f) - (float)before;
}

QX_INLINE void axis_weights(reals position, int taps, reals weights[MAX_TAPS]) {
    const reals t = position - 0.5f - v_floor(position - 0.5f), u = 1 - t;
    if (taps == 1) {
        weights[0] = v_splat(1);
    } else if (taps == 2) {
        weights[0] = u;
        weights[1] = t;
    } else if (taps == 4) {
        const reals bend = -0.5f * t * u;
        weights[0] = bend * u;
        weights[1] = v_fma(bend, v_fma(t, v_splat(3), v_splat(-2)), u);
        weights[2] = v_fma(bend, v_fma(u, v_splat(3), v_splat(-2)), t);
        weights[3] = bend * t;
    } else {
        lanczos_weights(t, u, weights);
    }
}

/* Redoes the lanes that are not `safe`, one at a time. */
QX_OUT_OF_LINE void interpolate_edges(const qx_source *source, qx_positions at, int i, int lanes,
                                      masks safe, int taps, qx_planes out) {
    reals across[MAX_TAPS], down[MAX_TAPS];
    const reals x = v_clamp(v_load(at.x + i), -1e9f, 1e9f);
    const reals y = v_clamp(v_load(at.y + i), -1e9f, 1e9f);
    const reals left = first_tap(x, taps), top = first_tap(y, taps);
    const reals cover = coverage_at(source, at.x + i, at.y + i, false);
    axis_weights(x, taps, across);
    axis_weights(y, taps, down);
    for (int lane = 0; lane < lanes; lane++) {
        if (V_IS_TRUE(safe, lane))
            continue;
        qx_texel texels[MAX_TAPS * MAX_TAPS], sum = {{0}};
        if (V_LANE(cover, lane) > 0) {
            const int face = source->layout->face_count > 1 ? (int)at.face[i + lane] : 0;
            qx_read_patch(source, face,
                          (qx_rect){(int)V_LANE(left, lane), (int)V_LANE(top, lane), taps, taps},
                          texels);
            for (int row = 0; row < taps; row++)
                for (int column = 0; column < taps; column++)
                    for (int c = 0; c < 4; c++)
                        sum.channel[c] += V_LANE(down[row], lane) * V_LANE(across[column], lane) *
                                          texels[row * taps + column].channel[c];
        }
        for (int c = 0; c < source->image.channels; c++)
            plane(out, c)[i + lane] = sum.channel[c];
    }
}

/* Samples are taken in runs: first all their addresses, then all their sums. Done together, each
 * vector would be one chain of dependent steps, too long for the processor to overlap with the
 * next. */
enum {
    RUN = 256
};

typedef struct run_blocks {
    const uint8_t *blocks[RUN];
    masks safe[RUN / LANES];
} run_blocks;

QX_OUT_OF_LINE void find_run(const qx_source *source, const safe_area *area, qx_positions at,
                             int count, int taps, run_blocks *run) {
    _Alignas(64) int32_t columns[RUN], rows[RUN];
    int i = 0;
    for (; i < count; i += LANES) {
        const reals2 first = {first_tap(v_load(at.x + i), taps), first_tap(v_load(at.y + i), taps)};
        run->safe[i / LANES] = is_safe(area, at.face + i, first, (float)taps, (float)taps);
        store_corners(area, run->safe[i / LANES], first, columns + i, rows + i);
    }
    find_blocks(&source->image, columns, rows, i, run->blocks);
}

QX_INLINE void sum_run(const run_blocks *run, ptrdiff_t stride, qx_positions at, int count,
                       const qx_echoes *echoes, qx_planes out, int taps, int channels,
                       qx_sample_type type) {
    reals across[MAX_TAPS] = {0}, down[MAX_TAPS] = {0};
    for (int i = 0; i < count; i += LANES) {
        if (!v_any(run->safe[i / LANES]))
            continue;
        axis_weights(v_load(at.x + i), taps, across);
        axis_weights(v_load(at.y + i), taps, down);
        for (int echo = 0; echo <= echoes->count; echo++) {
            const ptrdiff_t start =
                echo ? (ptrdiff_t)echoes->columns[echo - 1] * channels * qx_sample_size(type) : 0;
            reals sums[4] = {0};
#pragma GCC unroll 1
            for (int row = 0; row < taps; row++)
                add_row(run->blocks + i, start + row * stride, across, down[row], sums, taps,
                        channels, type);
            store_sums(sums, planes_from(out, i + echo * (ptrdiff_t)echoes->step), channels, type);
        }
    }
}

#define DEFINE_FILTER(name, taps)                                                                  \
    static void name(const qx_image *image, const run_blocks *run, qx_positions at, int count,     \
                     const qx_echoes *echoes, qx_planes out) {                                     \
        FOR_FORMAT(image, sum_run, run, image->stride, at, count, echoes, out, taps);              \
    }

DEFINE_FILTER(nearest, 1)
DEFINE_FILTER(linear, 2)
DEFINE_FILTER(cubic, 4)
DEFINE_FILTER(lanczos, 6)

void qx_interpolate(const qx_source *source, qx_filter filter, qx_positions at, int count,
                    const qx_echoes *echoes, qx_planes out) {
    static void (*const filters[])(const qx_image *, const run_blocks *, qx_positions, int,
                                   const qx_echoes *, qx_planes) = {[QX_FILTER_NEAREST] = nearest,
                                                                    [QX_FILTER_LINEAR] = linear,
                                                                    [QX_FILTER_CUBIC] = cubic,
                                                                    [QX_FILTER_LANCZOS] = lanczos};
    const int taps = filter == QX_FILTER_NEAREST ? 1 : 2 * qx_filter_radius(filter);
    const safe_area area = safe_area_of(source);
    for (int start = 0; start < count; start += RUN) {
        const qx_positions here = {at.x + start, at.y + start, at.face + start};
        const int length = smaller(count - start, RUN);
        run_blocks run;
        find_run(source, &area, here, length, taps, &run);
        filters[filter](&source->image, &run, here, length, echoes, planes_from(out, start));
        for (int i = 0; i < length; i += LANES)
            if (v_any(~run.safe[i / LANES]))
                interpolate_edges(source, at, start + i, smaller(length - i, LANES),
                                  run.safe[i / LANES], taps, out);
    }
    if (source->partial)
        qx_apply_coverage(source, filter == QX_FILTER_NEAREST, at, count, out);
}
