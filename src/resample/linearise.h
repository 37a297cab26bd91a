/* An sRGB source in linear light. Eight bits become 16, and 16 become float, so that the darkest
 * steps stay apart. Rows are converted as they are asked for, and dropped once they are done with.
 */
#pragma once

#include "resample/job.h"

typedef struct qx_linear_copy {
    qx_image from, to;
    qx_supply upstream;
    int threads;
    void *table; /* for each stored value, the linear one as the copy stores it */
    int done;    /* rows */
} qx_linear_copy;

/* `supply` is that of `image`, if it has one. Returns null when out of memory. */
qx_linear_copy *qx_linear_copy_of(const qx_image *image, qx_supply supply, int threads);

/* Its rows are there once they have been awaited, by one thread at a time. */
qx_supply qx_linear_supply(qx_linear_copy *copy);

/* Null is ignored. */
void qx_linear_copy_free(qx_linear_copy *copy);
