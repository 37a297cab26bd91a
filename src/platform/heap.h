/* The C library's heap. */
#pragma once

/* For a process that lives long, and keeps starting threads. Each would get a heap of its own, and
 * every such heap would grow to hold a video's buffers, and stay so. Call it before the first. */
void heap_share_between_threads(void);
