/* For systems that offer nothing better than the C library. */
#include "platform/pages.h"

#include <stdlib.h>

void *qx_pages_allocate(size_t size) {
    return calloc(size ? size : 1, 1);
}

void qx_pages_release(void *pages, size_t size, size_t unused) {
    (void)pages, (void)size, (void)unused;
}

void qx_pages_free(void *pages, size_t size) {
    (void)size;
    free(pages);
}
