/* The texture that a video's frames are drawn into. */
#pragma once

#include "gpu/target.h"
#include "viewer/render/surface.h"

typedef struct canvas {
    gpu_target target;
    surface surface;
} canvas;

/* A video above the texture limit gets a smaller texture, with a notice. Destroy the target. */
bool canvas_create(canvas *sheet, const placement *place, int texture_limit, notice_sink notices,
                   app_error *error);

/* Call this after drawing into the target. */
void canvas_finish(const canvas *sheet);

/* Copies a video's surface into a new 8-bit RGB frame, and says where that lies. On failure there
 * is nothing to free. */
bool canvas_read(const surface *from, frame *out, placement *place, app_error *error);
