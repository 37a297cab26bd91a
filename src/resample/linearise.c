#include "resample/linearise.h"

#include <stdlib.h>

#include "pixels/parallel.h"
#include "pixels/samples.h"
#include "platform/pages.h"
#include "resample/source.h"
#include "resample/stream.h"

static size_t bytes_above(const qx_image *image, int row) {
    return (size_t)image->stride * (size_t)row;
}

qx_linear_copy *qx_linear_copy_of(const qx_image *image, qx_supply supply, int threads) {
    qx_linear_copy *copy = malloc(sizeof *copy);
    if (!copy)
        return NULL;
    qx_image to = *image;
    to.type = image->type == QX_SAMPLE_U8 ? QX_SAMPLE_U16 : QX_SAMPLE_F32;
    to.stride = qx_spread_stride(&to);
    to.pixels = qx_pages_allocate(bytes_above(&to, to.height));
    const int white = (int)qx_white(image->type);
    *copy = (qx_linear_copy){*image, to, supply, threads,
                             .table = calloc((size_t)white + 1, sizeof(float))};
    if (!to.pixels || !copy->table) {
        qx_linear_copy_free(copy);
        return NULL;
    }
    for (int value = 0; value <= white; value++)
        qx_write_sample(copy->table, value, to.type,
                        qx_srgb_to_linear((float)value / (float)white) * qx_white(to.type));
    return copy;
}

static void convert_row(void *context, int index, float *scratch) {
    (void)scratch;
    const qx_linear_copy *copy = context;
    const qx_image from = copy->from, to = copy->to;
    const uint8_t *in = qx_pixel_at(&from, 0, copy->done + index);
    void *out = qx_pixel_at(&to, 0, copy->done + index);
    const ptrdiff_t samples = (ptrdiff_t)from.width * from.channels;
    if (from.type == QX_SAMPLE_U8) {
        const uint16_t *table = copy->table;
#pragma GCC unroll 8
        for (ptrdiff_t i = 0; i < samples; i++)
            ((uint16_t *)out)[i] = table[in[i]];
    } else {
        const float *table = copy->table;
        for (ptrdiff_t i = 0; i < samples; i++)
            ((float *)out)[i] = table[(int)qx_read_sample(in, i, QX_SAMPLE_U16)];
    }
    const float scale = qx_white(to.type) / qx_white(from.type);
    for (ptrdiff_t i = from.channels - 1; qx_has_alpha(from.channels) && i < samples;
         i += from.channels)
        qx_write_sample(out, i, to.type, qx_read_sample(in, i, from.type) * scale);
}

static bool await_rows(void *context, double share) {
    qx_linear_copy *copy = context;
    const int end = (int)(share * copy->to.height + 0.5);
    if (end <= copy->done)
        return true;
    if (!qx_await(&copy->upstream, share))
        return false;
    qx_run_tasks(copy->threads, end - copy->done, 0, convert_row, copy);
    copy->done = end;
    if (copy->upstream.release)
        copy->upstream.release(copy->upstream.context, end);
    return true;
}

static void release_rows(void *context, int end) {
    qx_linear_copy *copy = context;
    qx_pages_release(copy->to.pixels, bytes_above(&copy->to, copy->to.height),
                     bytes_above(&copy->to, end));
}

qx_supply qx_linear_supply(qx_linear_copy *copy) {
    return (qx_supply){await_rows, release_rows, copy};
}

void qx_linear_copy_free(qx_linear_copy *copy) {
    if (copy) {
        qx_pages_free(copy->to.pixels, bytes_above(&copy->to, copy->to.height));
        free(copy->table);
    }
    free(copy);
}
