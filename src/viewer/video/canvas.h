/* The texture that a video's frames are drawn into. */
#pragma once

#include "gpu/target.h"
#include "viewer/render/surface.h"
#include "viewer/video/remap.h"

typedef struct canvas {
    gpu_target target; /* the frame, in its own layout */
    remap remapped;    /* zeroed if that is drawn directly */
    surface surface;
} canvas;

/* A video above the texture limit gets a smaller texture, with a notice. Destroy it even after a
 * failure. */
bool canvas_create(canvas *sheet, const placement *place, int texture_limit, notice_sink notices,
                   app_error *error);

void canvas_destroy(canvas *sheet);

/* Call this after drawing into the target. */
void canvas_finish(const canvas *sheet);

/* Copies a video's surface into a new 8-bit frame, and says where that lies. On failure there
 * is nothing to free. */
bool canvas_read(const surface *from, frame *out, placement *place, app_error *error);
