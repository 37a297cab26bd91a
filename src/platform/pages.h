/* Memory for whole pictures. */
#pragma once

#include <stddef.h>

/* Zeroed memory straight from the system, on huge pages where it has them: a large picture then
 * costs a few dozen page faults and not tens of thousands. Returns null on failure. */
void *qx_pages_allocate(size_t size);

/* Says that the first `unused` bytes of a block of `size` will not be read again. The system may
 * take their memory back, and they may then hold anything. */
void qx_pages_release(void *pages, size_t size, size_t unused);

/* `size` is the one that was allocated. Null is ignored. */
void qx_pages_free(void *pages, size_t size);
