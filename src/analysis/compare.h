/* How far apart two panoramas are, with every part of the sphere counting by its solid angle. */
#pragma once

#include "pipeline/panorama.h"

/* Mean squared differences of colour times alpha, on a scale where white is 1. */
typedef struct sphere_error {
    double rgb, luma;
} sphere_error;

/* Samples `b` at the pixels of `a`, after levelling both. Errors name the file. */
bool compare_panoramas(panorama *a, panorama *b, qx_filter filter, notice_sink notices,
                       sphere_error *result, app_error *error);
