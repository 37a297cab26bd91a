#include "pixels/frame.h"

#include <assert.h>

#include "pixels/samples.h"
#include "platform/pages.h"

static bool allocate(frame *pic, int width, int height, size_t size, app_error *error) {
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

bool frame_allocate(frame *pic, qx_image shape, app_error *error) {
    *pic = (frame){0};
    assert(shape.channels >= 1 && shape.channels <= 4);
    shape.stride = shape.width * qx_pixel_size(&shape);
    if (!allocate(pic, shape.width, shape.height, (size_t)shape.stride * (size_t)shape.height,
                  error))
        return false;
    shape.pixels = pic->memory;
    pic->planes[0] = shape;
    pic->plane_count = 1;
    return true;
}

static int divide_up(int length, int step) {
    return (length + step - 1) / step;
}

bool frame_allocate_planes(frame *pic, int width, int height, plane_sampling sampling,
                           app_error *error) {
    assert((sampling.planes == 1 || sampling.planes == 3) && sampling.step_x > 0 &&
           sampling.step_y > 0);
    /* Rows a power of two apart would share a few cache sets, so padded ones are an odd number of
     * cache lines apart, or twice that. */
    const int columns = sampling.padded ? (divide_up(width, 128) | 1) * 128 : width;
    const int rows = sampling.padded ? divide_up(height, 16) * 16 : height;
    const qx_sample_type type = sampling.bits > 8 ? QX_SAMPLE_U16 : QX_SAMPLE_U8;
    frame made = {.plane_count = sampling.planes, .sampling = sampling};
    size_t starts[4] = {0};
    for (int i = 0; i < made.plane_count; i++) {
        const int step_x = i ? sampling.step_x : 1, step_y = i ? sampling.step_y : 1;
        made.planes[i] =
            (qx_image){.stride = (ptrdiff_t)divide_up(columns, step_x) * qx_sample_size(type),
                       .width = divide_up(width, step_x),
                       .height = divide_up(height, step_y),
                       .channels = 1,
                       .type = type};
        starts[i + 1] = starts[i] + (size_t)made.planes[i].stride * (size_t)divide_up(rows, step_y);
    }
    if (pic->memory && !pic->release && pic->memory_size == starts[made.plane_count]) {
        made.memory = pic->memory;
        made.memory_size = pic->memory_size;
    } else {
        frame_free(pic);
        if (!allocate(&made, width, height, starts[made.plane_count], error))
            return false;
    }
    for (int i = 0; i < made.plane_count; i++)
        made.planes[i].pixels = (uint8_t *)made.memory + starts[i];
    *pic = made;
    return true;
}

bool frame_allocate_like(frame *pic, const frame *model, int width, int height, app_error *error) {
    qx_image shape = model->planes[0];
    shape.width = width;
    shape.height = height;
    if (!model->sampling.planes)
        frame_free(pic);
    if (!(model->sampling.planes ? frame_allocate_planes(pic, width, height, model->sampling, error)
                                 : frame_allocate(pic, shape, error)))
        return false;
    frame_set_layout(pic, shape.layout);
    pic->colour = model->colour;
    pic->time = model->time;
    pic->duration = model->duration;
    return true;
}

void frame_replace(frame *pic, frame *pixels) {
    pixels->colour = pic->colour;
    pixels->time = pic->time;
    pixels->duration = pic->duration;
    frame_free(pic);
    *pic = *pixels;
    *pixels = (frame){0};
}

void frame_crop(frame *pic, int x, int y, int width, int height) {
    assert(x >= 0 && y >= 0 && x + width <= pic->planes[0].width &&
           y + height <= pic->planes[0].height);
    for (int i = 0; i < pic->plane_count; i++) {
        qx_image *plane = &pic->planes[i];
        const int step_x = i ? pic->sampling.step_x : 1, step_y = i ? pic->sampling.step_y : 1;
        assert(x % step_x == 0 && y % step_y == 0);
        plane->stride = qx_stride(plane);
        plane->pixels = qx_pixel_at(plane, x / step_x, y / step_y);
        plane->width = divide_up(width, step_x);
        plane->height = divide_up(height, step_y);
    }
}

frame frame_rows(const frame *pic, int top, int count) {
    frame view = *pic;
    view.memory = NULL;
    view.release = NULL;
    frame_crop(&view, 0, top, pic->planes[0].width, count);
    return view;
}

void frame_set_layout(frame *pic, qx_layout layout) {
    for (int i = 0; i < pic->plane_count; i++)
        pic->planes[i].layout = layout;
}

void frame_free(frame *pic) {
    if (pic->release)
        pic->release(pic->memory);
    else
        qx_pages_free(pic->memory, pic->memory_size);
    *pic = (frame){0};
}
