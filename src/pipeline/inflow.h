/* A still that is resampled while it is decoded, on another thread. Where it is also consumed, the
 * decoder is held back to a little ahead of the resampler, and the memory of rows that have been
 * used goes back to the system. */
#pragma once

#include "pipeline/pipeline.h"
#include "platform/threads.h"

typedef struct inflow {
    const frame_plan *plan;
    bool overlaps, consumes;

    qx_monitor monitor; /* of all the rest */
    frame growing;      /* the decoder's own, once it is allocated */
    int decoded;        /* rows */
    int wanted, unused; /* the end of those that are awaited, or -1; of those that are done with */
    bool stopped;
} inflow;

inflow inflow_for(const frame_plan *plan, const panorama *pano);

/* For the decoder's thread: the options to read with, and the frame once that is over, or null if
 * it has failed. */
decode_options inflow_options(inflow *flow);
void inflow_end(inflow *flow, const frame *whole);

/* For the resampler's: waits for `growing`, and returns false if there will be none. */
bool inflow_begin(inflow *flow);
qx_supply inflow_supply(inflow *flow);
/* No more rows will be read, so the decoder may run to its end. */
void inflow_leave(inflow *flow);
