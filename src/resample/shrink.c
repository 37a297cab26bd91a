/* Step 1 of plan.h: shrinking a picture within its own layout, one axis after the other. */
#include <stdlib.h>

#include "pixels/parallel.h"
#include "resample/sheet.h"

enum {
    BAND = 32,          /* rows of the result in one task */
    BLOCK_SOURCE = 640, /* source columns that one task aims to read */
    WIDEST_POLAR_BLUR = 32
};

/* The weights along one axis of a face. They are the same on every face. */
typedef struct axis_filter {
    int taps;
    int *first; /* for each pixel of the result, from the face's own corner */
    float *weights;
} axis_filter;

/* Makes the even and the odd taps each sum to a half, so that a one-pixel pattern cancels exactly
 * at every phase. Filters with few lobes would leave some of it. */
static void balance(float *weights, int taps) {
    double sums[2] = {0, 0};
    for (int tap = 0; tap < taps; tap++)
        sums[tap % 2] += weights[tap];
    for (int tap = 0; tap < taps; tap++)
        weights[tap] = (float)(weights[tap] / (2 * sums[tap % 2]));
}

static bool make_filter(axis_filter *axis, qx_filter filter, int from, int to, int padding,
                        float shift) {
    const double ratio = (double)(from - 2 * padding) / (to - 2 * padding);
    const double reach = qx_filter_radius(filter) * ratio;
    axis->taps = (int)ceil(2 * reach);
    axis->first = malloc((size_t)to * sizeof *axis->first);
    axis->weights = calloc((size_t)to * (size_t)axis->taps, sizeof *axis->weights);
    if (!axis->first || !axis->weights)
        return false;
    for (int i = 0; i < to; i++) {
        const double centre = padding + (i + 0.5 - padding) * ratio - shift - 0.5;
        float *weights = axis->weights + (ptrdiff_t)i * axis->taps;
        axis->first[i] = (int)floor(centre - reach) + 1;
        for (int tap = 0; tap < axis->taps; tap++)
            weights[tap] = (float)qx_filter_weight(filter, (axis->first[i] + tap - centre) / ratio);
        balance(weights, axis->taps);
    }
    return true;
}

typedef struct shrinking {
    const qx_source *from, *to;
    axis_filter across, down;
    int block_width, blocks_across, blocks_down;
    size_t line; /* floats in a row of the source that a task reads */
} shrinking;

/* Each source row is read once, and added to the rows of the band that it reaches. */
static void filter_down(const shrinking *work, int face, qx_rect block, int left, int count,
                        qx_planes row, qx_planes band) {
    const axis_filter *down = &work->down;
    const qx_rect origin = work->from->faces[face];
    const int channels = work->from->image.channels, *first = down->first + block.y;
    for (int y = first[0], oldest = 0; y < first[block.height - 1] + down->taps; y++) {
        qx_load_row(work->from, face, origin.x + left, origin.y + y, count, row);
        while (first[oldest] + down->taps <= y)
            oldest++;
        for (int j = oldest; j < block.height && first[j] <= y; j++) {
            const reals weight =
                v_splat(down->weights[(ptrdiff_t)(block.y + j) * down->taps + y - first[j]]);
            for (int c = 0; c < channels; c++) {
                const float *in = plane(row, c);
                float *sum = plane(band, c) + (size_t)j * work->line;
                if (y == first[j])
                    for (int i = 0; i < count; i += LANES)
                        v_store(sum + i, weight * v_load(in + i));
                else
                    for (int i = 0; i < count; i += LANES)
                        v_store(sum + i, v_fma(weight, v_load(in + i), v_load(sum + i)));
            }
        }
    }
}

/* Filters LANES rows in place. They are transposed first, so that each is a lane of one sum. */
static void filter_across(const shrinking *work, qx_rect block, int left, int count, float *rows,
                          float *columns) {
    const axis_filter *across = &work->across;
    float *results = columns + work->line * LANES;
    transpose_into((sheet){rows, (ptrdiff_t)work->line, count, LANES},
                   (sheet){columns, LANES, LANES, count});
    for (int x = 0; x < block.width; x++) {
        const float *weights = across->weights + (ptrdiff_t)(block.x + x) * across->taps;
        const float *in = columns + (ptrdiff_t)(across->first[block.x + x] - left) * LANES;
        reals sum = v_splat(0);
        for (ptrdiff_t tap = 0; tap < across->taps; tap++)
            sum = v_fma(v_splat(weights[tap]), v_load(in + tap * LANES), sum);
        v_store(results + (ptrdiff_t)x * LANES, sum);
    }
    for (int x = 0; x < block.width; x += LANES)
        transpose_into((sheet){results + (ptrdiff_t)x * LANES, LANES, LANES, LANES},
                       (sheet){rows + x, (ptrdiff_t)work->line, LANES, LANES});
}

static qx_finish plain_finish(const qx_source *picture) {
    return (qx_finish){.has_alpha = qx_has_alpha(picture->image.channels), .ceiling = 1};
}

static void shrink_block(void *context, int index, float *scratch) {
    const shrinking *work = context;
    const int face = index / work->blocks_across / work->blocks_down;
    const int channels = work->from->image.channels;
    const qx_rect bounds = work->to->faces[face];
    qx_rect block = {.x = index % work->blocks_across * work->block_width,
                     .y = index / work->blocks_across % work->blocks_down * BAND};
    block.width = smaller(work->block_width, bounds.width - block.x);
    block.height = smaller(BAND, bounds.height - block.y);
    const int left = work->across.first[block.x];
    const int count = work->across.first[block.x + block.width - 1] + work->across.taps - left;

    const qx_planes row = {scratch, work->line}, band = {plane(row, 4), BAND * work->line};
    filter_down(work, face, block, left, count, row, band);
    for (int c = 0; c < channels; c++)
        for (int j = 0; j < block.height; j += LANES)
            filter_across(work, block, left, count, plane(band, c) + (size_t)j * work->line,
                          plane(band, channels));
    const qx_finish finish = plain_finish(work->to);
    for (int j = 0; j < block.height; j++)
        qx_store_row(&finish, planes_from(band, j * (ptrdiff_t)work->line), &work->to->image,
                     bounds.x + block.x, bounds.y + block.y + j, block.width);
}

/* For a source of one face. Rows past an equirect's pole fold back into the picture. */
static qx_rows rows_of_block(void *context, int index) {
    const shrinking *work = context;
    const int top = index / work->blocks_across * BAND, height = work->from->image.height;
    const int first = work->down.first[top];
    const int end =
        work->down.first[smaller(top + BAND, work->to->image.height) - 1] + work->down.taps;
    return (qx_rows){smaller(first, 2 * height - end - 1), end > 1 - first ? end : 1 - first};
}

static size_t polar_line(const qx_source *picture) {
    return padded((size_t)picture->image.width + 2 * (size_t)WIDEST_POLAR_BLUR);
}

/* Toward a pole an equirect's columns crowd together, and after shrinking they hold detail that no
 * other layout has room for. A tent that widens with 1 / cos(latitude) takes it out. */
static void calm_row(void *context, int y, float *scratch) {
    const qx_source *picture = context;
    const qx_span span = qx_effective_span(&picture->geometry);
    const double latitude = span.north - (y + 0.5) * span.height / picture->image.height;
    const double radius = fmin(0.65 / cos(latitude * QX_RADIANS_PER_DEGREE), WIDEST_POLAR_BLUR);
    if (radius <= 1)
        return;
    const int reach = (int)ceil(radius) - 1, width = picture->image.width;
    float weights[2 * WIDEST_POLAR_BLUR], total = 0;
    for (int tap = 0; tap <= 2 * reach; tap++)
        total += weights[tap] = (float)(radius - abs(tap - reach));

    const qx_planes row = {scratch, polar_line(picture)};
    qx_load_row(picture, 0, -reach, y, width + 2 * reach, row);
    for (int c = 0; c < picture->image.channels; c++) {
        for (int i = 0; i < width; i += LANES) {
            reals sum = v_splat(0);
            for (int tap = 0; tap <= 2 * reach; tap++)
                sum = v_fma(v_splat(weights[tap]), v_load(plane(row, c) + i + tap), sum);
            v_store(plane(row, c) + i, sum * (1 / total));
        }
    }
    const qx_finish finish = plain_finish(picture);
    qx_store_row(&finish, row, &picture->image, 0, y, width);
}

qx_status qx_shrink(const qx_plan *plan, const qx_source *from, qx_supply supply,
                    const qx_source *to) {
    const qx_rect large = from->faces[0], small = to->faces[0];
    const int padding = from->layout->padding, threads = plan->job.threads;
    const qx_filter filter = plan->job.filter;
    shrinking work = {.from = from, .to = to};
    qx_status status = QX_ERROR_MEMORY;
    if (make_filter(&work.across, filter, large.width, small.width, padding,
                    from->geometry.shift_x) &&
        make_filter(&work.down, filter, large.height, small.height, padding,
                    from->geometry.shift_y)) {
        const double ratio = (double)(large.width - 2 * padding) / (small.width - 2 * padding);
        work.block_width = (int)ceil(BLOCK_SOURCE / ratio / WIDEST_VECTOR) * WIDEST_VECTOR;
        work.blocks_across = (small.width + work.block_width - 1) / work.block_width;
        work.blocks_down = (small.height + BAND - 1) / BAND;
        work.line = padded((size_t)ceil(work.block_width * ratio) + (size_t)work.across.taps);
        const size_t rows = 4 + (size_t)from->image.channels * BAND + 2 * (size_t)WIDEST_VECTOR;
        status = qx_run_waves(&(qx_wave_plan){.supply = supply,
                                              .height = from->image.height,
                                              .threads = threads,
                                              .count = from->layout->face_count *
                                                       work.blocks_across * work.blocks_down,
                                              .scratch_floats = rows * work.line,
                                              .rows_of = rows_of_block,
                                              .task = shrink_block,
                                              .context = &work});
    }
    free(work.across.first);
    free(work.across.weights);
    free(work.down.first);
    free(work.down.weights);
    if (status == QX_OK && plan->calms_poles)
        status = qx_run_tasks(threads, to->image.height, 4 * polar_line(to), calm_row, (void *)to);
    return status;
}
