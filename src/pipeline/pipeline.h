/* The one pipeline. Each frame is read, resampled, finished and handed on, as a plan says:
 *
 *     panorama_read -> prepare -> resample.h -> finish.h -> sink
 *
 * A video's next frame is read, and its last one handed on, while one is resampled. A still may be
 * resampled while it is being decoded: see inflow.h. Error messages name the file. */
#pragma once

#include "pipeline/panorama.h"
#include "pixels/tonemap.h"
#include "resample/job.h"

typedef enum resample_backend {
    BACKEND_CPU,
    BACKEND_GPU
} resample_backend;

/* Called from any thread with the share that is done, or a negative one if that is not known, and
 * the frames that are done. A zeroed one is not called. */
typedef struct progress_sink {
    void (*show)(void *context, double share, long frames);
    void *context;
} progress_sink;

typedef struct frame_plan {
    decode_options reading;

    /* If not null, sees each whole frame before it is resampled, and may change it. For a single
     * frame it may change the job's rotation too. Its errors do not name the file. */
    bool (*prepare)(void *context, frame *source, app_error *error);
    /* If not null, sees every row of the first frame once, a few at a time, from any thread. */
    void (*inspect)(void *context, const frame *rows);
    void *context;

    bool every_frame; /* and not only the first */
    bool resamples;   /* if not, frames go on as they are, and the rest is not used */
    qx_job job;       /* for the first plane, without its background */
    /* If not null, each frame gives a result for each of these, in place of the job's rotation. */
    const qx_rotation *views;
    int view_count;
    resample_backend backend;
    const char *device;  /* of the GPU; null for the best */
    float background[3]; /* sRGB, 0 to 1 */
    int border;
    stereo_packing pair; /* in which both eyes' results are joined, if both are read */

    plane_sampling sampling;           /* of the result, if planes are read */
    int channels;                      /* of the result, if they are not */
    qx_sample_type working_type, type; /* that the resampler writes, and that the result has */
    tonemap tones;                     /* between those two */
    bool keeps_hdr;                    /* in place of tones, the source's PQ or HLG */
    bool to_srgb;                      /* the colours are converted */
    bool covers_glow;                  /* see pixels/alpha.h */
    bool late_background;              /* it goes in after the tones, and so keeps its colour */

    progress_sink progress;
} frame_plan;

/* A plan that gives the first frame as it is. */
frame_plan plan_reading(const panorama *pano, decode_options reading);

/* Adds resampling, into samples of `type` that are not otherwise changed. The result has alpha if
 * the source has, or is partial. */
void plan_resampling(frame_plan *plan, const panorama *pano, qx_geometry to, qx_rotation rotation,
                     qx_sample_type type);

/* `take` may keep the frame, and then zeroes it. It sees one frame at a time, in order, and
 * each frame's views in theirs. */
typedef struct frame_sink {
    bool (*take)(void *context, frame *result, app_error *error);
    void *context;
} frame_sink;

bool pipeline_run(const frame_plan *plan, panorama *pano, frame_sink sink, app_error *error);

/* Runs a plan for one frame, and keeps that. On failure there is nothing to free. */
bool pipeline_frame(const frame_plan *plan, panorama *pano, frame *result, app_error *error);
