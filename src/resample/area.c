/* The area filter: each target pixel is the mean of the source over that pixel's solid angle.
 *
 * A pixel is cut into cells about the size of a source pixel. The corners of a cell are mapped into
 * the source, and the cell takes the mean of the box that bounds them. The boxes overlap, but
 * evenly enough that ordinary detail keeps its energy. A sun of a few pixels may not, so a cell far
 * brighter than the picture's mean is cut again, into parts much smaller than a source pixel. So is
 * a cell that no box fits: one across two faces, or at an equirect's pole. There the pixels are
 * slivers, which even a part's box fits badly, so the part is cut into wedges about the pole. No
 * weight is negative. shaders/convert/area.frag does the same. */
#include "projection/trig.h"
#include "resample/taps.h"

enum {
    CHUNK = 4,        /* columns that are read at once */
    BLOCK_PITCH = 16, /* corners in a row of a block; it has one cell fewer */
    BLOCK_ROWS = QX_MAX_POINTS / BLOCK_PITCH - 1,
    ROOM = QX_MAX_POINTS + WIDEST_VECTOR
};

static const float least_side = 1.0f / 64; /* of a box, in source pixels */

/* A grid of cells on one face of the target. */
typedef struct cell_grid {
    int face;
    float shift;       /* source columns to add, for one of the plan's turns */
    double x, y, step; /* its top left corner, and a cell's side, in target pixels */
    int columns, rows, pitch;
} cell_grid;

/* A grid's cells, `pitch` to a row. Entries past a row's last cell repeat its first corner. */
typedef struct cell_values {
    _Alignas(64) float x[ROOM], y[ROOM], width[ROOM], height[ROOM]; /* each box's centre and size */
    float face[ROOM], misfit[ROOM], solid_angle[ROOM];
    float means[4][ROOM];
} cell_values;

static qx_planes means_of(cell_values *cells) {
    return (qx_planes){cells->means[0], ROOM};
}

/* Sets `points` to the grid's corners, moved by `offset` cells. */
static int place_points(const cell_grid *grid, float offset, int rows, qx_points *points) {
    const int count = rows * grid->pitch;
    for (int i = 0; i < count; i += LANES) {
        const reals index = v_iota() + (float)i, row = v_floor(index * (1 / (float)grid->pitch));
        const reals column = v_min(index - row * (float)grid->pitch, v_splat((float)grid->columns));
        v_store(points->x + i, (float)grid->x + (column + offset) * (float)grid->step);
        v_store(points->y + i, (float)grid->y + (row + offset) * (float)grid->step);
    }
    return count;
}

/* Widens each cell's bounds, kept as x..width and y..height, by the corner `offset` entries on. */
static void add_corner(const qx_pass *pass, const cell_grid *grid, const qx_points *corners,
                       int offset, cell_values *cells) {
    const qx_source *source = &pass->sources[0];
    const int count = grid->rows * grid->pitch;
    _Alignas(64) float x[ROOM], y[ROOM], middle_x[ROOM], middle_y[ROOM];
    for (int i = 0; i < count; i += LANES) {
        const reals index = v_iota() + (float)i;
        const reals column = index - (float)grid->pitch * v_floor(index * (1 / (float)grid->pitch));
        masks usable = (column < (float)grid->columns) & (index < (float)count);
        if (source->layout->face_count > 1) {
            const masks foreign =
                usable & (v_load(corners->face + i + offset) != v_load(corners->face + i));
            v_store(cells->misfit + i, v_select(foreign, v_splat(1), v_load(cells->misfit + i)));
            usable &= ~foreign;
        }
        v_store(middle_x + i, (v_load(cells->x + i) + v_load(cells->width + i)) * 0.5f);
        v_store(middle_y + i, (v_load(cells->y + i) + v_load(cells->height + i)) * 0.5f);
        v_store(x + i, v_select(usable, v_load(corners->x + i + offset), v_load(corners->x + i)));
        v_store(y + i, v_select(usable, v_load(corners->y + i + offset), v_load(corners->y + i)));
    }
    if (source->layout->approach && !pass->plan->aligned)
        source->layout->approach(&source->geometry, middle_x, middle_y, x, y, count);
    for (int i = 0; i < count; i += LANES) {
        v_store(cells->x + i, v_min(v_load(cells->x + i), v_load(x + i)));
        v_store(cells->y + i, v_min(v_load(cells->y + i), v_load(y + i)));
        v_store(cells->width + i, v_max(v_load(cells->width + i), v_load(x + i)));
        v_store(cells->height + i, v_max(v_load(cells->height + i), v_load(y + i)));
    }
}

/* A blur along an equirect's columns carries energy from each row to the larger one beside it, away
 * from the pole. Reading at sqrt(d^2 + variance), for a distance d from the pole, undoes just
 * that. */
QX_INLINE reals clear_of_poles(const qx_plan *plan, reals y) {
    if (plan->polar_variance == 0)
        return y;
    const float height = (float)plan->sampled.height;
    const reals distance = v_min(y, height - y);
    return y + v_negate_if(y > height / 2,
                           v_sqrt(distance * distance + plan->polar_variance) - distance);
}

static void find_boxes(const qx_pass *pass, const cell_grid *grid, cell_values *cells) {
    const int count = grid->rows * grid->pitch;
    qx_points points;
    place_points(grid, 0.5f, grid->rows, &points);
    for (int i = 0; i < count; i += LANES)
        v_store(cells->solid_angle + i, v_splat(1));
    if (pass->target_layout->solid_angle)
        pass->target_layout->solid_angle(&pass->plan->job.to, grid->face, &points, count,
                                         cells->solid_angle);

    qx_locate(pass, grid->face, &points, place_points(grid, 0, grid->rows + 1, &points));
    const bool has_faces = pass->sources[0].layout->face_count > 1;
    for (int i = 0; i < count; i += LANES) {
        v_store(cells->x + i, v_load(points.x + i));
        v_store(cells->y + i, v_load(points.y + i));
        v_store(cells->width + i, v_load(points.x + i));
        v_store(cells->height + i, v_load(points.y + i));
        v_store(cells->face + i, has_faces ? v_load(points.face + i) : v_splat(0));
        v_store(cells->misfit + i, v_splat(0));
    }
    /* The opposite corner goes first. The middle is then inside the cell, and says which side of a
     * cut is meant for a corner that lies on it. */
    add_corner(pass, grid, &points, grid->pitch + 1, cells);
    add_corner(pass, grid, &points, grid->pitch, cells);
    add_corner(pass, grid, &points, 1, cells);

    /* No box needs to be larger than the picture, though a corner far outside a partial one would
     * make it so. */
    const float widening = pass->plan->widening;
    const qx_geometry *from = &pass->plan->sampled;
    for (int i = 0; i < count; i += LANES) {
        const reals left = v_load(cells->x + i), right = v_load(cells->width + i);
        const reals top = v_load(cells->y + i), bottom = v_load(cells->height + i);
        const masks polar = right - left > pass->plan->widest_box;
        v_store(cells->misfit + i, v_select(polar, v_splat(1), v_load(cells->misfit + i)));
        v_store(cells->x + i, v_clamp((left + right) * 0.5f, -1e9f, 1e9f));
        v_store(cells->y + i,
                v_clamp(clear_of_poles(pass->plan, (top + bottom) * 0.5f), -1e9f, 1e9f));
        v_store(cells->width + i, v_clamp(right - left + widening, least_side, (float)from->width));
        v_store(cells->height + i,
                v_clamp(bottom - top + widening, least_side, (float)from->height));
    }
}

/* Further round an equirect. */
static void move_boxes(const qx_pass *pass, const cell_grid *grid, float shift,
                       cell_values *cells) {
    const float width = (float)pass->plan->sampled.width;
    for (int i = 0; i < grid->rows * grid->pitch && shift > 0; i += LANES) {
        const reals x = v_load(cells->x + i);
        v_store(cells->x + i, x + v_choose(x < width - shift, shift, shift - width));
    }
}

/* A box along one axis, measured from the near end of the first pixel that it touches. */
typedef struct extent {
    reals first, taps;
    reals start, end, scale;
    float texel_width;
} extent;

QX_INLINE extent extent_of(reals centre, reals size, float texel_width) {
    const float spread = (texel_width - 1) / 2;
    const reals first = v_floor(centre - 0.5f * size - spread);
    const reals start = (centre - first) - 0.5f * size + spread, end = start + size;
    return (extent){first, -v_floor(-end), start, end, 1 / (size * texel_width), texel_width};
}

/* The share of the box that falls on a tap. */
QX_INLINE reals tap_weight(const extent *box, int tap) {
    const reals overlap = v_min(box->end, v_splat((float)tap + box->texel_width)) -
                          v_max(box->start, v_splat((float)tap));
    return v_max(overlap, v_splat(0)) * box->scale;
}

/* The largest, or above 16 a little more. */
QX_INLINE int most(reals counts) {
    if (!v_any(counts > 3))
        return v_any(counts > 2) ? 3 : 2;
    int largest = 4;
    while (v_any(counts > (float)largest))
        largest += 1 + largest / 16;
    return largest;
}

/* One lane's box, by way of patches. */
QX_OUT_OF_LINE qx_texel average_slowly(const qx_source *source, int face, const extent *across,
                                       const extent *down, int lane) {
    qx_texel sum = {{0}};
    const int columns = (int)V_LANE(across->taps, lane), rows = (int)V_LANE(down->taps, lane);
    for (int row = 0; row < rows; row++) {
        const float row_weight = V_LANE(tap_weight(down, row), lane);
        for (int done = 0; done < columns; done += QX_MAX_POINTS) {
            qx_texel texels[QX_MAX_POINTS];
            const qx_rect run = {(int)V_LANE(across->first, lane) + done,
                                 (int)V_LANE(down->first, lane) + row,
                                 smaller(columns - done, QX_MAX_POINTS), 1};
            qx_read_patch(source, face, run, texels);
            for (int i = 0; i < run.width; i++) {
                const float weight = row_weight * V_LANE(tap_weight(across, done + i), lane);
                for (int c = 0; c < 4; c++)
                    sum.channel[c] += weight * texels[i].channel[c];
            }
        }
    }
    return sum;
}

/* Adds `taps` columns of every box, from `column` on. */
QX_INLINE void add_columns(lane_address blocks[LANES], ptrdiff_t stride, const extent *across,
                           const extent *down, int column, int rows, reals sums[4], int taps,
                           int channels, qx_sample_type type) {
    reals weights[CHUNK];
    for (int tap = 0; tap < taps; tap++)
        weights[tap] = tap_weight(across, column + tap);
    for (int row = 0; row < rows; row++)
        add_row(blocks, row * stride + (ptrdiff_t)column * channels * qx_sample_size(type), weights,
                tap_weight(down, row), sums, taps, channels, type);
}

QX_INLINE void average_boxes(const qx_source *source, const cell_grid *grid, float texel_width,
                             cell_values *cells, int channels, qx_sample_type type) {
    const safe_area area = safe_area_of(source);
    const int pixel_size = channels * qx_sample_size(type), count = grid->rows * grid->pitch;
    for (int i = 0; i < count; i += LANES) {
        const extent across =
            extent_of(v_load(cells->x + i), v_load(cells->width + i), texel_width);
        const extent down = extent_of(v_load(cells->y + i), v_load(cells->height + i), texel_width);
        const int taps = most(across.taps), rows = most(down.taps);
        const int columns = (taps + CHUNK - 1) / CHUNK * CHUNK;
        const reals2 first = {across.first, down.first};
        const masks safe = is_safe(&area, cells->face + i, first, (float)columns, (float)rows);
        if (v_any(safe)) {
            const uint8_t *blocks[LANES];
            int32_t lefts[LANES], tops[LANES];
            store_corners(&area, safe, first, lefts, tops);
            find_blocks(&source->image, lefts, tops, LANES, blocks);
            reals sums[4] = {0};
            /* A last column or two take fewer loads, if the pixels are large. */
            const ptrdiff_t stride = source->image.stride;
            int column = 0;
            for (; taps - column > (pixel_size > 4 ? 2 : 0); column += CHUNK)
                add_columns(blocks, stride, &across, &down, column, rows, sums, CHUNK, channels,
                            type);
            for (; column < taps; column++)
                add_columns(blocks, stride, &across, &down, column, rows, sums, 1, channels, type);
            store_sums(sums, planes_from(means_of(cells), i), channels, type);
        }
        if (!v_any(~safe))
            continue;
        const reals cover = coverage_at(source, cells->x + i, cells->y + i, false);
        for (int lane = 0; lane < LANES; lane++) {
            if (V_IS_TRUE(safe, lane))
                continue;
            qx_texel mean = {{0}};
            if (V_LANE(cover, lane) > 0)
                mean = average_slowly(source, (int)cells->face[i + lane], &across, &down, lane);
            for (int c = 0; c < channels; c++)
                cells->means[c][i + lane] = mean.channel[c];
        }
    }
}

static void read_boxes(const qx_pass *pass, const qx_source *source, const cell_grid *grid,
                       cell_values *cells) {
    FOR_FORMAT(&source->image, average_boxes, source, grid, pass->plan->texel_width, cells);
}

static void average_cells(const qx_pass *pass, const qx_source *source, const cell_grid *grid,
                          cell_values *cells) {
    read_boxes(pass, source, grid, cells);
    if (source->partial)
        qx_apply_coverage(source, false, (qx_positions){cells->x, cells->y, cells->face},
                          grid->rows * grid->pitch, means_of(cells));
}

/* One cell of a grid, as a grid of `parts` x `parts`. */
static cell_grid cut_cell(const cell_grid *grid, int index, int parts) {
    const int column = index % grid->pitch, row = index / grid->pitch;
    return (cell_grid){.face = grid->face,
                       .shift = grid->shift,
                       .x = grid->x + column * grid->step,
                       .y = grid->y + row * grid->step,
                       .step = grid->step / parts,
                       .columns = parts,
                       .rows = parts,
                       .pitch = parts + 1};
}

/* Sets one of `cells` to the mean of a grid of parts. */
static void join_parts(const qx_source *source, const cell_grid *grid, const cell_values *parts,
                       cell_values *cells, int index) {
    for (int c = 0; c < working_channels(source); c++) {
        double sum = 0, total = 0;
        for (int y = 0; y < grid->rows; y++) {
            for (int i = y * grid->pitch; i < y * grid->pitch + grid->columns; i++) {
                sum += (double)parts->solid_angle[i] * parts->means[c][i];
                total += parts->solid_angle[i];
            }
        }
        if (total > 0)
            cells->means[c][index] = (float)(sum / total);
    }
}

/* Seen from above the nearer pole, a cell is a quadrilateral. Each wedge is the stretch of one
 * meridian that lies within it. `middle` and `span` give the columns that the wedges cover. */
static void find_wedges(const qx_plan *plan, const qx_points *corners, float middle, float span,
                        cell_values *wedges) {
    const float height = (float)plan->sampled.height, half_turns = 2 / (float)plan->sampled.width;
    const bool south = corners->y[0] > height / 2;
    for (int i = 0; i < QX_AREA_WEDGES; i += LANES) {
        const reals x = middle + span * ((v_iota() + ((float)i + 0.5f)) / QX_AREA_WEDGES - 0.5f);
        reals along[4], across[4], near = v_splat(height), far = v_splat(0);
        for (int k = 0; k < 4; k++) {
            const int corner = k ^ k >> 1; /* in order round the cell */
            const float distance = south ? height - corners->y[corner] : corners->y[corner];
            v_sincospi((corners->x[corner] - x) * half_turns, &across[k], &along[k]);
            along[k] *= distance, across[k] *= distance;
        }
        for (int k = 0, last = 3; k < 4; last = k++) {
            const masks crosses = (across[k] < 0) ^ (across[last] < 0);
            const reals share = v_ratio(v_abs(across[k]), v_abs(across[k] - across[last]));
            const reals at = v_max(along[k] + share * (along[last] - along[k]), v_splat(0));
            near = v_select(crosses, v_min(near, at), near);
            far = v_select(crosses, v_max(far, at), far);
        }
        near = v_min(near, far);
        const reals top = clear_of_poles(plan, near), bottom = clear_of_poles(plan, far);
        /* Variances add, as clear_of_poles takes them to. */
        const reals tall =
            v_sqrt((bottom - top) * (bottom - top) + plan->widening * plan->widening);
        v_store(wedges->x + i, x);
        v_store(wedges->y + i, south ? height - (top + bottom) * 0.5f : (top + bottom) * 0.5f);
        v_store(wedges->width + i,
                v_splat(fmaxf(span / QX_AREA_WEDGES + plan->widening, least_side)));
        v_store(wedges->height + i, v_max(tall, v_splat(least_side)));
        v_store(wedges->face + i, v_splat(0));
        v_store(wedges->solid_angle + i, (far - near) * (far + near));
    }
}

/* Replaces a cell's mean with that of its wedges. */
static void average_wedges(const qx_pass *pass, const qx_source *source, const cell_grid *grid,
                           int index, cell_values *cells) {
    const cell_grid cell = cut_cell(grid, index, 1);
    const cell_grid fan = {.columns = QX_AREA_WEDGES, .rows = 1, .pitch = QX_AREA_WEDGES};
    qx_points corners;
    qx_locate(pass, cell.face, &corners, place_points(&cell, 0, 2, &corners));
    for (int corner = 0; corner < 4; corner++)
        corners.x[corner] += cell.shift;
    /* A cell that is a third of a turn wide may hold the pole. */
    const float turn = (float)pass->plan->sampled.width;
    const float span = cells->width[index] - pass->plan->widening;
    cell_values wedges;
    find_wedges(pass->plan, &corners, cells->x[index], span > turn / 3 ? turn : span, &wedges);
    read_boxes(pass, source, &fan, &wedges);
    join_parts(source, &fan, &wedges, cells, index);
}

QX_INLINE masks is_bright(const qx_source *source, const cell_values *cells, int i) {
    masks bright = {0};
    for (int c = 0; c < qx_colour_count(source->image.channels); c++)
        bright |= v_abs(v_load(cells->means[c] + i)) > source->bright;
    return bright;
}

/* Calls `improve` for each cell that no box fits, or that is bright and at least `least_width`. */
QX_INLINE void improve_cells(void (*improve)(const qx_pass *, const qx_source *, const cell_grid *,
                                             int, cell_values *),
                             float least_width, const qx_pass *pass, const qx_source *source,
                             const cell_grid *grid, cell_values *cells) {
    const int count = grid->rows * grid->pitch;
    for (int i = 0; i < count; i += LANES) {
        const masks needed =
            (v_load(cells->misfit + i) != 0) |
            (is_bright(source, cells, i) & (v_load(cells->width + i) >= least_width));
        for (int lane = 0; v_any(needed) && lane < LANES; lane++)
            if (V_IS_TRUE(needed, lane) && i + lane < count &&
                (i + lane) % grid->pitch < grid->columns)
                improve(pass, source, grid, i + lane, cells);
    }
}

/* Replaces a cell's mean with that of its parts. */
static void refine(const qx_pass *pass, const qx_source *source, const cell_grid *grid, int index,
                   cell_values *cells) {
    const cell_grid fine = cut_cell(grid, index, QX_AREA_REFINEMENT);
    cell_values parts;
    find_boxes(pass, &fine, &parts);
    move_boxes(pass, &fine, fine.shift, &parts);
    average_cells(pass, source, &fine, &parts);
    if (pass->plan->wedge_box > 0)
        improve_cells(average_wedges, pass->plan->wedge_box, pass, source, &fine, &parts);
    join_parts(source, &fine, &parts, cells, index);
}

/* Adds a block's cells, which start at cell (left, top) of the tile, to their pixels. The rows of
 * cells that share a row of pixels are summed first. */
static void add_to_pixels(const cell_grid *grid, const cell_values *cells, int channels, int left,
                          int top, int parts, int tile_width, qx_planes pixels) {
    int pixel_of[BLOCK_PITCH];
    for (int column = 0; column < grid->columns; column++)
        pixel_of[column] = (left + column) / parts;
    for (int row = 0, end; row < grid->rows; row = end) {
        const int y = (top + row) / parts;
        end = smaller((y + 1) * parts - top, grid->rows);
        const qx_planes line = planes_from(pixels, (ptrdiff_t)y * tile_width);
        for (int c = 0; c < channels && parts == 1; c++)
            memcpy(plane(line, c) + left, cells->means[c] + (ptrdiff_t)row * BLOCK_PITCH,
                   (size_t)grid->columns * sizeof(float));
        for (int c = 0; c <= channels && parts > 1; c++) {
            float sums[BLOCK_PITCH];
            for (int i = 0; i < BLOCK_PITCH; i += LANES) {
                reals sum = v_splat(0);
                for (int at = row * BLOCK_PITCH + i; at < end * BLOCK_PITCH; at += BLOCK_PITCH)
                    sum += v_load(cells->solid_angle + at) *
                           (c < channels ? v_load(cells->means[c] + at) : v_splat(1));
                v_store(sums + i, sum);
            }
            float *out = plane(line, c < channels ? c : 4);
            for (int column = 0; column < grid->columns; column++)
                out[pixel_of[column]] += sums[column];
        }
    }
}

static qx_planes planes_of_turn(qx_planes out, int turn) {
    return (qx_planes){plane(out, 5 * turn), out.step};
}

static void integrate_block(const qx_pass *pass, const qx_source *source, qx_tile tile, int left,
                            int top, qx_planes out) {
    const int parts = pass->plan->subdivisions;
    const float quarter = (float)pass->plan->sampled.width / 4;
    cell_grid grid = {.face = tile.face,
                      .x = tile.rect.x + (double)left / parts,
                      .y = tile.rect.y + (double)top / parts,
                      .step = 1.0 / parts,
                      .columns = smaller(tile.rect.width * parts - left, BLOCK_PITCH - 1),
                      .rows = smaller(tile.rect.height * parts - top, BLOCK_ROWS),
                      .pitch = BLOCK_PITCH};
    cell_values cells;
    find_boxes(pass, &grid, &cells);
    const int count = grid.rows * grid.pitch;
    const qx_bounds bounds = qx_bounds_of((qx_positions){cells.x, cells.y, NULL}, count);
    qx_prefetch(source, bounds, pass->plan->turns, count);
    for (int turn = 0; turn < pass->plan->turns; turn++) {
        grid.shift = (float)turn * quarter;
        move_boxes(pass, &grid, turn > 0 ? quarter : 0, &cells);
        average_cells(pass, source, &grid, &cells);
        improve_cells(refine, 0, pass, source, &grid, &cells);
        add_to_pixels(&grid, &cells, working_channels(source), left, top, parts, tile.rect.width,
                      planes_of_turn(out, turn));
    }
}

void qx_integrate_tile(const qx_pass *pass, const qx_source *source, qx_tile tile, qx_planes out) {
    const int parts = pass->plan->subdivisions, turns = pass->plan->turns;
    const int pixels = tile.rect.width * tile.rect.height;
    for (int c = 0; c < 5 * turns && parts > 1; c++)
        memset(plane(out, c), 0, padded((size_t)pixels) * sizeof(float));
    for (int top = 0; top < tile.rect.height * parts; top += BLOCK_ROWS)
        for (int left = 0; left < tile.rect.width * parts; left += BLOCK_PITCH - 1)
            integrate_block(pass, source, tile, left, top, out);
    for (int turn = 0; turn < turns && parts > 1; turn++) {
        const qx_planes sums = planes_of_turn(out, turn);
        for (int c = 0; c < working_channels(source); c++)
            for (int i = 0; i < pixels; i += LANES)
                v_store(plane(sums, c) + i,
                        v_ratio(v_load(plane(sums, c) + i), v_load(plane(sums, 4) + i)));
    }
}
