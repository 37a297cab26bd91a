/* The one parallel-for. In all of these, 0 threads means the CPUs that the process may use, the
 * caller's thread is among the workers, and fewer run if threads cannot be made. */
#pragma once

#include <stddef.h>

#include "quincunx.h"

/* Calls `task` once for each index below `count`, starting them in order. Each thread has its own
 * `scratch` of that many floats, aligned to 64 bytes, zeroed at first and kept between its tasks.
 * It can fail only for want of that memory. */
qx_status qx_run_tasks(int threads, int count, size_t scratch_floats,
                       void (*task)(void *context, int index, float *scratch), void *context);

/* Calls `work` on bands of rows [top, bottom) that together cover `height`, starting from the top.
 * The bands do not depend on the number of threads. */
void qx_run_bands(int threads, int height, int band_height,
                  void (*work)(void *context, int top, int bottom), void *context);
