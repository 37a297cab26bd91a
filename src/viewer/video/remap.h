/* Draws a frame of any layout as an equirect, for a video that the renderer cannot read as it is.
 */
#pragma once

#include "gpu/target.h"
#include "projection/layout.h"

typedef struct remap {
    gpu_target target;
    GLuint program, positions, weights;
} remap;

/* Destroy it even after a failure. */
bool remap_create(remap *map, const qx_geometry *from, const qx_geometry *to, app_error *error);

/* The target's texels are premultiplied by how much of each the picture covers. */
void remap_draw(const remap *map, GLuint picture);

/* A zeroed one may be destroyed. */
void remap_destroy(remap *map);
