#include "pixels/parallel.h"

#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

#include "platform/threads.h"

/* Atomics are an optional part of C11. */
#ifdef __STDC_NO_ATOMICS__
typedef int counter;

static int count_up(counter *next) {
    static qx_monitor lock = QX_MONITOR_INIT;
    qx_monitor_lock(&lock);
    const int index = (*next)++;
    qx_monitor_unlock(&lock);
    return index;
}
#else
typedef _Atomic int counter;

static int count_up(counter *next) {
    return (*next)++;
}
#endif

typedef struct task_list {
    counter next;
    int count;
    size_t scratch_floats;
    void (*task)(void *context, int index, float *scratch);
    void *context;
} task_list;

/* A worker that gets no memory leaves the tasks to those that did. */
static void claim_tasks(void *argument) {
    task_list *list = argument;
    float *memory = NULL, *scratch = NULL;
    if (list->scratch_floats > 0) {
        memory = calloc(list->scratch_floats + 16, sizeof *memory);
        if (!memory)
            return;
        scratch = memory + (64 - (uintptr_t)memory % 64) % 64 / sizeof *memory;
    }
    for (int index; (index = count_up(&list->next)) < list->count;)
        list->task(list->context, index, scratch);
    free(memory);
}

qx_status qx_run_tasks(int threads, int count, size_t scratch_floats,
                       void (*task)(void *context, int index, float *scratch), void *context) {
    assert(count >= 0 && task);
    task_list list = {
        .count = count, .scratch_floats = scratch_floats, .task = task, .context = context};
    threads = count <= 1 ? 1 : threads > 0 ? threads : qx_cpu_count();
    const int wanted = (threads < count ? threads : count) - 1;
    qx_thread *helpers = wanted > 0 ? calloc((size_t)wanted, sizeof *helpers) : NULL;
    int started = 0;
    while (helpers && started < wanted && qx_thread_start(&helpers[started], claim_tasks, &list))
        started++;
    claim_tasks(&list);
    for (int i = 0; i < started; i++)
        qx_thread_join(&helpers[i]);
    free(helpers);
    return list.next >= count ? QX_OK : QX_ERROR_MEMORY;
}

typedef struct band_list {
    int height, band_height;
    void (*work)(void *context, int top, int bottom);
    void *context;
} band_list;

static void run_band(void *context, int index, float *scratch) {
    (void)scratch;
    const band_list *bands = context;
    const int top = index * bands->band_height, left = bands->height - top;
    bands->work(bands->context, top, top + (left < bands->band_height ? left : bands->band_height));
}

void qx_run_bands(int threads, int height, int band_height,
                  void (*work)(void *context, int top, int bottom), void *context) {
    assert(height >= 0 && band_height > 0);
    band_list bands = {height, band_height, work, context};
    qx_run_tasks(threads, (height + band_height - 1) / band_height, 0, run_band, &bands);
}
