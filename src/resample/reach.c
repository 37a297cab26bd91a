/* Which part of the source a tile reads. */
#include "resample/stages.h"

qx_bounds qx_bounds_of(qx_positions at, int count) {
    reals2 least = {v_splat(FLT_MAX), v_splat(FLT_MAX)}, most = {-least.x, -least.y};
    for (int i = 0; i < count; i += LANES) {
        const reals x = v_load(at.x + i), y = v_load(at.y + i);
        least = (reals2){v_min(x, least.x), v_min(y, least.y)};
        most = (reals2){v_max(x, most.x), v_max(y, most.y)};
    }
    qx_bounds found = {FLT_MAX, FLT_MAX, -FLT_MAX, -FLT_MAX};
    for (int lane = 0; lane < LANES; lane++) {
        found.left = V_LANE(least.x, lane) < found.left ? V_LANE(least.x, lane) : found.left;
        found.top = V_LANE(least.y, lane) < found.top ? V_LANE(least.y, lane) : found.top;
        found.right = V_LANE(most.x, lane) > found.right ? V_LANE(most.x, lane) : found.right;
        found.bottom = V_LANE(most.y, lane) > found.bottom ? V_LANE(most.y, lane) : found.bottom;
    }
    return (qx_bounds){found.left - 3, found.top - 3, found.right + 3, found.bottom + 3};
}

/* Latitude has its peaks only at the poles, so a coarse grid over the tile finds them to within the
 * largest step between two of its points. A cell of the area filter reaches no further than that
 * beyond the tile, and taps and loads a few rows more. */
qx_rows qx_rows_read(const qx_pass *pass, qx_tile tile) {
    enum {
        SIDE = 8,
        TAPS = 6
    };
    const qx_reducer *reducer = &pass->plan->reducer;
    const float margin = (float)((reducer->lead + 1) * reducer->pixels) / (float)reducer->samples;
    const float step_x = ((float)tile.rect.width + 2 * margin) / (SIDE - 1);
    const float step_y = ((float)tile.rect.height + 2 * margin) / (SIDE - 1);
    qx_points grid;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            grid.x[row * SIDE + column] = (float)tile.rect.x - margin + (float)column * step_x;
            grid.y[row * SIDE + column] = (float)tile.rect.y - margin + (float)row * step_y;
        }
    }
    qx_locate(pass, tile.face, &grid, SIDE * SIDE);
    float largest = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        const float across = fabsf(grid.y[i] - grid.y[i % SIDE ? i - 1 : i]);
        const float down = fabsf(grid.y[i] - grid.y[i >= SIDE ? i - SIDE : i]);
        largest = across > largest ? across : largest;
        largest = down > largest ? down : largest;
    }
    const qx_bounds bounds = qx_bounds_of((qx_positions){grid.x, grid.y, NULL}, SIDE * SIDE);
    const float slack = 1.5f * largest + TAPS;
    return (qx_rows){(int)fmaxf(bounds.top - slack, 0),
                     (int)fminf(bounds.bottom + slack, QX_MAX_SIDE)};
}

/* A tile reads a few cache lines from each of many rows, which no processor foresees. Asked for all
 * at once, they arrive side by side. It is inlined, or GCC drops it as a call with no effect. */
QX_INLINE void prefetch(const qx_source *source, qx_bounds bounds, int samples) {
    const qx_image *image = &source->image;
    const float left = fmaxf(bounds.left, 0), right = fminf(bounds.right, (float)image->width - 1);
    const float top = fmaxf(bounds.top, 0), bottom = fminf(bounds.bottom, (float)image->height - 1);
    if (left > right || top > bottom || (right - left) * (bottom - top) > 16 * (float)samples)
        return;
    const ptrdiff_t length = ((int)right - (int)left) * qx_pixel_size(image);
    for (int y = (int)top; y <= (int)bottom; y++) {
        const uint8_t *row = qx_pixel_at(image, (int)left, y);
        for (ptrdiff_t i = 0; i < length; i += 64)
            V_PREFETCH(row + i);
        V_PREFETCH(row + length);
    }
}

void qx_prefetch(const qx_source *source, qx_bounds bounds, int turns, int samples) {
    const float width = (float)source->image.width;
    for (int turn = 0; turn < turns; turn++) {
        prefetch(source, bounds, samples);
        const float shift = width / 4 - (bounds.left + width / 4 >= width ? width : 0);
        bounds.left += shift;
        bounds.right += shift;
    }
}
