#include "pixels/rearrange.h"

#include <assert.h>
#include <float.h>

#include "pixels/samples.h"

enum {
    TILE = 32 /* a turn reads columns, which a tile keeps in the cache */
};

/* Whether the upright picture starts at the stored one's right, and at its bottom. */
static const bool starts_right[9] = {[2] = true, [3] = true, [7] = true, [8] = true};
static const bool starts_bottom[9] = {[3] = true, [4] = true, [6] = true, [7] = true};

static void copy_run(const qx_image *from, const uint8_t *source, ptrdiff_t step,
                     const qx_image *to, uint8_t *target, int count) {
    const ptrdiff_t size = qx_pixel_size(to);
    const int colours = qx_colour_count(to->channels);
    for (ptrdiff_t x = 0; x < count; x++, target += size) {
        const uint8_t *pixel = source + x * step;
        if (from->channels == to->channels) {
            memcpy(target, pixel, (size_t)size);
            continue;
        }
        for (int i = 0; i < colours; i++)
            qx_write_sample(target, i, to->type,
                            qx_read_sample(pixel, from->channels < 3 ? 0 : i, to->type));
        if (qx_has_alpha(to->channels))
            qx_write_sample(target, colours, to->type,
                            qx_has_alpha(from->channels)
                                ? qx_read_sample(pixel, from->channels - 1, to->type)
                                : qx_white(to->type));
    }
}

void copy_upright(const qx_image *from, int orientation, const qx_image *to) {
    assert(orientation >= 1 && orientation <= 8 && from->type == to->type);
    const uint8_t *start = qx_pixel_at(from, starts_right[orientation] ? from->width - 1 : 0,
                                       starts_bottom[orientation] ? from->height - 1 : 0);
    const ptrdiff_t across = starts_right[orientation] ? -qx_pixel_size(from) : qx_pixel_size(from);
    const ptrdiff_t down = starts_bottom[orientation] ? -qx_stride(from) : qx_stride(from);
    const ptrdiff_t step_x = orientation_turns(orientation) ? down : across;
    const ptrdiff_t step_y = orientation_turns(orientation) ? across : down;
    for (int top = 0; top < to->height; top += TILE)
        for (int x = 0; x < to->width; x += TILE)
            for (int y = top; y < top + TILE && y < to->height; y++)
                copy_run(from, start + x * step_x + y * step_y, step_x, to, qx_pixel_at(to, x, y),
                         to->width - x < TILE ? to->width - x : TILE);
}

plane_sampling upright_sampling(plane_sampling stored, int orientation) {
    const float across = starts_right[orientation] ? -stored.shift_x : stored.shift_x;
    const float down = starts_bottom[orientation] ? -stored.shift_y : stored.shift_y;
    const bool turns = orientation_turns(orientation);
    assert(!turns || stored.step_x == stored.step_y);
    stored.shift_x = turns ? down : across;
    stored.shift_y = turns ? across : down;
    return stored;
}

bool frame_turn_upright(frame *pic, int orientation, app_error *error) {
    if (orientation == 1)
        return true;
    qx_image shape = pic->planes[0];
    if (orientation_turns(orientation)) {
        shape.width = pic->planes[0].height;
        shape.height = pic->planes[0].width;
    }
    frame upright = {0};
    if (!(pic->sampling.planes
              ? frame_allocate_planes(&upright, shape.width, shape.height,
                                      upright_sampling(pic->sampling, orientation), error)
              : frame_allocate(&upright, shape, error)))
        return false;
    for (int i = 0; i < pic->plane_count; i++)
        copy_upright(&pic->planes[i], orientation, &upright.planes[i]);
    frame_replace(pic, &upright);
    return true;
}

static uint64_t replace_non_finite(float *samples, size_t count) {
    uint64_t faults = 0;
    for (size_t i = 0; i < count; i++)
        faults += !(fabsf(samples[i]) <= FLT_MAX);
    if (faults == 0)
        return 0;
    float brightest = 1;
    for (size_t i = 0; i < count; i++)
        if (samples[i] > brightest && samples[i] <= FLT_MAX)
            brightest = samples[i];
    for (size_t i = 0; i < count; i++)
        if (!isfinite(samples[i]))
            samples[i] = samples[i] > 0 ? brightest : 0;
    return faults;
}

uint64_t make_finite(const qx_image *image) {
    float *samples = image->pixels;
    const size_t channels = (size_t)image->channels;
    const size_t count = (size_t)image->width * (size_t)image->height * channels;
    const uint64_t faults = replace_non_finite(samples, count);
    if (qx_has_alpha(image->channels))
        for (size_t i = channels - 1; i < count; i += channels)
            samples[i] = samples[i] > 1 ? 1 : samples[i] > 0 ? samples[i] : 0;
    return faults;
}
