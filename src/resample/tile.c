/* One tile of the target, from positions to stored pixels: steps 2 and 3 of plan.h. */
#include "resample/stages.h"

/* A tile's grid of samples. With subdivisions, a row holds the first sample of every pixel, then
 * the second of every pixel, and so on, so that reducing it needs no strided loads. */
typedef struct sample_grid {
    int pixels; /* in a row, with the margins */
    int pitch, rows;
} sample_grid;

static sample_grid grid_of(const qx_plan *plan, int width, int height) {
    const int pixels = width + 2 * plan->margin;
    return (sample_grid){pixels, pixels * plan->subdivisions,
                         (height + 2 * plan->margin) * plan->subdivisions};
}

static size_t grid_floats(sample_grid grid) {
    return padded((size_t)grid.pitch * (size_t)grid.rows);
}

static int position_planes(const qx_plan *plan) {
    return qx_layout_info(plan->sampled.layout)->face_count > 1 ? 3 : 2;
}

static qx_tiling tiling(const qx_plan *plan) {
    const int parts = plan->subdivisions;
    if (plan->job.filter == QX_FILTER_AREA) {
        /* Whole blocks of area.c's cells, where the pixels allow it. */
        const int width = (120 + parts - 1) / parts, height = (38 + parts - 1) / parts;
        return (qx_tiling){width, height, 0, 6 * padded((size_t)width * (size_t)height)};
    }
    int width = 64;
    while (grid_of(plan, width, 1).pitch > QX_MAX_POINTS - WIDEST_VECTOR)
        width /= 2;
    const int height = parts == 2 ? 64 : 32;
    const size_t floats = grid_floats(grid_of(plan, width, height));
    return (qx_tiling){width, height, (size_t)position_planes(plan) * floats,
                       7 * floats + 5 * padded(QX_MAX_POINTS)};
}

static qx_positions positions_of(const qx_plan *plan, qx_tile tile) {
    const size_t floats = grid_floats(grid_of(plan, tile.rect.width, tile.rect.height));
    float *x = tile.positions;
    return (qx_positions){x, x + floats, position_planes(plan) == 3 ? x + 2 * floats : x};
}

/* Locates as many rows at once as a run of points holds. */
static void locate_tile(const qx_pass *pass, qx_tile tile) {
    const qx_plan *plan = pass->plan;
    const sample_grid grid = grid_of(plan, tile.rect.width, tile.rect.height);
    const qx_positions out = positions_of(plan, tile);
    const float step = 1 / (float)plan->subdivisions;
    const float left = (float)(tile.rect.x - plan->margin),
                top = (float)(tile.rect.y - plan->margin);
    _Alignas(64) float columns[QX_MAX_POINTS + WIDEST_VECTOR] = {0};
    for (int part = 0; part < plan->subdivisions; part++)
        for (int i = 0; i < grid.pixels; i += LANES)
            v_store(columns + (ptrdiff_t)part * grid.pixels + i,
                    v_iota() + (left + (float)i) + ((float)part + 0.5f) * step);

    const int batch = (QX_MAX_POINTS - WIDEST_VECTOR) / grid.pitch;
    for (int first = 0; first < grid.rows; first += batch) {
        qx_points points;
        int count = 0;
        for (int row = first; row < smaller(first + batch, grid.rows); row++, count += grid.pitch) {
            for (int i = 0; i < grid.pitch; i += LANES) {
                v_store(points.x + count + i, v_load(columns + i));
                v_store(points.y + count + i, v_splat(top + ((float)row + 0.5f) * step));
            }
        }
        v_store(points.x + count, v_splat(left));
        v_store(points.y + count, v_splat(top));
        qx_locate(pass, tile.face, &points, count);
        const ptrdiff_t start = (ptrdiff_t)first * grid.pitch;
        for (int i = 0; i < count; i += LANES) {
            v_store(out.x + start + i, v_load(points.x + i));
            v_store(out.y + start + i, v_load(points.y + i));
        }
        if (position_planes(plan) == 3)
            memcpy(out.face + start, points.face, (size_t)count * sizeof(float));
    }
}

/* One channel of one target row, from the samples that start at its top margin. */
static void reduce_row(const qx_plan *plan, sample_grid grid, const float *samples, int width,
                       float *line, float *out) {
    const int parts = plan->subdivisions, reach = 2 * plan->margin + 1;
    const float *weights = plan->reduce_weights;
    for (int i = 0; i < grid.pitch; i += LANES) {
        reals sum = v_splat(0);
        for (int tap = 0; tap < reach * parts; tap++)
            sum = v_fma(v_splat(weights[tap]), v_load(samples + (ptrdiff_t)tap * grid.pitch + i),
                        sum);
        v_store(line + i, sum);
    }
    for (int i = 0; i < width; i += LANES) {
        reals sum = v_splat(0);
        for (int pixel = 0; pixel < reach; pixel++)
            for (int part = 0; part < parts; part++)
                sum = v_fma(v_splat(weights[pixel * parts + part]),
                            v_load(line + (ptrdiff_t)part * grid.pixels + pixel + i), sum);
        v_store(out + i, sum);
    }
}

static qx_finish finish_of(const qx_pass *pass) {
    const qx_job *job = &pass->plan->job;
    return (qx_finish){.has_alpha = qx_has_alpha(working_channels(&pass->sources[0])),
                       .to_srgb = job->linear_light && pass->targets[0].type != QX_SAMPLE_F32,
                       .background = {job->background[0], job->background[1], job->background[2]},
                       .ceiling = job->ceiling > 0 ? job->ceiling : 1};
}

static float largest(const float *values, int count) {
    reals most = v_splat(0);
    for (int i = 0; i < count; i += LANES)
        most = v_max(v_select(v_iota() < (float)(count - i), v_load(values + i), most), most);
    float found = 0;
    for (int lane = 0; lane < LANES; lane++)
        found = V_LANE(most, lane) > found ? V_LANE(most, lane) : found;
    return found;
}

static float last_row(const qx_pass *pass, qx_tile tile) {
    qx_points corners;
    for (int i = 0; i < WIDEST_VECTOR; i++) {
        corners.x[i] = (float)(tile.rect.x + (i & 1 ? tile.rect.width : 0));
        corners.y[i] = (float)(tile.rect.y + (i & 2 ? tile.rect.height : 0));
    }
    qx_locate(pass, tile.face, &corners, 4);
    return largest(corners.y, 4);
}

/* Taps reach 3 rows below a sample, and a load may run on into the row after. */
static bool await_rows(const qx_pass *pass, const float *rows, int count) {
    const qx_job *job = &pass->plan->job;
    return job->await_source(job->await_context,
                             fmin((largest(rows, count) + 5.0) / job->from.height, 1));
}

static void interpolate_tile(const qx_pass *pass, qx_tile tile, float *scratch) {
    const qx_plan *plan = pass->plan;
    const sample_grid grid = grid_of(plan, tile.rect.width, tile.rect.height);
    const size_t floats = grid_floats(grid), row_floats = padded(QX_MAX_POINTS);
    const qx_planes samples = {scratch + 3 * floats, floats};
    const qx_planes row = {scratch + 7 * floats, row_floats};
    if (!tile.positions) {
        tile.positions = scratch;
        locate_tile(pass, tile);
    }
    const qx_positions at = positions_of(plan, tile);
    if (pass->streams && !await_rows(pass, at.y, grid.pitch * grid.rows))
        return;

    const qx_finish finish = finish_of(pass);
    for (int image = 0; image < pass->image_count; image++) {
        const qx_source *source = &pass->sources[image];
        qx_interpolate(source, plan->job.filter, at, grid.pitch * grid.rows, samples);
        /* Bottom up, since storing a row overwrites the start of the next. */
        for (int y = tile.rect.height - 1; y >= 0; y--) {
            const qx_planes first =
                planes_from(samples, (ptrdiff_t)y * plan->subdivisions * grid.pitch);
            for (int c = 0; plan->subdivisions > 1 && c < working_channels(source); c++)
                reduce_row(plan, grid, plane(first, c), tile.rect.width, plane(row, 4),
                           plane(row, c));
            qx_store_row(&finish, plan->subdivisions > 1 ? row : first, &pass->targets[image],
                         tile.rect.x, tile.rect.y + y, tile.rect.width);
        }
    }
}

static void integrate_tile(const qx_pass *pass, qx_tile tile, float *scratch) {
    const qx_planes pixels = {scratch, padded((size_t)tile.rect.width * (size_t)tile.rect.height)};
    const qx_finish finish = finish_of(pass);
    for (int image = 0; image < pass->image_count; image++) {
        qx_integrate_tile(pass, &pass->sources[image], tile, pixels);
        for (int y = tile.rect.height - 1; y >= 0; y--)
            qx_store_row(&finish, planes_from(pixels, (ptrdiff_t)y * tile.rect.width),
                         &pass->targets[image], tile.rect.x, tile.rect.y + y, tile.rect.width);
    }
}

static void render_tile(const qx_pass *pass, qx_tile tile, float *scratch) {
    (pass->plan->job.filter == QX_FILTER_AREA ? integrate_tile : interpolate_tile)(pass, tile,
                                                                                   scratch);
}

static void clear(const qx_pass *pass) {
    qx_finish finish = finish_of(pass);
    finish.has_alpha = true;
    for (const qx_image *target = pass->targets; target < pass->targets + pass->image_count;
         target++) {
        float nothing[4][WIDEST_VECTOR] = {{0}};
        qx_store_row(&finish, (qx_planes){nothing[0], WIDEST_VECTOR}, target, 0, 0, 1);
        const size_t pixel_size = (size_t)qx_pixel_size(target);
        for (int x = 1; x < target->width; x++)
            memcpy(qx_pixel_at(target, x, 0), target->pixels, pixel_size);
        for (int y = 1; y < target->height; y++)
            memcpy(qx_pixel_at(target, 0, y), target->pixels, pixel_size * (size_t)target->width);
    }
}

const qx_kernel_table QX_PER_ISA(qx_kernels) = {tiling,   locate_tile, render_tile,
                                                last_row, clear,       qx_shrink};
