/* The GPU backend: a resampling job, done by fragment shaders. */
#pragma once

#include "resample/job.h"
#include "support/error.h"

/* Whether there are shaders for both of its geometries. */
bool gpu_can_run(const qx_job *job);

/* As qx_run_job, in the current context. Strides must be whole, non-negative numbers of pixels. The
 * source is prepared on the CPU (see resample/prepare.h), and must then fit in one texture. The
 * target is drawn in tiles, and may have any size. */
bool gpu_run_job(const qx_job *job, const qx_image *source, const qx_image *target,
                 app_error *error);

/* The same in a context of its own, on a device as headless_gl_open_device names it. */
bool gpu_convert(const char *device, notice_sink notices, const qx_job *job, const qx_image *source,
                 const qx_image *target, app_error *error);
