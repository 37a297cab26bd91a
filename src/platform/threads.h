/* Threads and locks. */
#pragma once

#include <stdbool.h>

/* Each of Windows' types is one pointer, which keeps windows.h out of the library. */
#if defined(_WIN32) || defined(__wasi__)
typedef void *qx_system_thread, *qx_system_mutex, *qx_system_condition;
#define QX_MONITOR_INIT                                                                            \
    { 0, 0 }
#else
#include <pthread.h>
typedef pthread_t qx_system_thread;
typedef pthread_mutex_t qx_system_mutex;
typedef pthread_cond_t qx_system_condition;
#define QX_MONITOR_INIT                                                                            \
    { PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER }
#endif

/* The CPUs that this process may use: its affinity, capped by a container's quota. At least 1. */
int qx_cpu_count(void);

/* One background thread. The struct must stay in place until it is joined. */
typedef struct qx_thread {
    qx_system_thread handle;
    void (*work)(void *context);
    void *context;
} qx_thread;

bool qx_thread_start(qx_thread *thread, void (*work)(void *context), void *context);
void qx_thread_join(qx_thread *thread);

/* A lock with a condition to wait on. It needs no clean-up. */
typedef struct qx_monitor {
    qx_system_mutex mutex;
    qx_system_condition changed;
} qx_monitor;

void qx_monitor_lock(qx_monitor *monitor);
void qx_monitor_unlock(qx_monitor *monitor);
/* With the lock held: sleeps until a wake, or for no reason, so call it in a loop. */
void qx_monitor_wait(qx_monitor *monitor);
void qx_monitor_wake_all(qx_monitor *monitor);
