/* The stages that the kernels are built from. Between stages, pixels are planes of floats in the
 * form of a qx_texel. Every array has room after its end for one more vector. */
#pragma once

#include "projection/simd.h"
#include "resample/kernels.h"

#define qx_load_row QX_PER_ISA(qx_load_row)
#define qx_store_row QX_PER_ISA(qx_store_row)
#define qx_locate QX_PER_ISA(qx_locate)
#define qx_apply_coverage QX_PER_ISA(qx_apply_coverage)
#define qx_interpolate QX_PER_ISA(qx_interpolate)
#define qx_bounds_of QX_PER_ISA(qx_bounds_of)
#define qx_rows_read QX_PER_ISA(qx_rows_read)
#define qx_prefetch QX_PER_ISA(qx_prefetch)
#define qx_integrate_tile QX_PER_ISA(qx_integrate_tile)
#define qx_shrink QX_PER_ISA(qx_shrink)

enum {
    WIDEST_VECTOR = 16 /* in floats; sizes follow this, so that they suit every instruction set */
};

/* A length with room for one more vector, in whole cache lines. */
static inline size_t padded(size_t count) {
    return (count + 2 * (size_t)WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR;
}

static inline int smaller(int a, int b) {
    return a < b ? a : b;
}

typedef struct qx_planes {
    float *first;
    size_t step; /* from one channel's plane to the next */
} qx_planes;

static inline float *plane(qx_planes planes, int channel) {
    return planes.first + (size_t)channel * planes.step;
}

static inline qx_planes planes_from(qx_planes planes, ptrdiff_t index) {
    return (qx_planes){planes.first + index, planes.step};
}

/* The planes that are worked on: a partial source gains alpha, for what it does not cover. */
static inline int working_channels(const qx_source *source) {
    const int channels = source->image.channels;
    return channels + (!qx_has_alpha(channels) && source->partial);
}

/* How planes become a target's pixels. */
typedef struct qx_finish {
    bool has_alpha; /* the planes do */
    bool to_srgb;
    float background[3];
    float ceiling;
} qx_finish;

/* rows.c: a run of pixels on the plane of one face, which may leave the face. */
void qx_load_row(const qx_source *source, int face, int x, int y, int count, qx_planes out);
/* Overwrites the planes. */
void qx_store_row(const qx_finish *finish, qx_planes in, const qx_image *target, int x, int y,
                  int count);

/* locate.c: replaces positions on a face of the target with those in the sampled source. */
void qx_locate(const qx_pass *pass, int face, qx_points *points, int count);

typedef struct qx_positions {
    float *x, *y;
    float *face; /* read only for a source with several */
} qx_positions;

/* How much of the scene shows at a vector of positions. */
static inline reals coverage_at(const qx_source *source, const float *x, const float *y,
                                bool sharp) {
    if (!source->partial)
        return v_splat(1);
    float shares[LANES];
    source->layout->cover(&source->geometry, x, y, sharp, shares, LANES);
    return v_load(shares);
}

/* Fades samples out at the edges of a partial source, and gives them alpha if they lack it. */
void qx_apply_coverage(const qx_source *source, bool sharp, qx_positions at, int count,
                       qx_planes samples);

/* Further readings of an equirect at the same rows and weights, each a whole number of columns from
 * the first. No tap of any may leave the picture, or touch its first or last row. */
typedef struct qx_echoes {
    int count;
    int columns[3];
    size_t step; /* from one reading's planes to the next's */
} qx_echoes;

/* interpolate.c: any filter but area. */
void qx_interpolate(const qx_source *source, qx_filter filter, qx_positions at, int count,
                    const qx_echoes *echoes, qx_planes out);

typedef struct qx_bounds {
    float left, top, right, bottom;
} qx_bounds;

/* reach.c: round whole vectors of positions and their taps. */
qx_bounds qx_bounds_of(qx_positions at, int count);

/* Starts to fetch the pixels within the bounds, for each of a plan's turns, unless they are far
 * more than the samples. */
void qx_prefetch(const qx_source *source, qx_bounds bounds, int turns, int samples);

qx_rows qx_rows_read(const qx_pass *pass, qx_tile tile);

/* area.c: a tile's pixels, row after row with no gaps. `out` has five planes for each of the
 * plan's turns: four for channels, and one to work in. */
void qx_integrate_tile(const qx_pass *pass, const qx_source *source, qx_tile tile, qx_planes out);

/* shrink.c */
qx_status qx_shrink(const qx_plan *plan, const qx_source *from, qx_supply supply,
                    const qx_source *to);

/* Calls `function(..., channels, type)` with the image's format as constants, so that an inlined
 * function is compiled once for each. */
#define FOR_CHANNELS(image, type, function, ...)                                                   \
    ((image)->channels == 1   ? function(__VA_ARGS__, 1, type)                                     \
     : (image)->channels == 2 ? function(__VA_ARGS__, 2, type)                                     \
     : (image)->channels == 3 ? function(__VA_ARGS__, 3, type)                                     \
                              : function(__VA_ARGS__, 4, type))
#define FOR_FORMAT(image, function, ...)                                                           \
    ((image)->type == QX_SAMPLE_U8    ? FOR_CHANNELS(image, QX_SAMPLE_U8, function, __VA_ARGS__)   \
     : (image)->type == QX_SAMPLE_U16 ? FOR_CHANNELS(image, QX_SAMPLE_U16, function, __VA_ARGS__)  \
                                      : FOR_CHANNELS(image, QX_SAMPLE_F32, function, __VA_ARGS__))
