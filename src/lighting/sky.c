#include "lighting/sky.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "pixels/samples.h"
#include "resample/job.h"

/* Lossy files leave small negative values. The limit keeps every later sum finite. */
static bool clamp_light(float *samples, size_t count) {
    int unusable = 0;
    for (size_t i = 0; i < count; i++) {
        unusable |= !(fabsf(samples[i]) <= 1e30f);
        samples[i] = samples[i] > 0 ? samples[i] : 0;
    }
    return !unusable;
}

qx_status qx_sky_create(const qx_image *source, qx_layout layout, int width,
                        const qx_bake_options *options, qx_sky *sky) {
    const int height = qx_layout_info(layout)->height_for(width);
    float *samples = calloc((size_t)height, 3 * sizeof *samples * (size_t)width);
    if (!samples)
        return QX_ERROR_MEMORY;
    const size_t count = 3 * (size_t)width * (size_t)height;
    *sky = (qx_sky){
        {samples, 0, width, height, 3, QX_SAMPLE_F32, layout}, qx_best_isa(), options->threads};

    qx_image filled = sky->image;
    filled.channels = qx_colour_count(source->channels);
    qx_status status = qx_move_light(
        source, &filled, qx_rotation_from_angles(options->yaw, options->pitch, options->roll),
        options->threads);
    for (size_t i = count; filled.channels == 1 && i-- > 0;)
        samples[i] = samples[i / 3];
    if (status == QX_OK && !clamp_light(samples, count))
        status = QX_ERROR_ARGUMENT;
    if (status != QX_OK)
        free(samples);
    return status;
}

void qx_locate_block(const qx_image *image, qx_isa isa, qx_rect rect, qx_block *block) {
    const int count = rect.width * rect.height, face = rect.y / image->width;
    assert(count <= QX_MAX_POINTS && (rect.y + rect.height - 1) / image->width == face);
    qx_points *points = &block->points;
    for (int y = 0, i = 0; y < rect.height; y++) {
        for (int x = 0; x < rect.width; x++, i++) {
            points->x[i] = (float)(rect.x + x) + 0.5f;
            points->y[i] = (float)(rect.y + y) + 0.5f;
            block->area[i] = 1;
        }
    }
    const qx_geometry geometry = qx_geometry_of(image);
    const qx_layout_class *layout = QX_FOR_ISA(qx_layouts, isa)->classes[image->layout];
    if (layout->solid_angle)
        layout->solid_angle(&geometry, face, points, count, block->area);
    layout->to_dir(&geometry, face, points, count);
    for (int i = 0; i < count; i++) {
        const float x = points->dir[0][i], y = points->dir[1][i], z = points->dir[2][i];
        const float scale = 1 / sqrtf(x * x + y * y + z * z);
        for (int axis = 0; axis < 3; axis++)
            points->dir[axis][i] *= scale;
    }
}

void qx_visit_texels(const qx_image *image, qx_isa isa,
                     void (*visit)(void *context, int x, int y, const float dir[3], float area),
                     void *context) {
    const int run = image->width < 256 ? image->width : 256;
    qx_block block = {0};
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x += run) {
            qx_locate_block(image, isa, (qx_rect){x, y, run, 1}, &block);
            for (int i = 0; i < run; i++) {
                const float dir[3] = {block.points.dir[0][i], block.points.dir[1][i],
                                      block.points.dir[2][i]};
                visit(context, x + i, y, dir, block.area[i]);
            }
        }
    }
}
