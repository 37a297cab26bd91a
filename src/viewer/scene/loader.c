#include "viewer/scene/loader.h"

#include <stdlib.h>
#include <string.h>

#include "platform/folder.h"

/* Returns whether `pano` is open. If not, `result` is final. The player opens a video anew, so one
 * that comes down a pipe is shown as its first frame. */
static bool open_scene(const char *path, open_options open, panorama *pano, load_result *result) {
    if (!panorama_open(pano, path, &open, &result->error))
        return false;
    if (!pano->is_video)
        return true;
    if (!path_is_regular_file(path)) {
        notify(open.file.notices, "%s: a video in a pipe cannot play; this is its first frame",
               panorama_name(pano));
        return true;
    }
    result->footage = footage_of(pano);
    if (player_load_library(&result->error))
        result->kind = LOAD_VIDEO;
    else
        error_name_file(&result->error, path);
    panorama_close(pano);
    return false;
}

static void decode(panorama *pano, decode_options options, load_result *result) {
    const bool loaded = scene_load(&result->scene, pano, &options, &result->error);
    result->kind = !loaded ? LOAD_FAILED : options.shrink > 1 ? LOAD_PREVIEW : LOAD_FULL;
}

static bool is_superseded(const loader *l) {
    return l->request.path || l->stopping;
}

/* Hands the result over. Returns whether the request is still wanted. */
static bool deliver(loader *l, load_result *result) {
    qx_monitor_lock(&l->monitor);
    if (is_superseded(l)) {
        scene_free(&result->scene);
    } else {
        scene_free(&l->result.scene);
        l->result = *result;
        l->held = result->kind == LOAD_PREVIEW;
        inbox_wake(l->inbox);
    }
    while (l->held && !is_superseded(l))
        qx_monitor_wait(&l->monitor);
    const bool wanted = !is_superseded(l);
    qx_monitor_unlock(&l->monitor);
    result->scene = (scene){0};
    return wanted;
}

static void load(loader *l, const struct load_request *wish) {
    const notice_sink notices = inbox_notices(l->inbox);
    const int threads = l->options->threads;
    panorama pano;
    const placement_flags *choice = wish->has_choice ? &wish->choice : NULL;
    load_result result = {.kind = LOAD_FAILED};
    if (!choice && preloader_take(&l->neighbours, wish->path, &result.scene, notices))
        result.kind = LOAD_FULL;
    if (result.kind == LOAD_FULL ||
        !open_scene(wish->path, options_to_view(l->options, choice, notices), &pano, &result)) {
        deliver(l, &result);
        return;
    }
    const int shrink = wish->wants_preview ? scene_preview_shrink(&pano) : 1;
    if (shrink > 1)
        decode(&pano, (decode_options){.shrink = shrink, .threads = threads}, &result);
    if (result.kind != LOAD_PREVIEW || deliver(l, &result)) {
        decode(&pano, (decode_options){.threads = threads, .notices = notices}, &result);
        deliver(l, &result);
    }
    panorama_close(&pano);
}

static void serve(void *context) {
    loader *l = context;
    qx_monitor_lock(&l->monitor);
    while (!l->stopping) {
        const struct load_request wish = l->request;
        if (!wish.path) {
            qx_monitor_wait(&l->monitor);
            continue;
        }
        l->request.path = NULL;
        qx_monitor_unlock(&l->monitor);
        load(l, &wish);
        free(wish.path);
        qx_monitor_lock(&l->monitor);
    }
    qx_monitor_unlock(&l->monitor);
}

bool loader_start(loader *l, const viewer_options *options, inbox *box, app_error *error) {
    *l = (loader){.options = options, .inbox = box, .monitor = QX_MONITOR_INIT};
    preloader_init(&l->neighbours, options);
    return qx_thread_start(&l->thread, serve, l) ||
           fail(error, ERROR_MEMORY, "cannot start a thread; close some programs");
}

static void wake_and_unlock(loader *l) {
    qx_monitor_wake_all(&l->monitor);
    qx_monitor_unlock(&l->monitor);
}

bool loader_request(loader *l, const char *path, const placement_flags *choice, bool preview,
                    app_error *error) {
    char *copy = strdup(path);
    if (!copy)
        return fail(error, ERROR_MEMORY, "%s: out of memory", path);
    qx_monitor_lock(&l->monitor);
    free(l->request.path);
    l->request = (struct load_request){copy, choice != NULL, preview,
                                       choice ? *choice : (placement_flags){0}};
    scene_free(&l->result.scene);
    l->result.kind = LOAD_NOTHING;
    wake_and_unlock(l);
    return true;
}

bool loader_take(loader *l, load_result *result) {
    qx_monitor_lock(&l->monitor);
    const bool ready = l->result.kind != LOAD_NOTHING;
    if (ready) {
        *result = l->result;
        l->result = (load_result){0};
    }
    qx_monitor_unlock(&l->monitor);
    return ready;
}

void loader_proceed(loader *l) {
    qx_monitor_lock(&l->monitor);
    l->held = false;
    wake_and_unlock(l);
}

void loader_stop(loader *l) {
    qx_monitor_lock(&l->monitor);
    l->stopping = true;
    wake_and_unlock(l);
    qx_thread_join(&l->thread);
    preloader_stop(&l->neighbours);
    free(l->request.path);
    scene_free(&l->result.scene);
}
