#include "recognise/sketch.h"

#include <stdlib.h>

#include "pixels/between.h"

static float grey_at(const qx_image *image, const uint8_t *row, ptrdiff_t x) {
    const ptrdiff_t at = x * image->channels;
    float value = qx_read_sample(row, at, image->type);
    if (image->channels >= 3)
        value = 0.3f * value + 0.55f * qx_read_sample(row, at + 1, image->type) +
                0.15f * qx_read_sample(row, at + 2, image->type);
    if (qx_has_alpha(image->channels))
        value *= qx_read_sample(row, at + image->channels - 1, image->type) / qx_white(image->type);
    return value;
}

/* The pixel that sample number `index` of `count` falls on, along one axis. */
static int pixel_of(int index, int count, double start, double length, int size) {
    const int pixel = (int)((start + length * (index + 0.5) / count) * size);
    return pixel < size ? pixel : size - 1;
}

/* A curve like a photo's, about the geometric mean, so that a sun does not decide everything. */
static void compress(const sketch *small) {
    const int count = small->width * small->height;
    double sum = 0, lit = 0;
    for (int i = 0; i < count; i += 7) {
        sum += small->values[i] > 0 ? logf(small->values[i]) : 0;
        lit += small->values[i] > 0;
    }
    const float knee = (float)fmin(3 * exp(sum / fmax(lit, 1)), 1e30) + 1e-30f;
    for (int i = 0; i < count; i++)
        small->values[i] =
            small->values[i] > 0 ? sqrtf(small->values[i] / (small->values[i] + knee)) : 0;
}

static int clamp_count(double count, int most) {
    return (int)fmax(fmin(count, most), 1);
}

bool sketch_make(const frame *pic, region part, sketch_options options, sketch *out) {
    const qx_image *image = pic->planes;
    const double columns = part.width * image->width, rows = part.height * image->height;
    *out = (sketch){.width = clamp_count(round(columns), options.width),
                    .height = clamp_count(round(rows), options.height)};
    const int across = clamp_count(ceil(columns / out->width - 1e-6), options.most_samples);
    const int down = clamp_count(ceil(rows / out->height - 1e-6), options.most_samples);
    int *xs = calloc((size_t)out->width * (size_t)across, sizeof *xs);
    if (!xs ||
        !(out->values = calloc((size_t)out->width * (size_t)out->height, sizeof *out->values))) {
        free(xs);
        return false;
    }
    for (int i = 0; i < out->width * across; i++)
        xs[i] = pixel_of(i, out->width * across, part.x, part.width, image->width);

    const bool is_limited = pic->sampling.planes && pic->colour.range != RANGE_FULL;
    const float white =
        pic->sampling.planes ? (float)(1 << pic->sampling.bits) : qx_white(image->type);
    const float black = is_limited ? white / 16 : 0, scale = 1 / (white * (float)(across * down));
    for (int y = 0; y < out->height * down; y++) {
        const uint8_t *row = qx_pixel_at(
            image, 0, pixel_of(y, out->height * down, part.y, part.height, image->height));
        float *sums = out->values + (ptrdiff_t)(y / down) * out->width;
        for (int x = 0, i = 0; x < out->width; x++)
            for (int end = i + across; i < end; i++)
                sums[x] += (fminf(fmaxf(grey_at(image, row, xs[i]), 0), 1e18f) - black) * scale;
    }
    free(xs);
    if (image->type == QX_SAMPLE_F32 && !options.linear)
        compress(out);
    return true;
}

void sketch_free(sketch *small) {
    free(small->values);
    *small = (sketch){0};
}

float sketch_between(const sketch *small, float x, float y) {
    const qx_image image = {.pixels = small->values,
                            .width = small->width,
                            .height = small->height,
                            .channels = 1,
                            .type = QX_SAMPLE_F32};
    float value;
    qx_read_between(&image, x, y, &value);
    return value;
}

double sketch_contrast(const sketch *small) {
    const int count = small->width * small->height;
    double sum = 0, squares = 0;
    for (int i = 0; i < count; i++) {
        sum += small->values[i];
        squares += (double)small->values[i] * small->values[i];
    }
    return sqrt(fmax(squares / count - sum * sum / count / count, 0));
}
