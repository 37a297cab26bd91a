#include "viewer/scene/stage.h"

#include <stdlib.h>
#include <string.h>

#include "platform/folder.h"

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
    s->answered = true;
    notify(s->inbox->log, "%s", error->message);
}

static void request(stage *s, bool preview) {
    atlas_destroy(&s->incoming);
    s->error.kind = ERROR_NONE;
    s->loading = true;
    s->previewing = s->answered = s->choice_waits = false;
    app_error error;
    if (!loader_request(&s->loader, s->path, s->has_choice ? &s->choice : NULL, preview, &error))
        stage_fail(s, &error);
}

static void note_change(void *context) {
    stage *s = context;
    atomic_store(&s->file_changed, true);
    inbox_wake(s->inbox);
}

void stage_choose(stage *s, const placement_flags *choice) {
    s->has_choice = choice != NULL;
    s->choice = choice ? *choice : (placement_flags){0};
    s->choice_waits = true;
}

const placement_flags *stage_flags(const stage *s) {
    return s->has_choice ? &s->choice : &s->loader.options->open.flags;
}

void stage_show(stage *s, const char *path, const placement_flags *choice) {
    file_watch_stop(s->watch);
    atomic_store(&s->file_changed, false);
    s->watch = file_watch_start(path, note_change, s);
    player_close(s->player);
    s->player = NULL;
    free(s->path);
    s->path = strdup(path);
    s->is_pipe = strcmp(path, "-") == 0 || (path_exists(path) && !path_is_regular_file(path));
    s->outdated = true;
    stage_choose(s, choice);
    if (s->path)
        request(s, true);
    else
        stage_fail(s, &(app_error){ERROR_MEMORY, "out of memory"});
}

bool stage_can_read_again(const stage *s) {
    return s->path && !s->is_pipe;
}

void stage_reload(stage *s) {
    if (stage_can_read_again(s))
        request(s, s->outdated);
}

static bool accept_result(stage *s, load_result *result) {
    if (result->kind == LOAD_FAILED)
        return false;
    if (result->kind == LOAD_VIDEO) {
        /* A video that is read again goes on from where it was. */
        player_options options = s->player_options;
        if (s->player)
            options.start = player_get_status(s->player);
        stage_clear(s);
        s->player = player_open(s->path, &result->footage, &options, &result->error);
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
        s->answered = true;
        s->error.kind = ERROR_NONE;
        *changed = true;
    }
    return true;
}

static bool play(stage *s, bool *changed, app_error *error) {
    const bool had_frame = player_surface(s->player);
    if (!player_update(s->player, changed, error))
        return fail_in(error, s->path);
    if (!had_frame && player_surface(s->player)) {
        s->loading = false;
        s->answered = true;
    }
    return true;
}

stage_news stage_update(stage *s) {
    if (atomic_exchange(&s->file_changed, false))
        stage_reload(s);
    if (s->path && s->choice_waits && s->answered)
        request(s, true);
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
    return s->incoming.surface.texture || s->previewing ||
           (s->path && s->choice_waits && s->answered);
}

const surface *stage_surface(const stage *s) {
    return s->player                  ? player_surface(s->player)
           : s->shown.surface.texture ? &s->shown.surface
                                      : NULL;
}

void stage_stop(stage *s) {
    file_watch_stop(s->watch);
    loader_stop(&s->loader);
    free(s->path);
}
