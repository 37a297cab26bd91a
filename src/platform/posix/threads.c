#include "platform/threads.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* The whole CPUs that a cgroup v2 quota allows, rounded up; 0 without a quota. */
static long quota_cpus(void) {
    char line[64] = "";
    FILE *file = fopen("/sys/fs/cgroup/cpu.max", "r");
    if (!file)
        return 0;
    const bool read = fgets(line, sizeof line, file) != NULL;
    fclose(file);
    char *rest = line;
    const long quota = read ? strtol(line, &rest, 10) : 0;
    const long period = strtol(rest, NULL, 10);
    return quota > 0 && period > 0 ? (quota + period - 1) / period : 0;
}

int qx_cpu_count(void) {
    long count = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        count = CPU_COUNT(&allowed);
#endif
    const long quota = quota_cpus();
    if (quota > 0 && quota < count)
        count = quota;
    return count < 1 ? 1 : (int)count;
}

static void *run_thread(void *argument) {
    const qx_thread *thread = argument;
    thread->work(thread->context);
    return NULL;
}

bool qx_thread_start(qx_thread *thread, void (*work)(void *context), void *context) {
    thread->work = work;
    thread->context = context;
    return pthread_create(&thread->handle, NULL, run_thread, thread) == 0;
}

void qx_thread_join(qx_thread *thread) {
    pthread_join(thread->handle, NULL);
}

void qx_monitor_lock(qx_monitor *monitor) {
    pthread_mutex_lock(&monitor->mutex);
}

void qx_monitor_unlock(qx_monitor *monitor) {
    pthread_mutex_unlock(&monitor->mutex);
}

void qx_monitor_wait(qx_monitor *monitor) {
    pthread_cond_wait(&monitor->changed, &monitor->mutex);
}

void qx_monitor_wake_all(qx_monitor *monitor) {
    pthread_cond_broadcast(&monitor->changed);
}
