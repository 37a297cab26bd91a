/* JPEG to JPEG in the file's own Y, Cb and Cr planes: half the samples, and no colour conversion.
 */
#pragma once

#include "image/panorama.h"
#include "resample/job.h"

/* `job` is for the luma plane, with a background of Y, Cb and Cr. Allocates `result`, which the
 * caller frees even after a failure. */
bool resample_planes(const qx_job *job, const picture *source, picture *result, app_error *error);

/* The same, while `pano` is decoded: each tile is resampled as soon as the rows that it reads are
 * there. Error messages name the file. */
bool decode_and_resample_planes(const qx_job *job, const panorama *pano, notice_sink notices,
                                const char *name, picture *result, app_error *error);
