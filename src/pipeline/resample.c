#include "pipeline/resample.h"

#include "gpu/resample.h"
#include "pipeline/lenses.h"
#include "pixels/border.h"
#include "pixels/samples.h"
#include "pixels/ycbcr.h"
#include "platform/headless_gl.h"

bool check_resampled(qx_status status, app_error *error) {
    return status == QX_OK ||
           fail(error, ERROR_MEMORY, "%s while resampling; free some, or use a smaller --size",
                qx_status_message(status));
}

void set_background(const frame_plan *plan, const qx_image *shape, qx_job *job) {
    float codes[3];
    ycbcr_from_srgb(plan->background, &(colour_description){.range = RANGE_FULL}, 8, codes);
    for (int c = 0; c < 3; c++) {
        const float value = shape->channels < 3 ? codes[0] / 255 : plan->background[c];
        job->background[c] = shape->type == QX_SAMPLE_F32 ? qx_srgb_to_linear(value) : value;
    }
}

static void show_progress(void *context, double share) {
    const progress_sink *progress = context;
    progress->show(progress->context, share, 0);
}

static qx_job job_for_plane(const frame_resampler *resampler, const frame *source,
                            const frame *result, int plane) {
    const frame_plan *plan = resampler->plan;
    const qx_image *shape = result->planes;
    qx_job job = plan->job;
    job.supply = resampler->supply;
    if (plan->views)
        job.rotation = plan->views[resampler->view];
    if (plane == 0 && plan->progress.show && !plan->every_frame && !plan->views) {
        job.progress = show_progress;
        job.progress_context = (void *)&plan->progress;
    }
    if (!result->sampling.planes) {
        set_background(plan, shape, &job);
        return job;
    }
    if (plane > 0) {
        job.from = chroma_of(job.from, source->sampling);
        job.to = chroma_of(job.to, result->sampling);
        /* Chroma that is stretched to full size gains nothing that shows from Lanczos. */
        if (!job.filter && !job.fit && result->sampling.step_x < source->sampling.step_x &&
            qx_shrink_factor(&job.from, &job.to) < 0.7)
            job.filter = QX_FILTER_CUBIC;
    }
    float codes[3];
    ycbcr_from_srgb(plan->background, &source->colour, result->sampling.bits, codes);
    job.background[0] = codes[plane] / qx_white(shape->type);
    job.ceiling = (float)((1 << result->sampling.bits) - 1) / qx_white(shape->type);
    return job;
}

static bool create_mappings(frame_resampler *resampler, const frame *source, const frame *result) {
    float last_background = 0;
    for (int plane = 0; plane < source->plane_count; plane++) {
        const qx_job job = job_for_plane(resampler, source, result, plane);
        if (plane == 2 && job.background[0] == last_background) {
            resampler->groups[1].count++;
            continue;
        }
        last_background = job.background[0];
        qx_mapping *mapping = qx_mapping_for_job(
            &job, source->planes->type, resampler->plan->every_frame && !resampler->plan->views);
        if (!mapping)
            return false;
        resampler->groups[resampler->group_count++] = (struct plane_group){plane, 1, mapping};
    }
    return true;
}

static void drop_mappings(frame_resampler *resampler) {
    for (; resampler->group_count > 0; resampler->group_count--)
        qx_mapping_destroy(resampler->groups[resampler->group_count - 1].mapping);
}

static void drop_shared(frame_resampler *resampler) {
    for (int i = 0; i < QX_MAX_PLANES; i++)
        qx_prepared_free(&resampler->shared[i]);
}

static bool run_on_cpu(frame_resampler *resampler, const frame *source, const frame *result,
                       app_error *error) {
    if (resampler->plan->views)
        drop_mappings(resampler);
    qx_status status = resampler->group_count > 0 || create_mappings(resampler, source, result)
                           ? QX_OK
                           : QX_ERROR_MEMORY;
    for (int i = 0; i < resampler->group_count && status == QX_OK; i++) {
        const struct plane_group *group = &resampler->groups[i];
        const qx_image *from = &source->planes[group->first], *to = &result->planes[group->first];
        status = resampler->plan->views
                     ? qx_mapping_run_sharing(group->mapping, from, to, group->count,
                                              &resampler->shared[group->first])
                     : qx_mapping_run(group->mapping, from, to, group->count);
    }
    return check_resampled(status, error);
}

static bool run_on_gpu(frame_resampler *resampler, const frame *source, const frame *result,
                       app_error *error) {
    const qx_job job = job_for_plane(resampler, source, result, 0);
    headless_gl gl;
    const bool done =
        headless_gl_open(&gl, error) && gpu_run_job(&job, source->planes, result->planes, error);
    headless_gl_close(&gl);
    return done || fail(error, error->kind, "%s; --backend cpu needs no GPU", error->message);
}

static bool allocate_result(const frame_plan *plan, frame *result, app_error *error) {
    const qx_geometry *to = &plan->job.to;
    if (plan->reading.planes)
        return frame_allocate_planes(result, to->width, to->height, plan->sampling, error);
    frame_free(result);
    return frame_allocate(result,
                          (qx_image){.width = to->width + 2 * plan->border,
                                     .height = to->height + 2 * plan->border,
                                     .channels = plan->channels + plan->late_background,
                                     .type = plan->working_type},
                          error);
}

bool resampler_run(frame_resampler *resampler, const frame *source, frame *result,
                   app_error *error) {
    const frame_plan *plan = resampler->plan;
    const bool is_new = resampler->view == 0 || plan->pair; /* whose eyes take turns */
    if (is_new)
        drop_shared(resampler);
    if (qx_layout_info(plan->job.from.layout)->is_disc) {
        if (is_new &&
            !mend_lenses(source, &plan->job.from, plan->job.threads, &resampler->mended, error))
            return false;
        source = &resampler->mended;
    }
    if (!allocate_result(plan, result, error))
        return false;
    frame_set_layout(result, plan->job.to.layout);
    result->colour = source->colour;
    result->time = source->time;
    result->duration = source->duration;
    frame inner = *result;
    inner.planes[0] = inside_border(result->planes, plan->border);
    return (plan->backend == BACKEND_GPU ? run_on_gpu : run_on_cpu)(resampler, source, &inner,
                                                                    error);
}

void resampler_free(frame_resampler *resampler) {
    drop_mappings(resampler);
    drop_shared(resampler);
    frame_free(&resampler->mended);
}
