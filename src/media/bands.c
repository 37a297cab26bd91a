#include "media/bands.h"

#include <errno.h>
#include <stdatomic.h>

#include "pixels/parallel.h"
#include "platform/threads.h"

typedef struct band_queue {
    const band_plan *plan;
    qx_monitor monitor;
    int written; /* rows */
    atomic_bool failed;
    int fault;
    app_error *error;
} band_queue;

/* Called with the lock, which it lets go of while it waits and while it writes. */
static void write_in_turn(band_queue *queue, const encoded_band *band) {
    while (queue->written != band->first_row && !queue->failed)
        qx_monitor_wait(&queue->monitor);
    if (queue->failed)
        return;
    qx_monitor_unlock(&queue->monitor);
    app_error error;
    const bool ok = queue->plan->write(queue->plan->context, band, &error);
    const int fault = errno;
    qx_monitor_lock(&queue->monitor);
    queue->written += band->row_count;
    if (!ok) {
        queue->failed = true;
        queue->fault = fault;
        *queue->error = error;
    }
}

static void encode_and_write(void *context, int top, int bottom) {
    band_queue *queue = context;
    encoded_band band = {.first_row = top, .row_count = bottom - top};
    const bool encoded = queue->failed || queue->plan->encode(queue->plan->context, &band);
    qx_monitor_lock(&queue->monitor);
    if (encoded)
        write_in_turn(queue, &band);
    else
        queue->failed = !fail_memory(queue->error);
    qx_monitor_wake_all(&queue->monitor);
    qx_monitor_unlock(&queue->monitor);
    block_free(&band.data);
}

bool encode_in_bands(const band_plan *plan, app_error *error) {
    band_queue queue = {.plan = plan, .monitor = QX_MONITOR_INIT, .error = error};
    qx_run_bands(plan->threads, plan->height, plan->band_height, encode_and_write, &queue);
    errno = queue.fault;
    return !queue.failed;
}
