/* The public resampling call: checks what a caller passed, and turns it into a job. */
#include <math.h>
#include <string.h>

#include "resample/job.h"
#include "resample/pixels.h"

const char *qx_status_message(qx_status status) {
    switch (status) {
    case QX_OK:
        return "success";
    case QX_ERROR_ARGUMENT:
        return "an argument is null or out of range";
    case QX_ERROR_SHAPE:
        return "an image's width and height do not suit its layout";
    case QX_ERROR_LAYOUT:
        return "the source's layout does not hold the whole sphere";
    case QX_ERROR_MEMORY:
        return "out of memory";
    }
    return "unknown status";
}

static qx_status check_image(const qx_image *image) {
    if (!image || !image->pixels || image->width < 1 || image->height < 1 ||
        image->width > QX_MAX_SIDE || image->height > QX_MAX_SIDE || image->channels < 1 ||
        image->channels > 4 || (unsigned)image->type > QX_SAMPLE_F32 ||
        (unsigned)image->layout >= QX_LAYOUT_COUNT)
        return QX_ERROR_ARGUMENT;
    const ptrdiff_t row = image->width * qx_pixel_size(image);
    if (qx_stride(image) > -row && qx_stride(image) < row)
        return QX_ERROR_ARGUMENT; /* the rows would overlap */
    return qx_layout_info(image->layout)->fits(image->width, image->height) ? QX_OK
                                                                            : QX_ERROR_SHAPE;
}

/* Members that the caller does not know keep their defaults. Members that this release does not
 * know must be at theirs. */
static bool read_options(const qx_resample_options *given, qx_resample_options *options) {
    *options = (qx_resample_options){0};
    if (!given)
        return true;
    if (given->size < offsetof(qx_resample_options, reserved) + sizeof given->reserved)
        return false;
    memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
    for (size_t i = sizeof *options; i < given->size; i++)
        if (((const unsigned char *)given)[i] != 0)
            return false;
    return isfinite(options->yaw) && isfinite(options->pitch) && isfinite(options->roll) &&
           (unsigned)options->filter <= QX_FILTER_AREA && options->threads >= 0 &&
           options->reserved == 0;
}

static qx_geometry geometry_of(const qx_image *image) {
    return (qx_geometry){.layout = image->layout, .width = image->width, .height = image->height};
}

qx_status qx_resample(const qx_image *source, const qx_image *target,
                      const qx_resample_options *options) {
    qx_status status = check_image(source);
    if (status == QX_OK)
        status = check_image(target);
    if (status != QX_OK)
        return status;
    if (!qx_layout_info(source->layout)->from_dir)
        return QX_ERROR_LAYOUT;
    qx_resample_options chosen;
    if (!read_options(options, &chosen) || source->channels != target->channels)
        return QX_ERROR_ARGUMENT;

    qx_job job = {.from = geometry_of(source),
                  .to = geometry_of(target),
                  .rotation = qx_rotation_from_angles(chosen.yaw, chosen.pitch, chosen.roll),
                  .filter = chosen.filter,
                  .linear_light = chosen.linear_light != 0,
                  .threads = chosen.threads};
    job.to.fov = chosen.fov;
    return qx_field_is_valid(&job.to) ? qx_run_job(&job, source, target) : QX_ERROR_ARGUMENT;
}
