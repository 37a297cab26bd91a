/* The public resampling calls: they check what a caller passed, and turn it into a job. */
#include <math.h>

#include "resample/arguments.h"
#include "resample/job.h"

int qx_version(void) {
    return QX_VERSION;
}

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

static bool read_options(const qx_resample_options *given, qx_resample_options *options) {
    const size_t first_size = offsetof(qx_resample_options, reserved) + sizeof given->reserved;
    return qx_read_options(given, first_size, options, sizeof *options) && isfinite(options->yaw) &&
           isfinite(options->pitch) && isfinite(options->roll) &&
           (unsigned)options->filter <= QX_FILTER_AREA && options->threads >= 0 &&
           options->reserved == 0 && options->reserved_2 == 0;
}

static bool can_fit(const qx_resample_options *options, const qx_image *source) {
    return !options->fit || (qx_has_kernel(options->fit) && source->type != QX_SAMPLE_F32 &&
                             (!options->filter || qx_has_kernel(options->filter)));
}

static qx_status check_pair(const qx_image *source, const qx_image *target, bool with_pixels) {
    if (!source || !target || (with_pixels && !(source->pixels && target->pixels)))
        return QX_ERROR_ARGUMENT;
    qx_status status = qx_check_image(source);
    if (status == QX_OK)
        status = qx_check_image(target);
    if (status != QX_OK)
        return status;
    if (!qx_is_whole_layout(source->layout))
        return QX_ERROR_LAYOUT;
    return source->channels == target->channels ? QX_OK : QX_ERROR_ARGUMENT;
}

static qx_status make_job(const qx_image *source, const qx_image *target, bool with_pixels,
                          const qx_resample_options *options, qx_job *job) {
    const qx_status status = check_pair(source, target, with_pixels);
    if (status != QX_OK)
        return status;
    qx_resample_options chosen;
    if (!read_options(options, &chosen) || !can_fit(&chosen, source))
        return QX_ERROR_ARGUMENT;
    *job = (qx_job){.from = qx_geometry_of(source),
                    .to = qx_geometry_of(target),
                    .rotation = qx_rotation_from_angles(chosen.yaw, chosen.pitch, chosen.roll),
                    .filter = chosen.filter,
                    .fit = chosen.fit,
                    .linear_light = chosen.linear_light != 0,
                    .threads = chosen.threads};
    job->to.fov = chosen.fov;
    return qx_parameters_are_valid(&job->to) ? QX_OK : QX_ERROR_ARGUMENT;
}

qx_status qx_resample(const qx_image *source, const qx_image *target,
                      const qx_resample_options *options) {
    qx_job job;
    const qx_status status = make_job(source, target, true, options, &job);
    return status == QX_OK ? qx_run_job(&job, source, target) : status;
}

qx_status qx_mapping_create(const qx_image *source, const qx_image *target,
                            const qx_resample_options *options, qx_mapping **mapping) {
    if (!mapping)
        return QX_ERROR_ARGUMENT;
    qx_job job;
    const qx_status status = make_job(source, target, false, options, &job);
    *mapping = status == QX_OK ? qx_mapping_for_job(&job, source->type, true) : NULL;
    return status == QX_OK && !*mapping ? QX_ERROR_MEMORY : status;
}

qx_status qx_mapping_apply(const qx_mapping *mapping, const qx_image *source,
                           const qx_image *target) {
    const qx_status status = mapping ? check_pair(source, target, true) : QX_ERROR_ARGUMENT;
    if (status != QX_OK)
        return status;
    return qx_mapping_suits(mapping, source, target) ? qx_mapping_run(mapping, source, target, 1)
                                                     : QX_ERROR_ARGUMENT;
}
