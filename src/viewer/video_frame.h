/* The texture that a video's frames are drawn into. */
#pragma once

#include "gpu/target.h"
#include "viewer/surface.h"

typedef struct video_frame {
    gpu_target target;
    surface surface;
} video_frame;

/* Makes the frame fit a video of this size, whose layout `open` gives or its shape does. A video
 * above the texture limit is scaled down, with a notice. */
bool video_frame_resize(video_frame *frame, int width, int height, const open_options *open,
                        int texture_limit, app_error *error);

/* Call this after drawing into the target. */
void video_frame_finish(const video_frame *frame);

/* Copies a video's surface into a new 8-bit RGB picture. On failure there is nothing to free. */
bool video_frame_read(const surface *from, picture *out, app_error *error);
