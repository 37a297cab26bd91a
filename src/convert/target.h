/* What a request and its input make of the output: its layout, size and direction. */
#pragma once

#include "convert/convert.h"
#include "resample/job.h"

/* Starts a job on a source whose picture direction is `stored` times the level one. */
bool plan_job(const convert_request *request, const qx_geometry *source, qx_rotation stored,
              qx_job *job, app_error *error);

/* The turn that the request's own angles ask for. */
qx_rotation requested_rotation(const convert_request *request, qx_layout layout);

/* The request's background as Y, Cb and Cr from 0 to 1, with JPEG's matrix and full range. */
void background_as_ycbcr(const convert_request *request, float ycbcr[3]);

/* Turns a failed status into an error, and returns whether it was QX_OK. */
bool check_resampled(qx_status status, app_error *error);
