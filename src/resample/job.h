/* Resampling with every option that the program uses. qx_resample is the public face of this. */
#pragma once

#include "projection/layout.h"

/* The rows of a source that is still being filled from the top: see stream.h. */
typedef struct qx_supply {
    /* Waits until the given share of the rows is there, or returns false if they never will be; the
     * target is then unspecified. */
    bool (*await)(void *context, double share);
    /* If not null, told that the rows above `end` will not be read again. It is for a run of one
     * image. The area filter then judges a bright spot by the rows down to it, not by all. */
    void (*release)(void *context, int end);
    void *context;
} qx_supply;

/* Only an equirect's edges fold onto nearby rows. Any other source is awaited whole. */
static inline bool qx_can_stream(const qx_geometry *from) {
    return from->layout == QX_LAYOUT_EQUIRECT;
}

typedef struct qx_job {
    qx_geometry from, to;
    qx_rotation rotation; /* source direction = rotation * target direction */
    qx_filter filter;
    qx_filter fit; /* the target's reader, as in fit.h, or 0. Both filters then have a kernel. */
    bool linear_light;
    int threads; /* 0 = the CPUs that the process may use */

    /* What shows through transparency and outside a partial source, in a target without alpha. It
     * is in the target's encoding, from 0 to 1; a grey target uses the first. */
    float background[3];
    /* The largest value that an integer target may hold, as a share of its white; 0 means 1. */
    float ceiling;

    /* If not null, called with the share that is done, from any worker. */
    void (*progress)(void *context, double share);
    void *progress_context;

    qx_supply supply; /* zeroed if the source is all there */
} qx_job;

static inline bool qx_has_kernel(qx_filter filter) {
    return filter == QX_FILTER_LINEAR || filter == QX_FILTER_CUBIC || filter == QX_FILTER_LANCZOS;
}

/* The images have the sizes of the job's geometries and the same colour channels. Either may have
 * alpha without the other. Their `layout` members are ignored. */
qx_status qx_run_job(const qx_job *job, const qx_image *source, const qx_image *target);

/* Whether each target pixel is one source pixel, whatever the filter. */
bool qx_job_is_copy(const qx_job *job);

enum {
    QX_MAX_PLANES = 3
};

/* A job that is ready to run many times, on sources of one sample type; quincunx.h has its type
 * and qx_mapping_destroy. With `keep_positions` it stores where each target sample falls in the
 * source, and otherwise each run finds that anew. Returns null when out of memory. */
qx_mapping *qx_mapping_for_job(const qx_job *job, qx_sample_type source_type, bool keep_positions);

/* Whether the mapping was made for images of these layouts and sizes, and this source's type. */
bool qx_mapping_suits(const qx_mapping *mapping, const qx_image *source, const qx_image *target);

/* Resamples `count` like images, which share the work of the maps. */
qx_status qx_mapping_run(const qx_mapping *mapping, const qx_image *sources,
                         const qx_image *targets, int count);

/* The same for one of several jobs that differ only in their rotations, and whose targets are not
 * equirects. They share the work of preparing the sources, which is left in `count` of prepare.h's
 * structs. Those start zeroed, and the caller frees them. */
struct qx_prepared;
qx_status qx_mapping_run_sharing(const qx_mapping *mapping, const qx_image *sources,
                                 const qx_image *targets, int count, struct qx_prepared *shared);

/* From one whole picture to another by the area filter, in linear light, so that energy is kept. */
qx_status qx_move_light(const qx_image *from, const qx_image *to, qx_rotation rotation,
                        int threads);
