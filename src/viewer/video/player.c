#include "viewer/video/player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "platform/folder.h"
#include "viewer/video/canvas.h"
#include "viewer/video/mpv_library.h"

struct player {
    player_options options;
    mpv_handle *core;
    mpv_render_context *painter;
    canvas canvas;
    player_status status;
    bool frame_waits, has_frame;
};

bool player_load_library(app_error *error) {
    return mpv_library_load(error);
}

static bool check(int code, app_error *error) {
    return code >= 0 || fail(error, ERROR_DAMAGED, "cannot play this video: %s; check it with mpv",
                             mpv.error_string(code));
}

typedef struct number {
    char text[32];
} number;

static number number_text(double value) {
    number made;
    snprintf(made.text, sizeof made.text, "%.9g", value);
    return made;
}

static number volume_text(double quietness) {
    return number_text(100 * (1 - quietness));
}

/* Turns the frame upright, cuts out the part that is used, and keeps that within the texture limit,
 * above which the player would draw nonsense. */
static void describe_filters(const player *v, const footage *source, char *text, size_t size) {
    static const char *const turns[9] = {"",
                                         "",
                                         "hflip,",
                                         "hflip,vflip,",
                                         "vflip,",
                                         "transpose=cclock_flip,",
                                         "transpose=clock,",
                                         "transpose=clock_flip,",
                                         "transpose=cclock,"};
    const placement *place = &source->place;
    const gpu_target *held = &v->canvas.target;
    char crop[64] = "", scale[64] = "";
    if (place->stereo || place->border)
        snprintf(crop, sizeof crop, "crop=%d:%d:%d:%d,", place->geometry.width,
                 place->geometry.height, place->left, place->top);
    if (held->width < place->geometry.width || held->height < place->geometry.height)
        snprintf(scale, sizeof scale, "scale=%d:%d,", held->width, held->height);
    const char *turn = turns[source->orientation];
    const bool filters = *turn || *crop || *scale;
    snprintf(text, size, "%s%s%s%s%sformat=colormatrix=%s", filters ? "lavfi=[" : "", turn, crop,
             scale, filters ? "null]," : "",
             source->matrix == MATRIX_BT709   ? "bt.709"
             : source->matrix == MATRIX_BT601 ? "bt.601"
                                              : "auto");
}

static bool configure(const player *v, const footage *source, app_error *error) {
    char filters[256];
    describe_filters(v, source, filters, sizeof filters);
    if (!check(mpv.set_option_string(v->core, "vf", filters), error))
        return false;
    const player_status *from = &v->options.start;
    const number start = number_text(from->position), volume = volume_text(v->options.quietness);
    const char *const settings[][2] = {
        {"start", start.text},
        {"pause", from->paused ? "yes" : "no"},
        {"mute", from->muted ? "yes" : "no"},
        {"volume", volume.text},
        {"vo", "libmpv"},
        {"video-rotate", "no"},
        {"hwdec", "auto-copy-safe"},
        {"gpu-hwdec-interop", "no"}, /* frames are copied, and probing for it prints errors */
        {"keepaspect", "no"},
        {"video-timing-offset", "0"}, /* or drawing a frame would wait for its time */
        {"audio-fallback-to-null", "yes"},
        {"audio-display", "no"},
        {"sid", "no"},
        {"osd-level", "0"},
        {"dither", "no"},
        {"loop-file", "inf"},
        {"keep-open", "yes"},
        /* Play this one file, and nothing that it or its neighbours point to. */
        {"access-references", "no"},
        {"autoload-files", "no"},
        {"load-scripts", "no"},
        {"ytdl", "no"},
    };
    /* A libmpv that was built without some feature lacks its option too, which is no fault. */
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        mpv.set_option_string(v->core, settings[i][0], settings[i][1]);
    mpv.observe_property(v->core, 0, "time-pos", MPV_FORMAT_DOUBLE);
    mpv.observe_property(v->core, 0, "duration", MPV_FORMAT_DOUBLE);
    mpv.observe_property(v->core, 0, "pause", MPV_FORMAT_FLAG);
    mpv.observe_property(v->core, 0, "mute", MPV_FORMAT_FLAG);
    return check(mpv.initialize(v->core), error);
}

static void *find_gl_function(void *context, const char *name) {
    const gl_function function = ((const player *)context)->options.find_gl_function(name);
    void *address;
    memcpy(&address, &function, sizeof address);
    return address;
}

static bool create_painter(player *v, app_error *error) {
    mpv_opengl_init_params gl = {.get_proc_address = find_gl_function, .get_proc_address_ctx = v};
    mpv_render_param parameters[] = {{MPV_RENDER_PARAM_API_TYPE, MPV_RENDER_API_TYPE_OPENGL},
                                     {MPV_RENDER_PARAM_OPENGL_INIT_PARAMS, &gl},
                                     {0}};
    if (!check(mpv.render_context_create(&v->painter, v->core, parameters), error))
        return false;
    mpv.render_context_set_update_callback(v->painter, v->options.wake, v->options.wake_context);
    mpv.set_wakeup_callback(v->core, v->options.wake, v->options.wake_context);
    return true;
}

/* A path from the root cannot be mistaken for an address. */
static bool start(const player *v, const char *path, app_error *error) {
    char *whole = path_resolve(path);
    if (!whole)
        return fail(error, ERROR_READ, "the file has gone");
    const int code = mpv.command_async(v->core, 0, (const char *[]){"loadfile", whole, NULL});
    free(whole);
    return check(code, error);
}

player *player_open(const char *path, const footage *source, const player_options *options,
                    app_error *error) {
    player *v = calloc(1, sizeof *v);
    if (!v || !(v->core = mpv.create())) {
        free(v);
        error_set(error, ERROR_MEMORY, "out of memory for the video player");
        return NULL;
    }
    v->options = *options;
    v->status = options->start;
    if (canvas_create(&v->canvas, &source->place, options->texture_limit, options->notices,
                      error) &&
        configure(v, source, error) && create_painter(v, error) && start(v, path, error))
        return v;
    player_close(v);
    return NULL;
}

static void take_property(player *v, const mpv_event_property *property) {
    const char *name = property->name;
    if (property->format == MPV_FORMAT_DOUBLE)
        *(strcmp(name, "duration") == 0 ? &v->status.duration : &v->status.position) =
            *(const double *)property->data;
    else if (property->format == MPV_FORMAT_FLAG)
        *(strcmp(name, "pause") == 0 ? &v->status.paused : &v->status.muted) =
            *(const int *)property->data;
}

static bool take_event(player *v, const mpv_event *event, app_error *error) {
    if (event->event_id == MPV_EVENT_PROPERTY_CHANGE)
        take_property(v, event->data);
    /* libmpv offers a frame for 200 ms, and then withdraws the offer but keeps the frame. A busy
     * machine can miss that, and a paused video has no next one. This event does not lapse. */
    if (event->event_id == MPV_EVENT_PLAYBACK_RESTART)
        v->frame_waits = true;
    if (event->event_id != MPV_EVENT_END_FILE)
        return true;
    /* A good video loops or stays open, and so never ends. */
    const int code = ((const mpv_event_end_file *)event->data)->error;
    return check(code < 0 ? code : MPV_ERROR_NOTHING_TO_PLAY, error);
}

static bool paint(player *v, app_error *error) {
    const gpu_target *target = &v->canvas.target;
    mpv_opengl_fbo fbo = {(int)target->framebuffer, target->width, target->height, GL_RGBA8};
    mpv_render_param parameters[] = {{MPV_RENDER_PARAM_OPENGL_FBO, &fbo}, {0}};
    if (!check(mpv.render_context_render(v->painter, parameters), error))
        return false;
    /* The player probes for features, and may leave an error that is none of ours. */
    glGetError();
    canvas_finish(&v->canvas);
    v->frame_waits = false;
    v->has_frame = true;
    return true;
}

bool player_update(player *v, bool *changed, app_error *error) {
    const player_status before = v->status;
    for (const mpv_event *event; (event = mpv.wait_event(v->core, 0))->event_id;)
        if (!take_event(v, event, error))
            return false;
    if (mpv.render_context_update(v->painter) & MPV_RENDER_UPDATE_FRAME)
        v->frame_waits = true;
    const bool paints = v->frame_waits;
    *changed = paints || before.paused != v->status.paused || before.muted != v->status.muted ||
               (v->status.paused && before.position != v->status.position);
    return !paints || paint(v, error);
}

const surface *player_surface(const player *v) {
    return v->has_frame ? &v->canvas.surface : NULL;
}

player_status player_get_status(const player *v) {
    return v->status;
}

void player_send(player *v, player_command command) {
    const char *words[][4] = {
        [PLAYER_TOGGLE_PAUSE] = {"cycle", "pause"},
        [PLAYER_TOGGLE_MUTE] = {"cycle", "mute"},
        [PLAYER_SEEK_BACK] = {"seek", "-5", "relative+exact"},
        [PLAYER_SEEK_AHEAD] = {"seek", "5", "relative+exact"},
        [PLAYER_FRAME_BACK] = {"frame-back-step"},
        [PLAYER_FRAME_AHEAD] = {"frame-step"},
    };
    mpv.command_async(v->core, 0, words[command]);
}

void player_seek(player *v, double seconds) {
    const number time = number_text(seconds);
    v->status.position = seconds;
    mpv.command_async(v->core, 0, (const char *[]){"seek", time.text, "absolute+exact", NULL});
}

void player_set_quietness(player *v, double quietness) {
    const number volume = volume_text(quietness);
    mpv.command_async(v->core, 0, (const char *[]){"set", "volume", volume.text, NULL});
}

void player_close(player *v) {
    if (!v)
        return;
    if (v->painter)
        mpv.render_context_free(v->painter);
    mpv.terminate_destroy(v->core);
    canvas_destroy(&v->canvas);
    free(v);
}
