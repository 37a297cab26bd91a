/* Where in the source each point of the target falls. */
#include "projection/layouts/layout_body.h"
#include "resample/stages.h"

static void scale_and_shift(float *values, int count, float scale, float shift) {
    if (scale == 1 && shift == 0)
        return;
    for (int i = 0; i < count; i += LANES)
        v_store(values + i, v_load(values + i) * scale + shift);
}

static void rotate(const qx_rotation *rotation, qx_points *points, int count) {
    float m[3][3];
    for (int i = 0; i < 9; i++)
        m[i / 3][i % 3] = (float)rotation->m[i / 3][i % 3];
    for (int i = 0; i < count; i += LANES) {
        const reals3 dir = load_dir(points, i);
        for (int row = 0; row < 3; row++)
            v_store(points->dir[row] + i,
                    m[row][0] * dir.x + m[row][1] * dir.y + m[row][2] * dir.z);
    }
}

void qx_locate(const qx_pass *pass, int face, qx_points *points, int count) {
    const qx_plan *plan = pass->plan;
    const qx_geometry *from = &plan->sampled, *to = &plan->job.to;
    scale_and_shift(points->x, count, 1, to->shift_x);
    scale_and_shift(points->y, count, 1, to->shift_y);
    if (plan->aligned) {
        scale_and_shift(points->x, count, (float)from->width / (float)to->width, 0);
        scale_and_shift(points->y, count, (float)from->height / (float)to->height, 0);
        for (int i = 0; i < count; i += LANES)
            v_store(points->face + i, v_splat((float)face));
    } else {
        pass->target_layout->to_dir(to, face, points, count);
        if (plan->rotates)
            rotate(&plan->job.rotation, points, count);
        pass->source_layout->from_dir(from, points, count);
    }
    scale_and_shift(points->x, count, 1, -from->shift_x);
    scale_and_shift(points->y, count, 1, -from->shift_y);
}

void qx_apply_coverage(const qx_source *source, bool sharp, qx_positions at, int count,
                       qx_planes samples) {
    const int channels = source->image.channels;
    for (int i = 0; i < count; i += LANES) {
        const reals cover = coverage_at(source, at.x + i, at.y + i, sharp);
        for (int c = 0; c < channels; c++)
            v_store(plane(samples, c) + i, v_load(plane(samples, c) + i) * cover);
        if (!qx_has_alpha(channels))
            v_store(plane(samples, channels) + i, cover);
    }
}
