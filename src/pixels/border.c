#include "pixels/border.h"

#include "pixels/samples.h"
#include "projection/layout.h"

qx_image inside_border(const qx_image *bordered, int border) {
    qx_image inner = *bordered;
    inner.pixels = qx_pixel_at(bordered, border, border);
    inner.stride = qx_stride(bordered);
    inner.width -= 2 * border;
    inner.height -= 2 * border;
    return inner;
}

void fill_border(const qx_image *bordered, int border) {
    const qx_image inner = inside_border(bordered, border);
    const qx_geometry square = {
        .layout = inner.layout, .width = inner.width, .height = inner.height};
    for (int y = -border; y < inner.height + border; y++) {
        for (int x = -border; x < inner.width + border; x++) {
            if (x == 0 && y >= 0 && y < inner.height) {
                x = inner.width - 1;
                continue;
            }
            int from_x = x, from_y = y;
            qx_layout_info(square.layout)->fold(&square, &from_x, &from_y);
            memcpy(qx_pixel_at(&inner, x, y), qx_pixel_at(&inner, from_x, from_y),
                   (size_t)qx_pixel_size(&inner));
        }
    }
}
