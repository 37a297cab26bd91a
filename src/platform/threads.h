/* Threads and locks. The two structs hold POSIX's types, which a port replaces. */
#pragma once

#include <pthread.h>
#include <stdbool.h>

/* The CPUs that this process may use: its affinity, capped by a container's quota. At least 1. */
int qx_cpu_count(void);

/* One background thread. The struct must stay in place until it is joined. */
typedef struct qx_thread {
    pthread_t handle;
    void (*work)(void *context);
    void *context;
} qx_thread;

bool qx_thread_start(qx_thread *thread, void (*work)(void *context), void *context);
void qx_thread_join(qx_thread *thread);

/* A lock with a condition to wait on. It needs no clean-up. */
typedef struct qx_monitor {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
} qx_monitor;

#define QX_MONITOR_INIT                                                                            \
    { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER }

void qx_monitor_lock(qx_monitor *monitor);
void qx_monitor_unlock(qx_monitor *monitor);
/* With the lock held: sleeps until a wake, or for no reason, so call it in a loop. */
void qx_monitor_wait(qx_monitor *monitor);
void qx_monitor_wake_all(qx_monitor *monitor);
