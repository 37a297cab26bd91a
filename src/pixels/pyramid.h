/* A picture and its mip levels, in memory. Every level covers the whole picture exactly, at half
 * the size of the one before, rounded up, so that odd sizes neither drift nor lose an edge. */
#pragma once

#include "pixels/frame.h"

enum {
    MAX_LEVELS = 24 /* as first_page in shaders/viewer/texels.glsl */
};

typedef struct pyramid {
    frame levels[MAX_LEVELS];
    int count; /* at least 2 */
} pyramid;

/* Takes over `full`, a picture of one plane, even on failure, when there is nothing to free. */
bool pyramid_build(pyramid *pyr, frame *full, int threads, app_error *error);

/* A zeroed pyramid may be freed. */
void pyramid_free(pyramid *pyr);
