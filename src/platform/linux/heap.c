#include "platform/heap.h"

#include <malloc.h>

void heap_share_between_threads(void) {
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1);
#endif
}
