#include "viewer/scene/stage.h"

#include <string.h>

enum {
    /* A few milliseconds of uploading, between which the window goes on answering. */
    TEXELS_PER_UPDATE = 3 << 20
};

bool stage_start(stage *s, const viewer_options *options, inbox *box, app_error *error) {
    *s = (stage){
        .inbox = box,
        .player_options = {.notices = inbox_notices(box), .wake = inbox_wake, .wake_context = box}};
    return loader_start(&s->loader, options, box, error);
}

void stage_clear(stage *s) {
    atlas_destroy(&s->shown);
    atlas_destroy(&s->incoming);
    player_close(s->player);
    s->player = NULL;
}

void stage_fail(stage *s, const app_error *error) {
    stage_clear(s);
    s->error = *error;
    s->loading = false;
    notify(s->inbox->log, "%s", error->message);
}

static void request(stage *s, bool preview) {
    atlas_destroy(&s->incoming);
    s->error.kind = ERROR_NONE;
    s->loading = true;
    s->previewing = false;
    app_error error;
    if (!loader_request(&s->loader, s->path, preview, &error))
        stage_fail(s, &error);
}

static void note_change(void *context) {
    stage *s = context;
    atomic_store(&s->file_changed, true);
    inbox_wake(s->inbox);
}

void stage_show(stage *s, const char *path) {
    file_watch_stop(s->watch);
    atomic_store(&s->file_changed, false);
    s->watch = file_watch_start(path, note_change, s);
    player_close(s->player);
    s->player = NULL;
    s->path = path;
    s->outdated = true;
    request(s, true);
}

void stage_reload(stage *s) {
    if (s->path && strcmp(s->path, "-") != 0)
        request(s, s->outdated);
}

static bool accept_result(stage *s, load_result *result) {
    if (result->kind == LOAD_FAILED)
        return false;
    if (result->kind == LOAD_VIDEO) {
        stage_clear(s);
        s->player = player_open(s->path, &result->footage, &s->player_options, &result->error);
        return s->player || fail_in(&result->error, s->path);
    }
    s->previewing = result->kind == LOAD_PREVIEW;
    /* That a preview had to be made smaller is no news. */
    const notice_sink notices = s->previewing ? (notice_sink){0} : inbox_notices(s->inbox);
    return atlas_create(&s->incoming, &result->scene, s->player_options.texture_limit, notices,
                        &result->error) ||
           fail_in(&result->error, s->path);
}

static bool upload_some(stage *s, bool *changed, app_error *error) {
    if (!atlas_upload(&s->incoming, TEXELS_PER_UPDATE, error))
        return fail_in(error, s->path);
    if (atlas_is_complete(&s->incoming)) {
        const atlas ready = s->incoming;
        s->incoming = (atlas){0};
        stage_clear(s);
        s->shown = ready;
        s->loading = s->previewing;
        s->error.kind = ERROR_NONE;
        *changed = true;
    }
    return true;
}

static bool play(stage *s, bool *changed, app_error *error) {
    const bool had_frame = player_surface(s->player);
    if (!player_update(s->player, changed, error))
        return fail_in(error, s->path);
    if (!had_frame && player_surface(s->player))
        s->loading = false;
    return true;
}

stage_news stage_update(stage *s) {
    if (atomic_exchange(&s->file_changed, false))
        stage_reload(s);
    if (s->previewing && !s->incoming.surface.texture) {
        s->previewing = false;
        loader_proceed(&s->loader);
    }

    load_result result;
    bool changed = false, well = !loader_take(&s->loader, &result) || accept_result(s, &result);
    if (well && s->incoming.surface.texture)
        well = upload_some(s, &changed, &result.error);
    else if (well && s->player)
        well = play(s, &changed, &result.error);
    if (!well) {
        stage_fail(s, &result.error);
        return STAGE_CHANGED;
    }
    if (!changed || !s->outdated || !stage_surface(s))
        return changed ? STAGE_CHANGED : STAGE_SAME;
    s->outdated = false;
    return STAGE_NEW_SCENE;
}

bool stage_is_busy(const stage *s) {
    return s->incoming.surface.texture || s->previewing;
}

const surface *stage_surface(const stage *s) {
    return s->player                  ? player_surface(s->player)
           : s->shown.surface.texture ? &s->shown.surface
                                      : NULL;
}

void stage_stop(stage *s) {
    file_watch_stop(s->watch);
    loader_stop(&s->loader);
}
