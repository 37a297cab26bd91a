#include "resample/tasks.h"

#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>

#include "platform/threads.h"

typedef struct task_list {
    atomic_int next;
    int count;
    size_t scratch_floats;
    void (*task)(void *context, int index, float *scratch);
    void *context;
} task_list;

/* A worker that gets no memory leaves the tasks to those that did. */
static void work(void *argument) {
    task_list *list = argument;
    float *memory = calloc(list->scratch_floats + 16, sizeof *memory);
    if (!memory)
        return;
    float *scratch = memory + (64 - (uintptr_t)memory % 64) % 64 / sizeof *memory;
    for (int index; (index = atomic_fetch_add(&list->next, 1)) < list->count;)
        list->task(list->context, index, scratch);
    free(memory);
}

qx_status qx_run_tasks(int threads, int count, size_t scratch_floats,
                       void (*task)(void *context, int index, float *scratch), void *context) {
    task_list list = {
        .count = count, .scratch_floats = scratch_floats, .task = task, .context = context};
    threads = threads > 0 ? threads : qx_cpu_count();
    qx_run_workers(threads < count ? threads : count, work, &list);
    return list.next >= count ? QX_OK : QX_ERROR_MEMORY;
}
