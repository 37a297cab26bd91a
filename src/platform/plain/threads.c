/* For WebAssembly, which has one thread. No other can start, so there is nothing to lock. */
#include "platform/threads.h"

#include <assert.h>

int qx_cpu_count(void) {
    return 1;
}

bool qx_thread_start(qx_thread *thread, void (*work)(void *context), void *context) {
    (void)thread, (void)work, (void)context;
    return false;
}

void qx_thread_join(qx_thread *thread) {
    (void)thread;
    assert(!"no thread has started");
}

/* With one thread there is nobody to keep out. */
void qx_monitor_lock(qx_monitor *monitor) {
    (void)monitor;
}

void qx_monitor_unlock(qx_monitor *monitor) {
    (void)monitor;
}
