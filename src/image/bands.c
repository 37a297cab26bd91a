#include "image/bands.h"

#include <errno.h>

#include "image/codec.h"
#include "platform/threads.h"

typedef struct band_queue {
    const band_plan *plan;
    qx_monitor monitor;
    int claimed, written; /* in rows */
    bool failed;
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

static void work(void *context) {
    band_queue *queue = context;
    const band_plan *plan = queue->plan;
    qx_monitor_lock(&queue->monitor);
    while (queue->claimed < plan->height && !queue->failed) {
        const int left = plan->height - queue->claimed;
        encoded_band band = {.first_row = queue->claimed,
                             .row_count = left < plan->band_height ? left : plan->band_height};
        queue->claimed += band.row_count;
        qx_monitor_unlock(&queue->monitor);
        const bool encoded = plan->encode(plan->context, &band);
        qx_monitor_lock(&queue->monitor);
        if (!encoded)
            queue->failed = !fail_memory(queue->error);
        else if (plan->write)
            write_in_turn(queue, &band);
        block_free(&band.data);
        qx_monitor_wake_all(&queue->monitor);
    }
    qx_monitor_unlock(&queue->monitor);
}

bool encode_in_bands(const band_plan *plan, app_error *error) {
    band_queue queue = {.plan = plan, .monitor = QX_MONITOR_INIT, .error = error};
    const int bands = (plan->height + plan->band_height - 1) / plan->band_height;
    const int threads = plan->threads > 0 ? plan->threads : qx_cpu_count();
    qx_run_workers(threads < bands ? threads : bands, work, &queue);
    errno = queue.fault;
    return !queue.failed;
}
