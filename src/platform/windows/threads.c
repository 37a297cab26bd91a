#include "platform/threads.h"

#define WIN32_LEAN_AND_MEAN
#include <process.h>
#include <windows.h>

_Static_assert(sizeof(SRWLOCK) == sizeof(void *), "a lock is one pointer");

/* A thread stays within its process's group of at most 64 CPUs, which is what the mask covers. */
int qx_cpu_count(void) {
    DWORD_PTR allowed = 0, all = 0;
    int count = 0;
    if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &all))
        for (; allowed != 0; allowed &= allowed - 1)
            count++;
    return count < 1 ? 1 : count;
}

static unsigned __stdcall run_thread(void *argument) {
    const qx_thread *thread = argument;
    thread->work(thread->context);
    return 0;
}

bool qx_thread_start(qx_thread *thread, void (*work)(void *context), void *context) {
    thread->work = work;
    thread->context = context;
    thread->handle = (HANDLE)_beginthreadex(NULL, 0, run_thread, thread, 0, NULL);
    return thread->handle != NULL;
}

void qx_thread_join(qx_thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

void qx_monitor_lock(qx_monitor *monitor) {
    AcquireSRWLockExclusive((SRWLOCK *)&monitor->mutex);
}

void qx_monitor_unlock(qx_monitor *monitor) {
    ReleaseSRWLockExclusive((SRWLOCK *)&monitor->mutex);
}

void qx_monitor_wait(qx_monitor *monitor) {
    SleepConditionVariableSRW((CONDITION_VARIABLE *)&monitor->changed, (SRWLOCK *)&monitor->mutex,
                              INFINITE, 0);
}

void qx_monitor_wake_all(qx_monitor *monitor) {
    WakeAllConditionVariable((CONDITION_VARIABLE *)&monitor->changed);
}
