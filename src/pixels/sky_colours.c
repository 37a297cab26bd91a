#include "pixels/sky_colours.h"

#include <stdlib.h>

#include "pixels/samples.h"
#include "support/colour_ramp.h"

enum {
    MOST_SAMPLES = 1 << 17
};

typedef struct scaling {
    sky_scale scale;
    double low, high;
    float *sorted; /* an even sample of the values that the scale can show */
    size_t count;
} scaling;

static int compare_floats(const void *a, const void *b) {
    return (*(const float *)a > *(const float *)b) - (*(const float *)a < *(const float *)b);
}

static bool is_shown(const float pixel[2], const sky_options *options) {
    const bool has_range = options->range[0] < options->range[1];
    return pixel[1] > 0 && (options->scale != SCALE_LOG || pixel[0] > 0) &&
           (!has_range || (pixel[0] >= options->range[0] && pixel[0] <= options->range[1]));
}

/* Counts first, so that a small patch of sky is sampled as finely as a whole one. */
static void sample_values(const float *pixels, size_t count, const sky_options *options,
                          scaling *found) {
    size_t shown = 0;
    for (size_t i = 0; i < count; i++)
        shown += is_shown(pixels + 2 * i, options);
    const size_t step = (shown / MOST_SAMPLES + 1) | 1;
    for (size_t i = 0, seen = 0; i < count; i++)
        if (is_shown(pixels + 2 * i, options) && seen++ % step == 0)
            found->sorted[found->count++] = pixels[2 * i];
    qsort(found->sorted, found->count, sizeof *found->sorted, compare_floats);

    found->low = options->range[0];
    found->high = options->range[1];
    if (found->low == found->high && found->count > 0) {
        size_t tail = options->scale == SCALE_HISTOGRAM ? 0 : found->count / 200;
        if (found->sorted[tail] ==
            found->sorted[found->count - 1 - tail]) /* a few marks on a plain sky */
            tail = 0;
        found->low = found->sorted[tail];
        found->high = found->sorted[found->count - 1 - tail];
    }
}

static double share_below(const scaling *by, float value) {
    size_t low = 0, high = by->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (by->sorted[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return value >= by->high ? 1 : (double)low / fmax((double)by->count - 1, 1);
}

static double scaled(const scaling *by, float value) {
    if (by->low == by->high)
        return value > by->high ? 1 : value < by->low ? 0 : 0.5;
    if (by->scale == SCALE_HISTOGRAM)
        return share_below(by, value);
    if (by->scale == SCALE_LOG)
        return value > 0 ? log(value / by->low) / log(by->high / by->low) : 0;
    return (value - by->low) / (by->high - by->low);
}

bool colour_sky(frame *pic, const sky_options *options, notice_sink notices, app_error *error) {
    if (options->scale == SCALE_LOG && options->range[0] < options->range[1] &&
        options->range[0] <= 0)
        return fail(error, ERROR_USAGE, "--scale log needs a --range above zero");
    qx_image shape = pic->planes[0];
    shape.channels = 4;
    shape.type = QX_SAMPLE_U8;
    scaling by = {.scale = options->scale, .sorted = malloc((MOST_SAMPLES + 1) * sizeof(float))};
    frame coloured;
    if (!(by.sorted || fail(error, ERROR_MEMORY, "out of memory")) ||
        !frame_allocate(&coloured, shape, error)) {
        free(by.sorted);
        return false;
    }
    const float *values = pic->planes[0].pixels;
    const size_t count = (size_t)shape.width * (size_t)shape.height;
    sample_values(values, count, options, &by);
    uint8_t *colours = coloured.planes[0].pixels;
    for (size_t i = 0; i < count; i++) {
        ramp_colour(scaled(&by, values[2 * i]), colours + 4 * i);
        colours[4 * i + 3] = values[2 * i + 1] > 0 ? 255 : 0;
    }
    notify(notices, "the colours run from %.4g (violet) to %.4g (yellow); see --scale and --range",
           by.low, by.high);
    free(by.sorted);
    frame_replace(pic, &coloured);
    return true;
}
