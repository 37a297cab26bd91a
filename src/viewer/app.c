#include "viewer/app.h"

#include <math.h>
#include <string.h>

#include "viewer/render/confine.h"
#include "viewer/scene/first_view.h"
#include "viewer/ui/advice.h"
#include "viewer/ui/details.h"

static const double rest_before_refining = 0.15, notice_seconds = 4;

/* Angles on the command line are for the mode that it gives, or else for the default one. */
static view_mode first_mode(const viewer_options *options, const settings *kept) {
    const bool aims =
        options->has_yaw || options->has_pitch || options->has_roll || options->fov > 0;
    for (int mode = 0; mode < MODE_COUNT && !options->has_mode && !aims; mode++)
        if (strcmp(kept->mode, mode_names[mode]) == 0)
            return (view_mode)mode;
    return options->mode;
}

bool app_start(app *a, const viewer_options *options, app_error *error) {
    *a = (app){.options = options, .scale = 1, .dirty = true};
    a->settings = a->loaded_settings = settings_load();
    controls *c = &a->controls;
    c->view = c->home = first_view(options, &a->facts, a->settings.width);
    c->view.camera.mode = c->mode = first_mode(options, &a->settings);
    c->view.graticule |= a->settings.graticule;
    c->view.dither = true;
    inbox_init(&a->inbox, options->open.file.notices);
    interface_init(&a->ui);
    a->saving.exporter = (exporter){.options = options, .inbox = &a->inbox};
    thumbnails_init(&a->files.thumbnails, options, &a->inbox);
    if (!stage_start(&a->stage, options, &a->inbox, error))
        return false;
    a->stage.player_options.quietness = 1 - a->settings.volume / 100.0;
    if (options->path_count > 0)
        browsing_open(a, (const char *const *)options->paths, options->path_count);
    return true;
}

void app_attach(app *a, void (*wake)(void), gl_function (*find_gl_function)(const char *name)) {
    a->stage.player_options.texture_limit = atlas_texture_limit(a->options->max_texture_size);
    a->stage.player_options.find_gl_function = find_gl_function;
    inbox_set_waker(&a->inbox, wake);
}

void app_say(app *a, const char *text) {
    advice_for_window(text, a->stage.path, a->notice, sizeof a->notice);
    /* Long notices stay long enough to be read. */
    a->notice_until = a->now + fmax(notice_seconds, (double)strlen(a->notice) / 15);
    a->dirty = true;
}

void app_note_motion(app *a) {
    a->dirty = true;
    a->has_rested = false;
    a->refine_at = a->now + rest_before_refining;
}

void app_note_level(app *a) {
    view_aim_at(&a->controls.view, &a->facts.place, a->controls.mode);
    renderer_forget_light(&a->renderer);
    app_note_motion(a);
}

void app_set_time(app *a, double now) {
    a->now = now;
    if (motion_advance(&a->controls.motion, &a->controls.view.camera, now))
        app_note_motion(a);
}

const surface *app_picture(const app *a) {
    return a->stage.outdated ? NULL : stage_surface(&a->stage);
}

/* A new file opens at its own view, in the mode and with the curve that the user has chosen. A file
 * that is read again keeps the view, as far as it reaches there. */
static void take_picture(app *a, const scene_facts *facts, bool is_new) {
    controls *c = &a->controls;
    camera *cam = &c->view.camera;
    const qx_geometry was = cam->subject.geometry, *is = &facts->place.geometry;
    a->facts = *facts;
    c->home = first_view(a->options, facts, cam->width);
    if (!a->options->has_exposure)
        c->home.tones.exposure = facts->auto_exposure;
    const bool keeps_view = !is_new || (a->settings.keep_view && a->greeted);
    if (!keeps_view)
        memcpy(cam->poses, c->home.camera.poses, sizeof cam->poses);
    if (!keeps_view || (facts->is_float && !a->files.has_shown_float))
        c->view.tones.exposure = c->home.tones.exposure;
    a->files.has_shown_float |= facts->is_float;
    if (is_new) {
        c->view.level = (levelling){0};
        motion_stop(&c->motion);
    }
    view_aim_at(&c->view, &facts->place, c->mode);
    const qx_span before = qx_extent(&was), after = qx_extent(is);
    if (keeps_view && (cam->mode == MODE_PHOTO || before.west != after.west ||
                       before.width != after.width || before.north != after.north))
        camera_confine(cam, *camera_pose_of(cam));
    c->motion.auto_rotate &= cam->mode != MODE_PHOTO;
    if (!a->greeted && !a->notice[0])
        app_say(a, "Drag to look around. Right-click for the menu.");
    a->greeted = true;
}

void app_update(app *a) {
    /* The picture stays as it is until the last tile of a view has been drawn. */
    const stage_news news = saving_draw_tile(a) ? STAGE_SAME : stage_update(&a->stage);
    char notice[NOTICE_SIZE];
    if (inbox_take(&a->inbox, notice))
        app_say(a, notice);
    if (news != STAGE_SAME) {
        if (app_picture(a))
            take_picture(a, &app_picture(a)->facts, news == STAGE_NEW_SCENE);
        renderer_forget_light(&a->renderer);
        app_note_motion(a);
    }
    browsing_update(a);
    dialog_update(a);
    interface_update(a);

    if (a->notice[0] && a->now >= a->notice_until) {
        a->notice[0] = 0;
        a->dirty = true;
    }
    if (a->refine_at > 0 && a->now >= a->refine_at) {
        a->refine_at = 0;
        a->dirty = true;
    }
}

bool app_is_busy(const app *a) {
    return stage_is_busy(&a->stage) || a->saving.is_capturing;
}

double app_patience(const app *a) {
    if (a->dirty || motion_is_active(&a->controls.motion))
        return 0;
    const double times[] = {a->refine_at, a->notice[0] ? a->notice_until : 0, a->files.relist_at,
                            interface_next_change(a)};
    double next = INFINITY;
    for (size_t i = 0; i < sizeof times / sizeof *times; i++)
        next = times[i] > 0 ? fmin(next, times[i]) : next;
    return fmax(next - a->now, 0);
}

/* Where there is no room to keep the fine view, it is drawn each time. */
static bool draw_at_rest(app *a, const surface *shown, const view_settings *view,
                         app_error *error) {
    const int width = view->camera.width, height = view->camera.height;
    gpu_target *kept = &a->rested;
    app_error unused;
    if (kept->width != width || kept->height != height) {
        gpu_target_destroy(kept);
        a->has_rested = false;
        if (!gpu_target_create(kept, width, height, GL_RGBA8, &unused))
            *kept = (gpu_target){0};
    }
    glBindFramebuffer(GL_FRAMEBUFFER, kept->framebuffer);
    if (!a->has_rested && !renderer_draw(&a->renderer, shown, view, QUALITY_FINE, error))
        return false;
    a->has_rested = kept->framebuffer;
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    if (a->has_rested)
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
    return true;
}

static bool draw_picture(app *a, app_error *error) {
    const stage *s = &a->stage;
    const surface *shown = stage_surface(s);
    view_settings view = a->controls.view;
    view.graticule |= a->ui.sheet == SHEET_LEVEL;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    if (!shown) {
        glClearColor(0.16f, 0.17f, 0.19f, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        return true;
    }
    if (a->refine_at > 0 || s->loading || (s->player && !player_get_status(s->player).paused))
        return renderer_draw(&a->renderer, shown, &view, QUALITY_QUICK, error);
    return draw_at_rest(a, shown, &view, error);
}

bool app_draw(app *a, app_error *error) {
    interface_lay_out(a); /* first, since a slider changes the view */
    a->dirty = false;
    if (!draw_picture(a, error))
        return false;
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    interface_draw(a);
    return true;
}

void app_title(const app *a, char *title, size_t size) {
    char name[512] = "";
    if (a->stage.path)
        describe_file(&a->files.list, name, sizeof name);
    snprintf(title, size, "%s%squincunx", name, *name ? " - " : "");
}

void app_detach(app *a) {
    saving_finish_drawing(a);
    dialog_close(a);
    inbox_set_waker(&a->inbox, NULL);
    interface_stop(a);
    thumbnails_stop(&a->files.thumbnails);
    stage_clear(&a->stage);
    renderer_destroy(&a->renderer);
    gpu_target_destroy(&a->rested);
}

void app_stop(app *a) {
    app_error error;
    if (!settings_save(&a->settings, &a->loaded_settings, &error))
        notify(a->inbox.log, "the settings were not saved: %s", error.message);
    exporter_finish(&a->saving.exporter);
    browsing_stop(&a->files);
    stage_stop(&a->stage);
}
