/* One tile of the target, from positions to stored pixels: steps 2 and 3 of plan.h. */
#include "resample/sheet.h"

/* A tile's grid of samples, in rows with no gaps. */
typedef struct sample_grid {
    int pitch, rows;
} sample_grid;

static bool reduces(const qx_plan *plan) {
    return plan->reducer.samples > 1;
}

/* Where the taps of a tile's pixel start, along either axis of its grid. */
static int first_sample(const qx_reducer *reducer, int pixel) {
    return pixel / reducer->pixels * reducer->samples +
           reducer->phases[pixel % reducer->pixels].first;
}

static int samples_for(const qx_plan *plan, int pixels) {
    const qx_reducer *reducer = &plan->reducer;
    return reduces(plan) ? first_sample(reducer, pixels - 1) +
                               reducer->phases[(pixels - 1) % reducer->pixels].taps
                         : pixels;
}

static sample_grid grid_of(const qx_plan *plan, int width, int height) {
    return (sample_grid){samples_for(plan, width), samples_for(plan, height)};
}

static size_t grid_floats(sample_grid grid) {
    return padded((size_t)grid.pitch * (size_t)grid.rows);
}

static int position_planes(const qx_plan *plan) {
    return qx_layout_info(plan->sampled.layout)->face_count > 1 ? 3 : 2;
}

/* A tile's scratch, as sheets that can each hold its whole grid. */
enum {
    FOUND_POSITIONS = 0, /* three */
    TURNED_COLUMNS = 3,
    SPARES = 4,   /* two */
    PIXELS = 6,   /* one for each channel */
    SAMPLES = 10, /* likewise, for each turn */
    SHEETS = SAMPLES + 4 * 4,
    AREA_SHEETS = SAMPLES + 5 * 4
};

static int tile_side(const qx_plan *plan) {
    const int parts = plan->subdivisions;
    return parts == 1 ? 64 : parts == 2 ? 96 : parts <= 4 ? 48 : 16;
}

static qx_planes sheets_in(const qx_plan *plan, float *scratch) {
    /* One more cache line keeps them from sharing cache sets. */
    return (qx_planes){scratch, sheet_floats(samples_for(plan, tile_side(plan))) + WIDEST_VECTOR};
}

static qx_tiling tiling(const qx_plan *plan) {
    const int parts = plan->subdivisions, side = tile_side(plan);
    if (plan->job.filter == QX_FILTER_AREA) {
        /* Whole blocks of area.c's cells, where the pixels allow it. */
        const int width = (60 + parts - 1) / parts, height = (57 + parts - 1) / parts;
        return (qx_tiling){width, height, 0, AREA_SHEETS * sheet_floats(width)};
    }
    return (qx_tiling){side, side,
                       (size_t)position_planes(plan) * grid_floats(grid_of(plan, side, side)),
                       SHEETS * sheets_in(plan, NULL).step};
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
    const float step = (float)plan->reducer.pixels / (float)plan->reducer.samples;
    const float left = (float)tile.rect.x, top = (float)tile.rect.y;
    const float start = 0.5f - (float)plan->reducer.lead;
    _Alignas(64) float columns[QX_MAX_POINTS + WIDEST_VECTOR] = {0};
    for (int i = 0; i < grid.pitch; i += LANES)
        v_store(columns + i, left + (v_iota() + (start + (float)i)) * step);

    const int batch = (QX_MAX_POINTS - WIDEST_VECTOR) / grid.pitch;
    for (int first = 0; first < grid.rows; first += batch) {
        qx_points points;
        int count = 0;
        for (int row = first; row < smaller(first + batch, grid.rows); row++, count += grid.pitch) {
            for (int i = 0; i < grid.pitch; i += LANES) {
                v_store(points.x + count + i, v_load(columns + i));
                v_store(points.y + count + i, v_splat(top + (start + (float)row) * step));
            }
        }
        v_store(points.x + count, v_splat(left));
        v_store(points.y + count, v_splat(top));
        qx_locate(pass, tile.face, &points, count);
        const ptrdiff_t done = (ptrdiff_t)first * grid.pitch;
        for (int i = 0; i < count; i += LANES) {
            v_store(out.x + done + i, v_load(points.x + i));
            v_store(out.y + done + i, v_load(points.y + i));
        }
        if (position_planes(plan) == 3)
            memcpy(out.face + done, points.face, (size_t)count * sizeof(float));
    }
    /* The rest of the last vector repeats a sample, and so lies within the tile's bounds. */
    const ptrdiff_t end = (ptrdiff_t)grid.pitch * grid.rows;
    v_store(out.x + end, v_splat(out.x[0]));
    v_store(out.y + end, v_splat(out.y[0]));
}

/* Step 3 down the columns, to `height` rows. Two sums at a time hide each other's latency. */
static sheet reduce_rows(const qx_reducer *reducer, sheet in, int height, float *room) {
    const sheet out = sheet_in(room, in.width, height);
    for (int y = 0; y < height; y++) {
        const struct qx_reducer_phase *phase = &reducer->phases[y % reducer->pixels];
        const float *top = sheet_row(in, first_sample(reducer, y));
        for (int i = 0; i < in.width; i += 2 * LANES) {
            reals left = v_splat(0), right = left;
            for (int tap = 0; tap < phase->taps; tap++) {
                const float *row = top + tap * in.pitch + i;
                left = v_fma(v_splat(phase->weights[tap]), v_load(row), left);
                right = v_fma(v_splat(phase->weights[tap]), v_load(row + LANES), right);
            }
            v_store(sheet_row(out, y) + i, left);
            v_store(sheet_row(out, y) + i + LANES, right);
        }
    }
    return out;
}

/* One channel's pixels, turned into their place. They lie in its sheet of samples or of pixels. */
static sheet pixels_of(const qx_plan *plan, qx_rect rect, int turn, qx_planes sheets, int channel) {
    const sample_grid grid = grid_of(plan, rect.width, rect.height);
    float *own = plane(sheets, SAMPLES + 4 * turn + channel), *spare = plane(sheets, SPARES);
    sheet found = {own, grid.pitch, grid.pitch, grid.rows};
    if (reduces(plan)) {
        found = reduce_rows(&plan->reducer, found, rect.height, spare);
        found = transposed(found, plane(sheets, SPARES + 1));
        found = upside_down(reduce_rows(&plan->reducer, found, rect.width, own));
        turn = (turn + 3) % 4; /* that has made one quarter already */
    }
    return turned(found, turn, plane(sheets, PIXELS + channel), spare);
}

/* Where a tile of a square's top left quarter lies after some quarter turns anticlockwise. */
static qx_rect turned_rect(qx_rect rect, int turn, int side) {
    for (; turn > 0; turn--)
        rect = (qx_rect){rect.y, side - rect.x - rect.width, rect.height, rect.width};
    return rect;
}

/* The same positions, that many quarters further round an equirect. */
static qx_positions turned_positions(qx_positions at, int count, int turn, int width, float *room) {
    const float shift = (float)turn * (float)width / 4;
    for (int i = 0; i < count && turn > 0; i += LANES) {
        const reals x = v_load(at.x + i);
        v_store(room + i, x + v_choose(x < (float)width - shift, shift, shift - (float)width));
    }
    return (qx_positions){turn > 0 ? room : at.x, at.y, at.face};
}

static qx_finish finish_of(const qx_pass *pass) {
    const qx_job *job = &pass->plan->job;
    return (qx_finish){.has_alpha = qx_has_alpha(working_channels(&pass->sources[0])),
                       .to_srgb = job->linear_light && pass->targets[0].type != QX_SAMPLE_F32,
                       .background = {job->background[0], job->background[1], job->background[2]},
                       .ceiling = job->ceiling > 0 ? job->ceiling : 1};
}

/* The other three turns of a tile as echoes of the first; or none, if any comes near an edge. */
static qx_echoes echoes_of(const qx_plan *plan, qx_bounds bounds, size_t step) {
    const int width = plan->sampled.width;
    qx_echoes echoes = {.step = step};
    if (plan->turns == 1 || width % 4 != 0 || bounds.top < 2 ||
        bounds.bottom > (float)plan->sampled.height - 2)
        return echoes;
    for (int turn = 0; turn < 4; turn++) {
        int shift = turn * width / 4;
        shift -= turn > 0 && bounds.left + (float)shift >= (float)width ? width : 0;
        if (bounds.left + (float)shift < 1 || bounds.right + (float)shift > (float)width - 1)
            return echoes;
        if (turn > 0)
            echoes.columns[turn - 1] = shift;
    }
    echoes.count = 3;
    return echoes;
}

/* From the highest address down, since storing a row overwrites the start of the next. */
static void store_sheets(const qx_finish *finish, sheet first, size_t step, const qx_image *target,
                         qx_rect rect) {
    for (int i = 0; i < rect.height; i++) {
        const int y = first.pitch > 0 ? rect.height - 1 - i : i;
        qx_store_row(finish, (qx_planes){sheet_row(first, y), step}, target, rect.x, rect.y + y,
                     rect.width);
    }
}

/* Step 2, for every turn. */
static void take_samples(const qx_plan *plan, const qx_source *source, qx_positions at, int count,
                         qx_bounds bounds, qx_planes sheets) {
    const int width = plan->sampled.width;
    const qx_echoes echoes = echoes_of(plan, bounds, 4 * sheets.step);
    qx_prefetch(source, bounds, plan->turns, count);
    for (int turn = 0; turn < plan->turns - echoes.count; turn++)
        qx_interpolate(source, plan->job.filter,
                       turned_positions(at, count, turn, width, plane(sheets, TURNED_COLUMNS)),
                       count, &echoes, (qx_planes){plane(sheets, SAMPLES + 4 * turn), sheets.step});
}

static void interpolate_tile(const qx_pass *pass, qx_tile tile, float *scratch) {
    const qx_plan *plan = pass->plan;
    const sample_grid grid = grid_of(plan, tile.rect.width, tile.rect.height);
    const qx_planes sheets = sheets_in(plan, scratch);
    if (!tile.positions) {
        tile.positions = plane(sheets, FOUND_POSITIONS);
        locate_tile(pass, tile);
    }
    const qx_positions at = positions_of(plan, tile);
    const qx_bounds bounds = qx_bounds_of(at, grid.pitch * grid.rows);
    const qx_finish finish = finish_of(pass);
    for (int image = 0; image < pass->image_count; image++) {
        const qx_source *source = &pass->sources[image];
        take_samples(plan, source, at, grid.pitch * grid.rows, bounds, sheets);
        for (int turn = 0; turn < plan->turns; turn++) {
            const sheet first = pixels_of(plan, tile.rect, turn, sheets, 0);
            for (int c = 1; c < working_channels(source); c++)
                pixels_of(plan, tile.rect, turn, sheets, c);
            store_sheets(&finish, first, sheets.step, &pass->targets[image],
                         turned_rect(tile.rect, turn, plan->job.to.width));
        }
    }
}

static void integrate_tile(const qx_pass *pass, qx_tile tile, float *scratch) {
    const qx_rect rect = tile.rect;
    const qx_planes sheets = {scratch,
                              sheet_floats(rect.width > rect.height ? rect.width : rect.height)};
    const qx_finish finish = finish_of(pass);
    for (int image = 0; image < pass->image_count; image++) {
        const qx_source *source = &pass->sources[image];
        qx_integrate_tile(pass, source, tile, (qx_planes){plane(sheets, SAMPLES), sheets.step});
        for (int turn = 0; turn < pass->plan->turns; turn++) {
            sheet pixels = {0};
            for (int c = working_channels(source) - 1; c >= 0; c--)
                pixels = turned((sheet){plane(sheets, SAMPLES + 5 * turn + c), rect.width,
                                        rect.width, rect.height},
                                turn, plane(sheets, PIXELS + c), plane(sheets, SPARES));
            store_sheets(&finish, pixels, sheets.step, &pass->targets[image],
                         turned_rect(rect, turn, pass->plan->job.to.width));
        }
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

const qx_kernel_table QX_PER_ISA(qx_kernels) = {tiling,       locate_tile, render_tile,
                                                qx_rows_read, clear,       qx_shrink};
