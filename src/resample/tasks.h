/* Numbered tasks, shared out among threads. */
#pragma once

#include <stddef.h>

#include "quincunx.h"

/* Calls `task` once for each index below `count`, starting them in order. Each thread has its own
 * `scratch` of that many floats, aligned to 64 bytes, zeroed at first and kept between its tasks.
 * 0 threads means the CPUs that the process may use.
 */
qx_status qx_run_tasks(int threads, int count, size_t scratch_floats,
                       void (*task)(void *context, int index, float *scratch), void *context);
