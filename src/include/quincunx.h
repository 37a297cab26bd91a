/* quincunx: the whole sphere in one seamless, equal-area square, by Petroff's quincuncial
 * projection. This header is the whole contract. It is valid as C11 and as C++.
 *
 * Directions   OpenGL's axes: +X right, +Y up, -Z front. lon = atan2(X, -Z), lat = asin(Y).
 * The square   (u, v) in [0, 1]^2; v = 0 is the first row of a file. The zenith is at the centre
 *              and the nadir at the corners. Front is (0.5, 1) and right is (1, 0.5).
 * Pixels       Centres lie at (i + 0.5) / n in every layout.
 * Memory       Callers own every buffer. The library keeps no pointer after a call returns.
 * Threads      There is no global state: any function may run on any number of threads at once.
 * Errors       Nothing prints or exits. What can fail returns a qx_status.
 *
 * Vector code is chosen at run time. The environment variable QUINCUNX_ISA (portable, avx2 or
 * avx512) caps the choice.
 */
#ifndef QUINCUNX_H
#define QUINCUNX_H

#include <stddef.h>

#define QX_VERSION_MAJOR 0
#define QX_VERSION_MINOR 2
#define QX_VERSION_PATCH 0
#define QX_VERSION (QX_VERSION_MAJOR * 1000000 + QX_VERSION_MINOR * 1000 + QX_VERSION_PATCH)

#if defined(QX_BUILDING_LIBRARY) && defined(_WIN32)
#define QX_API __declspec(dllexport)
#elif defined(QX_BUILDING_LIBRARY) && defined(__GNUC__)
#define QX_API __attribute__((visibility("default")))
#else
#define QX_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* QX_VERSION as the running library has it, which may be later than this header's. */
QX_API int qx_version(void);

/* ---- The maps ---------------------------------------------------------------------------------
 * The double forms are good to 1e-12. The float forms mirror the shader and are good to 1e-6. */

/* Direction to texture point. `dir` may have any finite length; zero gives a finite point. On the
 * four southern cuts a direction has two points, and the nadir has four: one of them is given. */
QX_API void qx_dir_to_uv(const double dir[3], double uv[2]);
QX_API void qx_dir_to_uvf(const float dir[3], float uv[2]);

/* Texture point to unit direction. A point outside [0, 1]^2 is wrapped first. */
QX_API void qx_uv_to_dir(const double uv[2], double dir[3]);
QX_API void qx_uv_to_dirf(const float uv[2], float dir[3]);

/* Folds any point of the tiled plane into [0, 1]^2, where each edge folds about its midpoint.
 * A point already inside is unchanged. `uv` and `wrapped` may be the same array. */
QX_API void qx_wrap_uv(const double uv[2], double wrapped[2]);
QX_API void qx_wrap_uvf(const float uv[2], float wrapped[2]);

/* The same maps over `count` packed points: 3 numbers a direction, 2 a texture point. The results
 * equal the single forms' bit for bit. Input and output must not overlap, except that the wrap may
 * work in place. No alignment is needed. */
QX_API void qx_dir_to_uv_batch(const double *dirs, double *uvs, size_t count);
QX_API void qx_dir_to_uv_batchf(const float *dirs, float *uvs, size_t count);
QX_API void qx_uv_to_dir_batch(const double *uvs, double *dirs, size_t count);
QX_API void qx_uv_to_dir_batchf(const float *uvs, float *dirs, size_t count);
QX_API void qx_wrap_uv_batch(const double *uvs, double *wrapped, size_t count);
QX_API void qx_wrap_uv_batchf(const float *uvs, float *wrapped, size_t count);

/* Collignon's and Gringorten's equal-area squares, with the same axes, edges and contract. */
QX_API void qx_collignon_dir_to_uv(const double dir[3], double uv[2]);
QX_API void qx_collignon_uv_to_dir(const double uv[2], double dir[3]);
QX_API void qx_gringorten_dir_to_uv(const double dir[3], double uv[2]);
QX_API void qx_gringorten_uv_to_dir(const double uv[2], double dir[3]);

/* ---- Resampling -------------------------------------------------------------------------------
 * Enumerators keep their values in every release; new ones are added at the end. */

typedef enum qx_status {
    QX_OK = 0,
    QX_ERROR_ARGUMENT = 1, /* a null pointer, or a value outside its range */
    QX_ERROR_SHAPE = 2,    /* an image's width and height do not suit its layout */
    QX_ERROR_LAYOUT = 3,   /* the source's layout does not hold the whole sphere */
    QX_ERROR_MEMORY = 4
} qx_status;

/* A short English description, in static storage. Never null. */
QX_API const char *qx_status_message(qx_status status);

typedef enum qx_layout {
    QX_LAYOUT_QUINCUNX = 0,      /* N x N, with no border */
    QX_LAYOUT_EQUIRECT = 1,      /* lon -180 at the left edge, lat +90 at the top */
    QX_LAYOUT_RECTILINEAR = 2,   /* a flat view; target only */
    QX_LAYOUT_STEREOGRAPHIC = 3, /* a little planet at pitch -90; target only */
    QX_LAYOUT_CUBE_3X2 = 4,      /* right, left, up, down, front, back, in reading order */
    QX_LAYOUT_CUBE_6X1 = 5,
    QX_LAYOUT_CUBE_1X6 = 6,
    QX_LAYOUT_CUBE_CROSS = 7, /* 4:3 or 3:4 */
    QX_LAYOUT_CUBE_FACES = 8, /* OpenGL's +X, -X, +Y, -Y, +Z, -Z, stacked: in memory, as 1X6 */
    QX_LAYOUT_EAC = 9,        /* equi-angular cube, as in ffmpeg */
    QX_LAYOUT_COLLIGNON = 10,
    QX_LAYOUT_GRINGORTEN = 11,
    /* NSIDE wide and 12 NSIDE high: pixel (ix, iy) of base face f is at (ix, f NSIDE + iy). The sky
     * as seen from inside: lon = -phi, lat = 90 - theta. */
    QX_LAYOUT_HEALPIX = 12,
    /* N x N, with the quincunx's axes and edges. Above the horizon,
     * (u, v) = 0.5 + 0.5 (X, -Z) / (|X| + |Y| + |Z|). */
    QX_LAYOUT_OCTAHEDRAL = 13
} qx_layout;

typedef enum qx_sample_type {
    QX_SAMPLE_U8 = 0,
    QX_SAMPLE_U16 = 1, /* in the machine's byte order */
    QX_SAMPLE_F32 = 2  /* linear and finite; 1 is white */
} qx_sample_type;

typedef enum qx_filter {
    QX_FILTER_DEFAULT = 0, /* area for a float source, else Lanczos */
    QX_FILTER_NEAREST = 1, /* the only one that is not anti-aliased when shrinking */
    QX_FILTER_LINEAR = 2,
    QX_FILTER_CUBIC = 3,   /* Catmull-Rom */
    QX_FILTER_LANCZOS = 4, /* three lobes */
    QX_FILTER_AREA = 5     /* no negative weights; keeps the energy of linear values */
} qx_filter;

/* The longest side of an image, in pixels. */
#define QX_MAX_SIDE (1 << 20)

/* A view of a caller's pixels. This struct will not grow. */
typedef struct qx_image {
    void *pixels;     /* the top row; needs no alignment */
    ptrdiff_t stride; /* bytes from a row to the one below: may be odd or negative; 0 = packed */
    int width;
    int height;
    int channels; /* interleaved: 1 grey, 2 grey + alpha, 3 RGB, 4 RGBA. Alpha is straight. */
    qx_sample_type type;
    qx_layout layout;
} qx_image;

/* Zero is every member's default. Later releases add members at the end, and `size` tells the
 * library which ones the caller knows:
 *
 *     qx_resample_options options = {.size = sizeof options, .yaw = 90};
 */
typedef struct qx_resample_options {
    size_t size;
    /* Degrees. With x right, y front and z up: source = Rz(-yaw) Rx(pitch) Ry(roll) target. So yaw
     * looks right, pitch looks up, and roll lowers the camera's right side. */
    double yaw, pitch, roll;
    double fov; /* across a flat target, in degrees; 0 = 90 rectilinear, 270 stereographic */
    qx_filter filter;
    int linear_light; /* nonzero: integer samples are sRGB, to be filtered in linear light */
    int threads;      /* 0 = the CPUs that the process may use */
    int reserved;     /* must be 0 */
    /* LINEAR, CUBIC or LANCZOS: gives the pixels that come nearest to the source when that filter
     * reads them, which for a square is exact over the sphere. They overshoot at edges, so a float
     * source is refused, as is a `filter` of NEAREST or AREA. Since 0.2. */
    qx_filter fit;
    int reserved_2; /* must be 0 */
} qx_resample_options;

/* Fills `target` from `source`, which is only read. The two must have the same channel count and
 * must not overlap; their sample types may differ. Colour is weighted by alpha. The result is the
 * same for any number of threads. `options` may be null. After QX_ERROR_MEMORY the target's pixels
 * are unspecified; after any other error they are untouched. */
QX_API qx_status qx_resample(const qx_image *source, const qx_image *target,
                             const qx_resample_options *options);

/* qx_resample, prepared once for many frames: it keeps where each target sample falls in the
 * source. That takes 8 or 12 bytes a sample, and a shrink has four or more samples to a pixel. The
 * area filter keeps nothing. A mapping never changes, so threads may share one. */
typedef struct qx_mapping qx_mapping;

/* Only the shapes of the two images are read, and their `pixels` may be null. On failure
 * `*mapping` is null. */
QX_API qx_status qx_mapping_create(const qx_image *source, const qx_image *target,
                                   const qx_resample_options *options, qx_mapping **mapping);

/* Gives the same bits as qx_resample. The layouts, the sizes and the source's sample type must be
 * those that the mapping was made for; strides and channel counts may change. */
QX_API qx_status qx_mapping_apply(const qx_mapping *mapping, const qx_image *source,
                                  const qx_image *target);

/* Null is ignored. */
QX_API void qx_mapping_destroy(qx_mapping *mapping);

/* ---- Lighting ---------------------------------------------------------------------------------
 * A baked sky is a mip chain. Each level holds the sky as a GGX surface of one roughness reflects
 * it, seen along its normal; alpha is the square of the roughness. Level 0 is a mirror. The level
 * of roughness 1 is also the diffuse light, irradiance / pi. */

/* The most levels that a baked chain can have. */
#define QX_MAX_LEVELS 15

/* How many levels lookups use, in a chain of QUINCUNX, OCTAHEDRAL or CUBE_FACES that is `width`
 * wide. If `roughness` is not null, it gets that of each. Returns 0 for any other layout, or unless
 * the width is a power of two from 32 (16 for a cube) to 16384. With n + 1 levels, roughness r lies
 * at level n 2r / (1 + r) of a quincunx, and at n r of the others. */
QX_API int qx_bake_levels(qx_layout layout, int width, float roughness[QX_MAX_LEVELS]);

/* Zero is every member's default, and it grows as qx_resample_options does. */
typedef struct qx_bake_options {
    size_t size;
    double yaw, pitch, roll; /* as in qx_resample_options */
    int extract_sun;         /* nonzero: take the sun out of the levels and the harmonics */
    int threads;             /* 0 = the CPUs that the process may use */
} qx_bake_options;

/* What a bake finds beside its levels, on their axes. This struct will not grow. */
typedef struct qx_lighting {
    /* RGB radiance in the orthonormal real harmonics: 0.282095; 0.488603 (Y, Z, X); 1.092548 XY,
     * 1.092548 YZ, 0.315392 (3 ZZ - 1), 1.092548 XZ, 0.546274 (XX - YY). */
    float sh[9][3];
    /* All zero unless a sun was asked for, and the sky has one. */
    float sun_direction[3];  /* toward it */
    float sun_irradiance[3]; /* on a surface that faces it: just what the sky lost */
    float sun_radius;        /* degrees */
} qx_lighting;

/* Fills `count` levels from `source`, which is only read. The levels are F32, RGB or RGBA, in one
 * layout, each half as wide as the one before. There must be at least qx_bake_levels of them; any
 * more are plain mips of the last, which complete a texture. Integer sources are taken as sRGB,
 * transparency as black, and negative light as none. Light that is NaN or beyond 1e30 gives
 * QX_ERROR_ARGUMENT. The result is the same for any number of threads. `options` and `lighting`
 * may be null. After QX_ERROR_MEMORY the levels are unspecified; after any other error they are
 * untouched. */
QX_API qx_status qx_bake(const qx_image *source, const qx_image *levels, int count,
                         const qx_bake_options *options, qx_lighting *lighting);

#ifdef __cplusplus
}
#endif

#endif
