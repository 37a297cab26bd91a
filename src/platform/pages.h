/* Memory for whole pictures. */
#pragma once

#include <stddef.h>

/* Zeroed memory straight from the system, on huge pages where it has them: a large picture then
 * costs a few dozen page faults and not tens of thousands. Returns null on failure. */
void *qx_pages_allocate(size_t size);

/* `size` is the one that was allocated. Null is ignored. */
void qx_pages_free(void *pages, size_t size);
