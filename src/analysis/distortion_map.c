#include <stdio.h>

#include "analysis/distortion.h"
#include "analysis/lettering.h"
#include "pixels/parallel.h"
#include "pixels/samples.h"
#include "support/colour_ramp.h"

typedef struct chart {
    studied_map map;
    const qx_image *image;
    int side;
    double top; /* the distortion at the top of the bar */
} chart;

static void draw_row(void *context, int y, float *scratch) {
    (void)scratch;
    const chart *work = context;
    for (int x = 0; x < work->side; x++) {
        /* Pixel centres lie on the creases, where there are two answers, so step just off them. */
        const double at[2] = {(2 * x + 1.02) / work->side - 1, 1 - (2 * y + 1.06) / work->side};
        double dir[3], lon, lat;
        if (work->map.projection == QX_PROJECTION_QUINCUNX)
            qx_map_to_dir_with_phi0(work->map.phi0, at, dir);
        else
            qx_map_to_dir(work->map.projection, at, dir);
        qx_dir_to_lon_lat(dir, &lon, &lat);
        const sphere_frame axes = frame_at(lon, lat);
        ramp_colour(indicatrix_at(work->map, &axes).angle / work->top,
                    qx_pixel_at(work->image, x, y));
    }
}

static void draw_bar(const chart *work) {
    const double unit = work->side / 100.0, first = 10 * unit, last = 97 * unit;
    for (int y = (int)first; y < last; y++)
        for (int x = (int)(103 * unit); x < 107 * unit; x++)
            ramp_colour((last - y - 0.5) / (last - first), qx_pixel_at(work->image, x, y));
    draw_label(work->image, "rad", 103 * unit, 4 * unit, 3 * unit);
    for (int tick = 0; tick * 0.2 <= work->top + 1e-9; tick++) {
        const double y = last - (last - first) * tick * 0.2 / work->top;
        char label[16];
        snprintf(label, sizeof label, "%.1f", tick * 0.2);
        memset(qx_pixel_at(work->image, (int)(107 * unit), (int)y), 0, 3 * (size_t)unit);
        draw_label(work->image, label, 109.5 * unit, y, 3 * unit);
    }
}

bool draw_distortion(studied_map map, int side, frame *pic, app_error *error) {
    const qx_image shape = {.width = side * 118 / 100,
                            .height = side,
                            .channels = 3,
                            .type = QX_SAMPLE_U8,
                            .layout = QX_LAYOUT_RECTILINEAR /* so no tags */};
    if (!frame_allocate(pic, shape, error))
        return false;
    memset(pic->memory, 255, pic->memory_size);
    /* One scale serves the three published maps. A worse dividing point needs a longer one. */
    const double top = fmax(1.1, ceil(10 * summarise_distortion(map, 2000).maximum) / 10);
    chart work = {map, &pic->planes[0], side, top};
    draw_bar(&work);
    if (qx_run_tasks(0, side, 0, draw_row, &work) == QX_OK)
        return true;
    frame_free(pic);
    return fail(error, ERROR_MEMORY, "out of memory");
}
