/* Choosing how to turn the sphere in a square, so that the picture's detail lies where, and along
 * the directions in which, the square samples most finely. */
#pragma once

#include "resample/job.h"
#include "support/error.h"

/* `job` would make the upright square from `source`. Finds the rotation for which
 * stored direction = turn * upright direction. It is exactly none if no turn is clearly better. */
bool find_best_turn(const qx_job *job, const qx_image *source, qx_rotation *turn, app_error *error);
