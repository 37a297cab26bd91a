/* A texture's mip levels. Each is half the size of the one before, rounded down, as GPUs have them.
 * They are means in linear light, and a whole sphere's keep its energy. */
#pragma once

#include "pixels/frame.h"

/* Each level is a whole picture: a cube's has its six faces stacked. */
typedef struct mip_chain {
    frame levels[MAX_TEXTURE_LEVELS];
    int count;
} mip_chain;

/* Level 0 is a view of `top`, which is 8-bit or float. Without `on_sphere` the picture is taken as
 * flat. With it, and a `fit`, each level is fitted to that reader as `top` was. Free the chain even
 * after a failure. */
bool mips_build(const frame *top, bool on_sphere, qx_filter fit, int threads, mip_chain *chain,
                app_error *error);

/* A zeroed chain may be freed. */
void mips_free(mip_chain *chain);
