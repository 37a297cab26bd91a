#include "viewer/app.h"

#include <math.h>
#include <string.h>

#include "viewer/scene/first_view.h"
#include "viewer/ui/details.h"
#include "viewer/video/canvas.h"

enum {
    DEFAULT_WIDTH = 1280
};

static const double rest_before_refining = 0.15, notice_seconds = 4;

bool app_start(app *a, const viewer_options *options, app_error *error) {
    *a = (app){.options = options, .scale = 1, .dirty = true, .controls.show_info = true};
    a->controls.view = a->controls.home = first_view(options, &(scene_facts){0}, DEFAULT_WIDTH);
    inbox_init(&a->inbox, options->open.file.notices);
    a->exporter = (exporter){.options = options, .notices = inbox_notices(&a->inbox)};
    if (!stage_start(&a->stage, options, &a->inbox, error))
        return false;
    if (options->path_count > 0)
        app_open(a, (const char *const *)options->paths, options->path_count);
    return true;
}

void app_attach(app *a, void (*wake)(void), gl_function (*find_gl_function)(const char *name)) {
    a->stage.player_options.texture_limit = atlas_texture_limit(a->options->max_texture_size);
    a->stage.player_options.find_gl_function = find_gl_function;
    inbox_set_waker(&a->inbox, wake);
}

static void say(app *a, const char *text) {
    if (text != a->notice)
        snprintf(a->notice, sizeof a->notice, "%s", text);
    /* Long notices stay long enough to be read. */
    a->notice_until = a->now + fmax(notice_seconds, (double)strlen(text) / 15);
    a->dirty = true;
}

void app_note_motion(app *a) {
    a->dirty = true;
    a->refine_at = a->now + rest_before_refining;
}

void app_set_time(app *a, double now) {
    a->now = now;
    if (motion_advance(&a->controls.motion, &a->controls.view.camera, now))
        app_note_motion(a);
}

static void show_current(app *a) {
    stage_show(&a->stage, playlist_current(&a->playlist));
    a->notice[0] = 0;
    app_note_motion(a);
}

void app_open(app *a, const char *const *paths, int count) {
    playlist list;
    app_error error;
    /* A layout or span that was given for one file would misread its neighbours. */
    const open_options *open = &a->options->open;
    if (playlist_create(&list, paths, count, !flags_describe_file(&open->flags), &error)) {
        playlist old = a->playlist;
        a->playlist = list;
        show_current(a);
        playlist_free(&old);
    } else if (a->playlist.count > 0) {
        notify(inbox_notices(&a->inbox), "%s", error.message);
    } else {
        stage_fail(&a->stage, &error);
        a->dirty = true;
    }
}

static void step_file(app *a, int step) {
    if (a->playlist.count < 2) {
        say(a, "There is no other file to show");
        return;
    }
    playlist_step(&a->playlist, step);
    show_current(a);
}

static void save(app *a, request wish) {
    const stage *s = &a->stage;
    const surface *shown = stage_surface(s);
    /* A preview would give a blurred view. The square is made from the file itself. */
    if (!shown || s->outdated || (s->loading && wish == REQUEST_SAVE_VIEW)) {
        say(a, s->loading ? "Not saved: the picture is still loading" : "There is nothing to save");
        return;
    }
    say(a, "Saving…");
    frame pic;
    placement place;
    app_error error;
    if (wish == REQUEST_SAVE_SQUARE && !s->player)
        export_square(&a->exporter, s->path);
    else if (wish == REQUEST_SAVE_SQUARE && canvas_read(shown, &pic, &place, &error))
        export_frame_square(&a->exporter, s->path, &pic, place);
    else if (wish == REQUEST_SAVE_VIEW &&
             renderer_capture(&a->renderer, shown, &a->controls.view,
                              s->player_options.texture_limit, &pic, &error))
        export_view(&a->exporter, s->path, &pic);
    else
        notify(a->exporter.notices, "Not saved: %s", error.message);
}

static void retone(app *a) {
    const surface *shown = stage_surface(&a->stage);
    if (!shown || !shown->facts.is_float) {
        a->controls.view.tones = a->controls.home.tones;
        say(a, "Exposure and tone curves are for HDR pictures");
    }
    app_note_motion(a);
}

static void tell_video(const app *a, player_command command) {
    if (a->stage.player)
        player_send(a->stage.player, command);
}

void app_request(app *a, request wish) {
    switch (wish) {
    case REQUEST_REDRAW:
        app_note_motion(a);
        break;
    case REQUEST_RETONE:
        retone(a);
        break;
    case REQUEST_NEXT:
    case REQUEST_PREVIOUS:
        step_file(a, wish == REQUEST_NEXT ? 1 : -1);
        break;
    case REQUEST_RELOAD:
        stage_reload(&a->stage);
        app_note_motion(a);
        break;
    case REQUEST_SAVE_VIEW:
    case REQUEST_SAVE_SQUARE:
        save(a, wish);
        break;
    case REQUEST_PAUSE:
    case REQUEST_MUTE:
        tell_video(a, wish == REQUEST_PAUSE ? PLAYER_TOGGLE_PAUSE : PLAYER_TOGGLE_MUTE);
        break;
    case REQUEST_SEEK_BACK:
    case REQUEST_SEEK_AHEAD:
        tell_video(a, wish == REQUEST_SEEK_BACK ? PLAYER_SEEK_BACK : PLAYER_SEEK_AHEAD);
        break;
    default:
        break;
    }
}

/* A new file opens at its own view, in the mode and with the curve that the user has chosen. */
static void enter_scene(app *a, const scene_facts *facts) {
    controls *c = &a->controls;
    c->home = first_view(a->options, facts, DEFAULT_WIDTH);
    if (!a->options->has_exposure)
        c->home.tones.exposure = facts->auto_exposure;
    memcpy(c->view.camera.poses, c->home.camera.poses, sizeof c->view.camera.poses);
    c->view.tones.exposure = c->home.tones.exposure;
    motion_stop(&c->motion);
    if (!a->greeted && !a->notice[0])
        say(a, "Drag to look around. Press ? for the keys.");
    a->greeted = true;
}

void app_update(app *a) {
    const stage_news news = stage_update(&a->stage);
    if (inbox_take(&a->inbox, a->notice))
        say(a, a->notice);
    if (news == STAGE_NEW_SCENE)
        enter_scene(a, &stage_surface(&a->stage)->facts);
    if (news != STAGE_SAME) {
        renderer_forget_light(&a->renderer);
        app_note_motion(a);
    }

    if (a->notice[0] && a->now >= a->notice_until) {
        a->notice[0] = 0;
        a->dirty = true;
    }
    if (a->refine_at > 0 && a->now >= a->refine_at) {
        a->refine_at = 0;
        a->dirty = true;
    }
}

double app_patience(const app *a) {
    if (a->dirty || motion_is_active(&a->controls.motion))
        return 0;
    const double next =
        fmin(a->refine_at > 0 ? a->refine_at : INFINITY, a->notice[0] ? a->notice_until : INFINITY);
    return fmax(next - a->now, 0);
}

static void write_captions(const app *a, captions *out) {
    const stage *s = &a->stage;
    const surface *shown = stage_surface(s);
    char *corner = out->text[PANEL_TOP_LEFT], *centre = out->text[PANEL_CENTRE];
    const player_status playing = s->player ? player_get_status(s->player) : (player_status){0};
    *corner = *centre = 0;
    const bool info = a->controls.show_info && !a->controls.show_help;
    if (info && shown && !s->outdated)
        describe_scene(&a->playlist, &shown->facts, &a->controls.view, s->player ? &playing : NULL,
                       corner, CAPTION_SIZE);
    else if (info && s->path)
        describe_file(&a->playlist, corner, CAPTION_SIZE);

    if (a->controls.show_help)
        snprintf(centre, CAPTION_SIZE, "%s", controls_help);
    else if (s->error.kind != ERROR_NONE)
        snprintf(centre, CAPTION_SIZE, "%s\n\n%s", s->error.message,
                 a->playlist.count > 1 ? "Press N for the next file, or drop another here."
                                       : "Drop another file here.");
    else if (!s->path)
        snprintf(centre, CAPTION_SIZE, "Drop a panorama or a folder here.\nPress ? for the keys.");
    snprintf(out->text[PANEL_BOTTOM], CAPTION_SIZE, "%s",
             a->notice[0] ? a->notice
             : s->loading ? "Loading…"
                          : "");
}

bool app_draw(app *a, app_error *error) {
    const view_settings *view = &a->controls.view;
    const stage *s = &a->stage;
    const surface *shown = stage_surface(s);
    const bool passing =
        a->refine_at > 0 || s->loading || (s->player && !player_get_status(s->player).paused);
    a->dirty = false;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    if (!shown) {
        glClearColor(0.16f, 0.17f, 0.19f, 1);
        glClear(GL_COLOR_BUFFER_BIT);
    } else if (!renderer_draw(&a->renderer, shown, view, passing ? QUALITY_QUICK : QUALITY_FINE,
                              error)) {
        return false;
    }
    captions texts;
    write_captions(a, &texts);
    return overlay_draw(&a->overlay, &texts,
                        (overlay_frame){view->camera.width, view->camera.height, a->scale}, error);
}

void app_title(const app *a, char *title, size_t size) {
    char name[512] = "";
    if (a->stage.path)
        describe_file(&a->playlist, name, sizeof name);
    snprintf(title, size, "%s%squincunx", name, *name ? " - " : "");
}

void app_detach(app *a) {
    inbox_set_waker(&a->inbox, NULL);
    stage_clear(&a->stage);
    renderer_destroy(&a->renderer);
    overlay_destroy(&a->overlay);
}

void app_stop(app *a) {
    exporter_finish(&a->exporter);
    stage_stop(&a->stage);
    playlist_free(&a->playlist);
}
