/* Encoding bands of rows on threads, and writing them in order. The bands do not depend on the
 * number of threads, so neither does the result. */
#pragma once

#include "support/bytes.h"

typedef struct encoded_band {
    int first_row, row_count;
    byte_block data; /* from malloc; freed for the codec */
    uint64_t note;   /* anything else that the writing needs */
} encoded_band;

typedef struct band_plan {
    int height, band_height;
    int threads; /* 0 = the CPUs that the process may use */
    /* Runs on any thread. Fails only for want of memory. */
    bool (*encode)(void *context, encoded_band *band);
    /* Runs for one band at a time, from the top. */
    bool (*write)(void *context, const encoded_band *band, app_error *error);
    void *context;
} band_plan;

/* After a failed write, errno is the writing thread's. */
bool encode_in_bands(const band_plan *plan, app_error *error);
