/* The pipeline's resampling step: a plan's job, on each plane of a frame. */
#pragma once

#include "pipeline/pipeline.h"
#include "resample/prepare.h"

/* Set the first two members, and zero the rest. For a video it keeps its mappings. */
typedef struct frame_resampler {
    const frame_plan *plan;
    qx_supply supply;
    int view; /* that the next run makes; all but the first are of the last run's source */

    /* Planes with one geometry and one background share a mapping. */
    struct plane_group {
        int first, count;
        qx_mapping *mapping;
    } groups[QX_MAX_PLANES];
    int group_count;
    frame mended;                      /* see lenses.h */
    qx_prepared shared[QX_MAX_PLANES]; /* between a frame's views */
} frame_resampler;

/* Replaces `result`, which is zeroed or an earlier one, and which the caller frees even after a
 * failure. Any border is left empty. Errors do not name the file. */
bool resampler_run(frame_resampler *resampler, const frame *source, frame *result,
                   app_error *error);

void resampler_free(frame_resampler *resampler);

/* Turns a failed status into an error, and returns whether it was QX_OK. */
bool check_resampled(qx_status status, app_error *error);

/* Sets a job's background to the plan's, for interleaved samples of this shape. */
void set_background(const frame_plan *plan, const qx_image *shape, qx_job *job);
