#include "pixels/pyramid.h"

#include "pixels/parallel.h"
#include "pixels/samples.h"

enum {
    RUN = 512 /* pixels of the smaller level that are made at a time */
};

typedef struct halving {
    const qx_image *from, *to;
} halving;

/* The weights of pixels 2 i - 1, 2 i and 2 i + 1 in pixel i of the halved row: their shares of its
 * area. An odd row's halved pixels are a little under two wide, and so slide back over three. */
static void area_weights(int i, int from_size, float weights[3]) {
    const int to_size = (from_size + 1) / 2;
    const float share = 1 / (float)from_size;
    const bool odd = from_size % 2;
    weights[0] = odd ? (float)i * share : 0;
    weights[1] = odd ? (float)to_size * share : 0.5f;
    weights[2] = odd ? (float)(to_size - 1 - i) * share : 0.5f;
}

/* Inlined for each sample type, so that the loops have no branches. */
static inline __attribute__((always_inline)) void halve_run(halving job, int x, int y, int count,
                                                            qx_sample_type type) {
    const ptrdiff_t channels = job.from->channels;
    const int first = x > 0 ? 2 * x - 1 : 0;
    const int end = 2 * (x + count) < job.from->width ? 2 * (x + count) : job.from->width;
    float sums[(2 * RUN + 1) * 4] = {0}, weights[3];
    float *within = sums + (x > 0 ? 0 : channels);

    area_weights(y, job.from->height, weights);
    for (int tap = 0; tap < 3; tap++) {
        if (weights[tap] == 0)
            continue;
        const uint8_t *row = qx_pixel_at(job.from, first, 2 * y - 1 + tap);
        for (ptrdiff_t i = 0; i < (end - first) * channels; i++)
            within[i] += weights[tap] * qx_read_sample(row, i, type);
    }

    uint8_t *out = qx_pixel_at(job.to, x, y);
    const int width = job.from->width;
    for (int i = 0; i < count; i++) {
        if (i == 0 || width % 2)
            area_weights(x + i, width, weights);
        const float *taps = sums + 2 * channels * i;
        for (ptrdiff_t c = 0; c < channels; c++)
            qx_write_sample(out, i * channels + c, type,
                            weights[0] * taps[c] + weights[1] * taps[channels + c] +
                                weights[2] * taps[2 * channels + c]);
    }
}

static void halve_band(void *context, int top, int bottom) {
    const halving job = *(const halving *)context;
    for (int y = top; y < bottom; y++) {
        for (int x = 0; x < job.to->width; x += RUN) {
            const int count = job.to->width - x < RUN ? job.to->width - x : RUN;
            if (job.to->type == QX_SAMPLE_U8)
                halve_run(job, x, y, count, QX_SAMPLE_U8);
            else if (job.to->type == QX_SAMPLE_U16)
                halve_run(job, x, y, count, QX_SAMPLE_U16);
            else
                halve_run(job, x, y, count, QX_SAMPLE_F32);
        }
    }
}

bool pyramid_build(pyramid *pyr, frame *full, int threads, app_error *error) {
    *pyr = (pyramid){.levels = {*full}, .count = 1};
    *full = (frame){0};
    qx_image shape = pyr->levels[0].planes[0];
    do {
        shape.width = (shape.width + 1) / 2;
        shape.height = (shape.height + 1) / 2;
        frame *level = &pyr->levels[pyr->count];
        if (!frame_allocate(level, shape, error)) {
            pyramid_free(pyr);
            return false;
        }
        level->colour = pyr->levels[0].colour;
        halving job = {pyr->levels[pyr->count++ - 1].planes, level->planes};
        qx_run_bands(threads, shape.height, 64, halve_band, &job);
    } while (shape.width > 2 || shape.height > 2);
    return true;
}

void pyramid_free(pyramid *pyr) {
    for (int i = 0; i < pyr->count; i++)
        frame_free(&pyr->levels[i]);
    pyr->count = 0;
}
