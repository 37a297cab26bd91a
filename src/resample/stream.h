/* A source that is consumed while it is still being filled from the top.
 *
 * The work is sorted into waves, by the last source row that each piece reads. Before a wave its
 * rows are awaited, and after it the rows that no later wave reads are given back. So a source need
 * never be in memory all at once. */
#pragma once

#include "resample/job.h"

/* Rows from `first` up to `end`. */
typedef struct qx_rows {
    int first, end;
} qx_rows;

typedef struct qx_wave_plan {
    qx_supply supply;
    int height; /* of the source */
    int threads, count;
    size_t scratch_floats;
    qx_rows (*rows_of)(void *context, int index); /* may leave the source */
    /* If not null, called before each wave, with the rows that are there. */
    void (*begin)(void *context, qx_rows rows);
    void (*task)(void *context, int index, float *scratch);
    void *context;
} qx_wave_plan;

/* As qx_run_tasks, which it is without a supply. It stops early if the supply does. */
qx_status qx_run_waves(const qx_wave_plan *plan);

/* Without a supply, every row is there. */
static inline bool qx_await(const qx_supply *supply, double share) {
    return !supply->await || supply->await(supply->context, share);
}
