#include "platform/pages.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20
};

/* Small blocks stay with the C library, and so does everything under AddressSanitizer, which
 * guards only the C library's blocks. */
static bool is_mapped(size_t size) {
#ifdef __SANITIZE_ADDRESS__
    (void)size;
    return false;
#else
    return size >= HUGE_PAGE;
#endif
}

void *qx_pages_allocate(size_t size) {
    if (!is_mapped(size))
        return calloc(size ? size : 1, 1);
    void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED) /* NOLINT(performance-no-int-to-ptr): the system's constant */
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(pages, size, MADV_HUGEPAGE);
#endif
    return pages;
}

/* Only whole huge pages go, so that none has to be split. */
void qx_pages_release(void *pages, size_t size, size_t unused) {
    const size_t over = ((uintptr_t)pages + unused) % HUGE_PAGE;
    if (is_mapped(size) && unused > over)
        madvise(pages, unused - over, MADV_DONTNEED);
}

void qx_pages_free(void *pages, size_t size) {
    if (pages && is_mapped(size))
        munmap(pages, size);
    else
        free(pages);
}
