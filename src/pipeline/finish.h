/* The pipeline's last step: the border, the tones and a late background. */
#pragma once

#include "pipeline/pipeline.h"

/* Changes a resampled frame in place. Errors do not name the file. */
bool finish_frame(const frame_plan *plan, frame *result, app_error *error);

/* Replaces `result`, which is zeroed or an earlier one, with two finished frames in one. */
bool join_eyes(const frame eyes[2], stereo_packing packing, frame *result, app_error *error);
