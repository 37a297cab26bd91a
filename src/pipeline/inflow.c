#include "pipeline/inflow.h"

#include <limits.h>
#include <math.h>

#include "pixels/samples.h"
#include "platform/pages.h"
#include "resample/plan.h"

enum {
    LEAD = 64 /* rows, past which a decoder that is ahead starts no more */
};

inflow inflow_for(const frame_plan *plan, const panorama *pano) {
    const qx_geometry *from = &plan->job.from;
    const decode_options *reading = &plan->reading;
    const bool can_overlap = plan->resamples && plan->backend == BACKEND_CPU && !plan->prepare &&
                             !plan->views && !plan->pair && qx_can_stream(from) &&
                             panorama_gives_rows(pano, reading);
    /* What is consumed does not depend on the threads, since float light is then judged by the rows
     * near it and not by all. */
    const bool consumes =
        can_overlap && !reading->planes && reader_is_large(&pano->file) &&
        (double)plan->job.to.width * plan->job.to.height < 0.5 * from->width * from->height;
    const bool is_float = depth_sample_type(pano->file.depth) == QX_SAMPLE_F32;
    return (inflow){.plan = plan,
                    .overlaps = consumes || (can_overlap && !is_float && plan->job.threads != 1),
                    .consumes = consumes,
                    .monitor = QX_MONITOR_INIT,
                    .wanted = -1};
}

/* Only the decoder's thread changes `decoded`, so it may read that without the lock. */
static void inspect_up_to(const inflow *flow, const frame *pic, int rows) {
    if (!flow->plan->inspect || rows <= flow->decoded)
        return;
    const frame fresh = frame_rows(pic, flow->decoded, rows - flow->decoded);
    flow->plan->inspect(flow->plan->context, &fresh);
}

static void on_decoded(void *context, const frame *pic, int rows) {
    inflow *flow = context;
    inspect_up_to(flow, pic, rows);
    qx_monitor_lock(&flow->monitor);
    if (!flow->growing.plane_count)
        flow->growing = *pic;
    flow->decoded = rows > flow->decoded ? rows : flow->decoded;
    qx_monitor_wake_all(&flow->monitor);
    while (flow->consumes && flow->wanted >= 0 && flow->decoded - LEAD > flow->wanted)
        qx_monitor_wait(&flow->monitor);
    const int unused = flow->unused < rows ? flow->unused : rows;
    qx_monitor_unlock(&flow->monitor);
    if (flow->consumes)
        qx_pages_release(flow->growing.memory, flow->growing.memory_size,
                         (size_t)unused * (size_t)qx_stride(pic->planes));
}

decode_options inflow_options(inflow *flow) {
    decode_options options = flow->plan->reading;
    options.on_decoded = flow->overlaps ? on_decoded : NULL;
    options.context = flow;
    options.drops_rows = flow->consumes;
    return options;
}

void inflow_end(inflow *flow, const frame *whole) {
    if (whole && !flow->stopped)
        inspect_up_to(flow, whole, whole->planes->height);
    qx_monitor_lock(&flow->monitor);
    flow->decoded = whole ? INT_MAX : flow->decoded;
    flow->stopped = true;
    qx_monitor_wake_all(&flow->monitor);
    qx_monitor_unlock(&flow->monitor);
}

/* A decoder that got no thread has ended by now, and so was never held back. */
bool inflow_begin(inflow *flow) {
    qx_monitor_lock(&flow->monitor);
    flow->wanted = 0;
    while (!flow->growing.plane_count && !flow->stopped)
        qx_monitor_wait(&flow->monitor);
    const bool is_coming = !flow->stopped || flow->decoded == INT_MAX;
    qx_monitor_unlock(&flow->monitor);
    return is_coming;
}

static bool await_rows(void *context, double share) {
    inflow *flow = context;
    const int rows = (int)ceil(share * flow->growing.planes->height - 1e-6);
    qx_monitor_lock(&flow->monitor);
    flow->wanted = rows > flow->wanted ? rows : flow->wanted;
    qx_monitor_wake_all(&flow->monitor);
    while (flow->decoded < rows && !flow->stopped)
        qx_monitor_wait(&flow->monitor);
    const bool there = flow->decoded >= rows;
    qx_monitor_unlock(&flow->monitor);
    return there;
}

static void release_rows(void *context, int end) {
    inflow *flow = context;
    qx_monitor_lock(&flow->monitor);
    flow->unused = end;
    qx_monitor_unlock(&flow->monitor);
}

qx_supply inflow_supply(inflow *flow) {
    return (qx_supply){flow->overlaps ? await_rows : NULL, flow->consumes ? release_rows : NULL,
                       flow};
}

void inflow_leave(inflow *flow) {
    qx_monitor_lock(&flow->monitor);
    flow->wanted = flow->unused = INT_MAX;
    qx_monitor_wake_all(&flow->monitor);
    qx_monitor_unlock(&flow->monitor);
}
