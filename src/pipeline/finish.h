/* The pipeline's last step: the border, the tones and a late background. */
#pragma once

#include "pipeline/pipeline.h"

/* Changes a resampled frame in place. Errors do not name the file. */
bool finish_frame(const frame_plan *plan, frame *result, app_error *error);
