/* Work on a picture's rows, shared among threads. */
#pragma once

/* Calls `work` on bands of rows [top, bottom) that together cover `height`. 0 threads means the
 * CPUs that the process may use. */
void for_each_band(int height, int threads, void (*work)(void *context, int top, int bottom),
                   void *context);
