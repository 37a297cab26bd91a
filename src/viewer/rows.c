#include "viewer/rows.h"

#include <stdatomic.h>

#include "platform/threads.h"

enum {
    BAND_ROWS = 64
};

typedef struct bands {
    atomic_int next;
    int height;
    void (*work)(void *context, int top, int bottom);
    void *context;
} bands;

static void claim_bands(void *context) {
    bands *all = context;
    for (int top; (top = atomic_fetch_add(&all->next, BAND_ROWS)) < all->height;)
        all->work(all->context, top, top + BAND_ROWS < all->height ? top + BAND_ROWS : all->height);
}

void for_each_band(int height, int threads, void (*work)(void *context, int top, int bottom),
                   void *context) {
    bands all = {.height = height, .work = work, .context = context};
    const int useful = (height + BAND_ROWS - 1) / BAND_ROWS;
    const int allowed = useful == 1 ? 1 : threads > 0 ? threads : qx_cpu_count();
    qx_run_workers(allowed < useful ? allowed : useful, claim_bands, &all);
}
