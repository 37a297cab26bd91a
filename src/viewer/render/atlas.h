/* A still on the GPU. Each mip level is cut into square pages, the layers of one array texture, and
 * each page has an apron of the texels that lie beyond it on the sphere. So one scheme serves
 * pictures of any size, and hides the pages' edges, the cuts, the meridian and the poles alike. */
#pragma once

#include "viewer/render/surface.h"

typedef struct atlas {
    surface surface;
    int channels;
    /* While the pages go up: */
    scene source;
    int skipped; /* fine levels that the GPU had no room for */
    int next_page, page_count;
    void *staging;
} atlas;

/* The GPU's limit on a texture's side, or `wanted` if that is lower and not 0. */
int atlas_texture_limit(int wanted);

/* Takes over `source`, even on failure, when there is nothing to destroy. If the GPU cannot hold
 * the full size, it takes the largest level that fits, and sends a notice. */
bool atlas_create(atlas *a, scene *source, int texture_limit, notice_sink notices,
                  app_error *error);

static inline bool atlas_is_complete(const atlas *a) {
    return a->next_page == a->page_count;
}

/* Uploads pages until it has sent about so many texels, so that a window can go on drawing between
 * calls. INT64_MAX completes the atlas. */
bool atlas_upload(atlas *a, int64_t texels, app_error *error);

/* One texel of a complete atlas's finest level, as premultiplied RGBA. */
void atlas_read_texel(const atlas *a, int x, int y, float value[4]);

/* A zeroed atlas may be destroyed. */
void atlas_destroy(atlas *a);
