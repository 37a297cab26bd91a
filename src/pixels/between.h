/* Reading between pixels. */
#pragma once

#include "pixels/samples.h"

/* Bilinear, for each channel as it is stored. The position is in pixels, and is held inside the
 * outermost centres. */
static inline void qx_read_between(const qx_image *image, float x, float y, float *values) {
    const float last_x = (float)(image->width - 1), last_y = (float)(image->height - 1);
    x = x > 0.5f ? (x - 0.5f < last_x ? x - 0.5f : last_x) : 0;
    y = y > 0.5f ? (y - 0.5f < last_y ? y - 0.5f : last_y) : 0;
    const int left = (int)x, top = (int)y, right = x < last_x ? image->channels : 0;
    const uint8_t *rows[2] = {qx_pixel_at(image, left, top),
                              qx_pixel_at(image, left, top + (y < last_y))};
    for (int c = 0; c < image->channels; c++) {
        float along[2];
        for (int i = 0; i < 2; i++) {
            const float first = qx_read_sample(rows[i], c, image->type);
            along[i] = first + (x - (float)left) *
                                   (qx_read_sample(rows[i], right + c, image->type) - first);
        }
        values[c] = along[0] + (y - (float)top) * (along[1] - along[0]);
    }
}
