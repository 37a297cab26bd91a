/* How far apart two panoramas are, with every part of the sphere counting by its solid angle. */
#pragma once

#include "pipeline/panorama.h"

/* Mean squared differences of colour times alpha, on a scale where white is 1. */
typedef struct sphere_error {
    double rgb, luma;
} sphere_error;

typedef struct comparison {
    qx_filter filter; /* that reads the second picture */
    /* Both are read between their pixels, on a square that is turned against them. At the first's
     * own pixels, a picture can be made to score well that is worse everywhere else. */
    bool turned;
    notice_sink notices;
} comparison;

/* Samples `b` at the pixels of `a`, or both on a turned grid, after levelling both. Errors name the
 * file. */
bool compare_panoramas(panorama *a, panorama *b, comparison how, sphere_error *result,
                       app_error *error);
