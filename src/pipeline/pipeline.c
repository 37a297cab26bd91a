#include "pipeline/pipeline.h"

#include <assert.h>

#include "pipeline/finish.h"
#include "pipeline/inflow.h"
#include "pipeline/resample.h"
#include "pixels/samples.h"
#include "platform/threads.h"

frame_plan plan_reading(const panorama *pano, decode_options reading) {
    frame_plan plan = {.reading = reading,
                       .job = {.from = pano->place.geometry, .threads = reading.threads}};
    if (reading.shrink > 1) {
        plan.job.from.width /= reading.shrink;
        plan.job.from.height /= reading.shrink;
    }
    return plan;
}

void plan_resampling(frame_plan *plan, const panorama *pano, qx_geometry to, qx_rotation rotation,
                     qx_sample_type type) {
    const int channels = pano->file.channels;
    plan->resamples = true;
    plan->job.to = to;
    plan->job.rotation = rotation;
    plan->channels = channels + (!qx_has_alpha(channels) && qx_is_partial(&plan->job.from));
    plan->working_type = plan->type = type;
}

struct pipeline;

/* Work on one frame, beside the resampling if a thread can be had. */
typedef struct side_task {
    struct pipeline *owner;
    frame *pic;
    qx_thread thread;
    bool running, failed;
    app_error error;
} side_task;

typedef struct pipeline {
    const frame_plan *plan;
    panorama *pano;
    frame_sink sink;
    frame_resampler resampler;
    frame sources[2], results[2]; /* used in turn */
    frame eyes[2];
    side_task reading, handing_on;
    inflow flow;
} pipeline;

static void start_task(side_task *task, void (*work)(void *task), frame *pic, bool aside) {
    task->pic = pic;
    task->running = aside && qx_thread_start(&task->thread, work, task);
    if (!task->running)
        work(task);
}

static bool await_task(side_task *task, app_error *error) {
    if (task->running)
        qx_thread_join(&task->thread);
    task->running = false;
    if (task->failed)
        *error = task->error;
    return !task->failed;
}

static void read_frame(void *context) {
    side_task *task = context;
    pipeline *p = task->owner;
    const decode_options options = inflow_options(&p->flow);
    task->failed = !panorama_read(p->pano, &options, task->pic, &task->error);
    inflow_end(&p->flow, task->failed ? NULL : task->pic);
}

static void hand_on(void *context) {
    side_task *task = context;
    const frame_sink sink = task->owner->sink;
    task->failed = !sink.take(sink.context, task->pic, &task->error);
}

static bool transform_pair(pipeline *p, const frame *left, frame *result, app_error *error) {
    const frame right = panorama_other_eye(p->pano, &p->plan->reading, left);
    for (int i = 0; i < 2; i++)
        if (!resampler_run(&p->resampler, i ? &right : left, &p->eyes[i], error) ||
            !finish_frame(p->plan, &p->eyes[i], error))
            return false;
    return join_eyes(p->eyes, p->plan->pair, result, error);
}

static int count_views(const frame_plan *plan) {
    return plan->views ? plan->view_count : 1;
}

/* Leaves one view of `source` in `result`, whatever that held before. */
static bool transform(pipeline *p, frame *source, int view, frame *result, app_error *error) {
    const frame_plan *plan = p->plan;
    p->resampler.view = view;
    if (view == 0 && plan->prepare && !plan->prepare(plan->context, source, error))
        return false;
    if (!plan->resamples) {
        const frame spare = *result;
        *result = *source;
        *source = spare;
        return true;
    }
    if (plan->pair)
        return transform_pair(p, source, result, error);
    if (!resampler_run(&p->resampler, source, result, error))
        return false;
    if (!plan->every_frame && !p->flow.overlaps && !plan->views)
        frame_free(source); /* before finishing needs room */
    return finish_frame(plan, result, error);
}

static bool run_first_frame(pipeline *p, app_error *error) {
    const frame_plan *plan = p->plan;
    p->resampler.supply = inflow_supply(&p->flow);
    start_task(&p->reading, read_frame, p->sources, p->flow.overlaps);
    bool done =
        inflow_begin(&p->flow) &&
        transform(p, p->flow.overlaps ? &p->flow.growing : p->sources, 0, p->results, error);
    inflow_leave(&p->flow);
    if (!await_task(&p->reading, error))
        return false;
    for (int view = 1; done; view++) {
        const bool is_last = view == count_views(plan);
        if (is_last)
            frame_free(p->sources);
        if (!p->sink.take(p->sink.context, p->results, error))
            return false;
        if (is_last)
            return true;
        if (plan->progress.show)
            plan->progress.show(plan->progress.context, (double)view / plan->view_count, 0);
        done = transform(p, p->sources, view, p->results, error);
    }
    return fail_in(error, panorama_name(p->pano));
}

static void show_progress(const pipeline *p, double seconds, long frames) {
    const video_facts *video = &p->pano->file.video;
    const progress_sink progress = p->plan->progress;
    if (progress.show)
        progress.show(progress.context, video->duration > 0 ? seconds / video->duration : -1,
                      frames);
}

static bool run_every_frame(pipeline *p, app_error *error) {
    const rational tick = p->pano->file.video.tick;
    int64_t first_time = 0;
    double ticks = 0; /* that are done */
    start_task(&p->reading, read_frame, p->sources, false);
    for (long count = 0; await_task(&p->reading, error); count++) {
        frame *source = &p->sources[count % 2];
        if (count > 0)
            show_progress(p, ticks * tick.top / tick.bottom, count);
        if (source->plane_count == 0)
            return await_task(&p->handing_on, error);
        first_time = count == 0 ? source->time : first_time;
        ticks = (double)source->time - (double)first_time + (double)source->duration;
        start_task(&p->reading, read_frame, &p->sources[1 - count % 2], true);
        for (int view = 0; view < count_views(p->plan); view++) {
            frame *result = &p->results[p->handing_on.pic == p->results];
            if (!transform(p, source, view, result, error))
                return fail_in(error, panorama_name(p->pano));
            if (!await_task(&p->handing_on, error))
                return false;
            start_task(&p->handing_on, hand_on, result, true);
        }
    }
    return false;
}

bool pipeline_run(const frame_plan *plan, panorama *pano, frame_sink sink, app_error *error) {
    assert(!plan->every_frame || pano->is_video);
    assert(!plan->reading.planes || pano->has_planes);
    pipeline p = {.plan = plan,
                  .pano = pano,
                  .sink = sink,
                  .resampler.plan = plan,
                  .reading.owner = &p,
                  .handing_on.owner = &p,
                  .flow = inflow_for(plan, pano)};
    const bool done = (plan->every_frame ? run_every_frame : run_first_frame)(&p, error);
    app_error later;
    await_task(&p.reading, &later);
    await_task(&p.handing_on, &later);
    resampler_free(&p.resampler);
    for (int i = 0; i < 2; i++) {
        frame_free(&p.sources[i]);
        frame_free(&p.results[i]);
        frame_free(&p.eyes[i]);
    }
    return done;
}

static bool keep_frame(void *context, frame *result, app_error *error) {
    (void)error;
    *(frame *)context = *result;
    *result = (frame){0};
    return true;
}

bool pipeline_frame(const frame_plan *plan, panorama *pano, frame *result, app_error *error) {
    assert(!plan->every_frame);
    *result = (frame){0};
    return pipeline_run(plan, pano, (frame_sink){keep_frame, result}, error);
}
