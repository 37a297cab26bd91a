/* How a job will be done: the choices that the CPU and GPU backends share.
 *
 * At the target's default size or above, the filter is applied in the source at each target pixel's
 * centre. Below it there are up to three steps:
 *
 *   1. shrink   A much denser source is low-passed and shrunk within its own layout, to about 1.5
 *               times the target's density. This is separable, so it is cheap.
 *   2. sample   That is sampled on a grid `subdivisions` times finer than the target's.
 *   3. reduce   The filter, stretched to a target pixel, brings the grid down. The cut-off thus
 *               follows the target's own pixels, whatever their shape on the sphere.
 *
 * A fitted target takes steps 2 and 3 at any size, with the weights of fit.h in step 3.
 *
 * A quarter turn of a square about its centre is a quarter turn of the sphere about its poles. So
 * where an upright square is made from an equirect, only its top left quarter is located in the
 * source, and the other three are read a whole number of quarters further along the same rows.
 *
 * The area filter has its own way: see area.c. */
#pragma once

#include "resample/fit.h"
#include "resample/job.h"

enum {
    QX_MAX_SUBDIVISIONS = 8, /* for the interpolating filters */
    QX_MAX_REDUCE_TAPS = 7 * QX_MAX_SUBDIVISIONS,
    QX_MAX_FIT_TAPS = (2 * QX_WIDEST_FIT_MARGIN + 1) * QX_MAX_SUBDIVISIONS,
    QX_AREA_REFINEMENT = 7, /* a refined cell is cut this many ways along each side */
    QX_AREA_WEDGES = 48
};

/* Steps 2 and 3 along one axis. The grid has `samples` to each `pixels`, of which there are one or
 * two, and it starts `lead` samples before a tile. */
typedef struct qx_reducer {
    int samples, pixels, lead;
    struct qx_reducer_phase {
        int first, taps; /* among the grid's samples, for the tile's first or second pixel */
        float weights[QX_MAX_FIT_TAPS];
    } phases[2];
} qx_reducer;

typedef struct qx_plan {
    qx_job job; /* with its filter and threads decided */

    bool shrinks;
    bool calms_poles;    /* step 1 also blurs an equirect's rows where they crowd together */
    qx_geometry sampled; /* the source after step 1 */

    bool rotates;
    bool aligned; /* positions are simply scaled: one layout, and no rotation */
    int turns;    /* 4 where one quarter of the target stands for all; else 1 */
    int subdivisions;
    qx_reducer reducer;

    /* Step 3 for the GPU, whose grid always has whole subdivisions: the target pixels on each side
     * that a pixel draws on, and the weights along either axis, for (2 margin + 1) subdivisions
     * samples. */
    int margin;
    float reduce_weights[QX_MAX_REDUCE_TAPS];

    /* The area filter, in source pixels. */
    float texel_width;    /* of the box that a source pixel is spread over: 1 or 2 */
    float widening;       /* added to the box that a cell reads */
    float polar_variance; /* of the blur that those two add, in a whole equirect; else 0 */
    float widest_box;     /* a wider one is at a pole, and is refined */
    float wedge_box;      /* a bright part that is wider is cut into wedges; 0 for never */
    float bright;         /* a cell this many times the mean is refined; 0 for never */
} qx_plan;

qx_plan qx_plan_job(const qx_job *job, qx_sample_type source_type);

/* How many times denser the source is than the target, along a side, where the target is
 * coarsest. */
double qx_shrink_factor(const qx_geometry *from, const qx_geometry *to);

/* For linear, cubic and Lanczos: the reach in pixels, and the weight at a distance. */
int qx_filter_radius(qx_filter filter);
double qx_filter_weight(qx_filter filter, double distance);
