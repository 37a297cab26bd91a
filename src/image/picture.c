#include "image/picture.h"

#include "platform/pages.h"
#include "resample/pixels.h"

static bool allocate(picture *pic, int width, int height, size_t size, app_error *error) {
    if (width < 1 || height < 1 || width > QX_MAX_SIDE || height > QX_MAX_SIDE)
        return fail(error, ERROR_LIMIT, "%d x %d is outside the limit of 1 to %d pixels a side",
                    width, height, QX_MAX_SIDE);
    pic->memory = qx_pages_allocate(size);
    if (!pic->memory)
        return fail(error, ERROR_MEMORY,
                    "out of memory for a picture of %d x %d (%zu MB); free some, or use a smaller "
                    "size",
                    width, height, size / 1000000);
    pic->memory_size = size;
    return true;
}

bool picture_allocate(picture *pic, qx_image shape, app_error *error) {
    *pic = (picture){0};
    shape.stride = shape.width * qx_pixel_size(&shape);
    if (!allocate(pic, shape.width, shape.height, (size_t)shape.stride * (size_t)shape.height,
                  error))
        return false;
    shape.pixels = pic->memory;
    pic->planes[0] = shape;
    pic->plane_count = 1;
    return true;
}

bool picture_allocate_planes(picture *pic, int width, int height, qx_layout layout,
                             app_error *error) {
    *pic = (picture){0};
    /* Rows a power of two apart would share a few cache sets, so each plane's are an odd number of
     * cache lines apart, or twice that. */
    const size_t stride = (((size_t)width + 127) / 128 | 1) * 128,
                 rows = ((size_t)height + 15) / 16 * 16;
    const size_t luma = stride * rows;
    if (!allocate(pic, width, height, luma + luma / 2, error))
        return false;
    const size_t starts[3] = {0, luma, luma + luma / 4};
    for (int i = 0; i < 3; i++) {
        const int step = i == 0 ? 1 : 2;
        pic->planes[i] = (qx_image){.pixels = (uint8_t *)pic->memory + starts[i],
                                    .stride = (ptrdiff_t)stride / step,
                                    .width = width / step,
                                    .height = height / step,
                                    .channels = 1,
                                    .type = QX_SAMPLE_U8,
                                    .layout = layout};
    }
    pic->plane_count = 3;
    return true;
}

void picture_free(picture *pic) {
    qx_pages_free(pic->memory, pic->memory_size);
    *pic = (picture){0};
}
