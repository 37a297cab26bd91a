#include "convert/planes.h"

#include "convert/target.h"
#include "platform/threads.h"

static qx_status run_planes(const qx_job *luma, const picture *source, const picture *result) {
    qx_status status = QX_OK;
    for (int plane = 0, count = 1; plane < 3 && status == QX_OK; plane += count) {
        const qx_image *from = &source->planes[plane], *into = &result->planes[plane];
        qx_job job = *luma;
        job.from.width = from->width, job.from.height = from->height;
        job.to.width = into->width, job.to.height = into->height;
        job.background[0] = luma->background[plane];
        job.progress = plane == 0 ? job.progress : NULL;
        count = plane == 1 && luma->background[1] == luma->background[2] ? 2 : 1;
        qx_mapping *mapping = qx_mapping_create(&job, from->type, false);
        status = mapping ? qx_mapping_run(mapping, from, into, count) : QX_ERROR_MEMORY;
        qx_mapping_free(mapping);
    }
    return status;
}

bool resample_planes(const qx_job *job, const picture *source, picture *result, app_error *error) {
    return picture_allocate_planes(result, job->to.width, job->to.height, job->to.layout, error) &&
           check_resampled(run_planes(job, source, result), error);
}

typedef struct overlap {
    qx_job job;
    picture source;
    const picture *result;
    qx_status status;

    qx_thread resampler;
    bool running;
    qx_monitor monitor;
    double decoded; /* the share of the rows; negative once decoding has failed */
} overlap;

static bool await_source(void *context, double share) {
    overlap *work = context;
    qx_monitor_lock(&work->monitor);
    while (work->decoded >= 0 && work->decoded < share)
        qx_monitor_wait(&work->monitor);
    const bool coming = work->decoded >= 0;
    qx_monitor_unlock(&work->monitor);
    return coming;
}

static void resample(void *context) {
    overlap *work = context;
    work->status = run_planes(&work->job, &work->source, work->result);
}

static void on_decoded(void *context, double share) {
    overlap *work = context;
    qx_monitor_lock(&work->monitor);
    work->decoded = share;
    qx_monitor_wake_all(&work->monitor);
    qx_monitor_unlock(&work->monitor);
    if (share == 0)
        work->running = qx_thread_start(&work->resampler, resample, work);
    else if (share < 0 && work->running)
        qx_thread_join(&work->resampler); /* before the pixels are freed */
}

bool decode_and_resample_planes(const qx_job *job, const panorama *pano, notice_sink notices,
                                const char *name, picture *result, app_error *error) {
    if (!picture_allocate_planes(result, job->to.width, job->to.height, job->to.layout, error))
        return fail_in(error, name);
    overlap work = {.job = *job, .result = result, .monitor = QX_MONITOR_INIT};
    work.job.await_source = await_source;
    work.job.await_context = &work;
    const decode_options options = {
        .planes = true, .notices = notices, .on_decoded = on_decoded, .context = &work};
    if (!panorama_decode(pano, &options, &work.source, error))
        return false;
    on_decoded(&work, 1);
    if (work.running)
        qx_thread_join(&work.resampler);
    else
        resample(&work);
    picture_free(&work.source);
    return check_resampled(work.status, error) || fail_in(error, name);
}
