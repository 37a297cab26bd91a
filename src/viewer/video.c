#include "viewer/video.h"

#include <stdlib.h>
#include <string.h>

#include "platform/folder.h"
#include "viewer/mpv_library.h"
#include "viewer/video_frame.h"

struct video {
    video_options options;
    mpv_handle *player;
    mpv_render_context *painter;
    video_frame frame;
    video_status status;
    int64_t width, height; /* as displayed; 0 until known */
    bool frame_waits, has_frame;
};

bool video_load_library(app_error *error) {
    return mpv_library_load(error);
}

static bool check(int code, app_error *error) {
    return code >= 0 || fail(error, ERROR_DAMAGED, "cannot play this video: %s; check it with mpv",
                             mpv.error_string(code));
}

static bool configure(const video *v, app_error *error) {
    const bool still_only = v->options.first_frame_only;
    const char *const settings[][2] = {
        {"vo", "libmpv"},
        {"hwdec", still_only ? "no" : "auto-copy-safe"},
        {"gpu-hwdec-interop", "no"}, /* frames are copied, and probing for it prints errors */
        {"keepaspect", "no"},
        {"video-timing-offset", "0"}, /* or drawing a frame would wait for its time */
        {"audio-fallback-to-null", "yes"},
        {"audio-display", "no"},
        {"sid", "no"},
        {"osd-level", "0"},
        {"dither", "no"},
        {"loop-file", still_only ? "no" : "inf"},
        {"keep-open", "yes"},
        {"pause", still_only ? "yes" : "no"},
        {"aid", still_only ? "no" : "auto"},
        /* Play this one file, and nothing that it or its neighbours point to. */
        {"access-references", "no"},
        {"autoload-files", "no"},
        {"load-scripts", "no"},
        {"ytdl", "no"},
    };
    /* A libmpv that was built without some feature lacks its option too, which is no fault. */
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        mpv.set_option_string(v->player, settings[i][0], settings[i][1]);
    mpv.observe_property(v->player, 0, "time-pos", MPV_FORMAT_DOUBLE);
    mpv.observe_property(v->player, 0, "duration", MPV_FORMAT_DOUBLE);
    mpv.observe_property(v->player, 0, "pause", MPV_FORMAT_FLAG);
    mpv.observe_property(v->player, 0, "mute", MPV_FORMAT_FLAG);
    mpv.observe_property(v->player, 0, "video-out-params", MPV_FORMAT_NODE);
    mpv.observe_property(v->player, 0, "track-list", MPV_FORMAT_NODE);
    return check(mpv.initialize(v->player), error);
}

static void *find_gl_function(void *context, const char *name) {
    const gl_function function = ((const video *)context)->options.find_gl_function(name);
    void *address;
    memcpy(&address, &function, sizeof address);
    return address;
}

static bool create_painter(video *v, app_error *error) {
    mpv_opengl_init_params gl = {.get_proc_address = find_gl_function, .get_proc_address_ctx = v};
    mpv_render_param parameters[] = {{MPV_RENDER_PARAM_API_TYPE, MPV_RENDER_API_TYPE_OPENGL},
                                     {MPV_RENDER_PARAM_OPENGL_INIT_PARAMS, &gl},
                                     {0}};
    if (!check(mpv.render_context_create(&v->painter, v->player, parameters), error))
        return false;
    mpv.render_context_set_update_callback(v->painter, v->options.wake, v->options.wake_context);
    mpv.set_wakeup_callback(v->player, v->options.wake, v->options.wake_context);
    return true;
}

/* A path from the root cannot be mistaken for an address. */
static bool start(const video *v, const char *path, app_error *error) {
    char *whole = path_resolve(path);
    if (!whole)
        return fail(error, ERROR_READ, "the file has gone");
    const int code = mpv.command_async(v->player, 0, (const char *[]){"loadfile", whole, NULL});
    free(whole);
    return check(code, error);
}

video *video_open(const char *path, const video_options *options, app_error *error) {
    video *v = calloc(1, sizeof *v);
    if (!v || !(v->player = mpv.create())) {
        free(v);
        error_set(error, ERROR_MEMORY, "out of memory for the video player");
        return NULL;
    }
    v->options = *options;
    if (configure(v, error) && create_painter(v, error) && start(v, path, error))
        return v;
    video_close(v);
    return NULL;
}

static const mpv_node *member(const mpv_node *map, const char *name, mpv_format format) {
    for (int i = 0; map->format == MPV_FORMAT_NODE_MAP && i < map->u.list->num; i++)
        if (strcmp(map->u.list->keys[i], name) == 0 && map->u.list->values[i].format == format)
            return &map->u.list->values[i];
    return NULL;
}

static bool take_size(video *v, const mpv_node *parameters, app_error *error) {
    const mpv_node *width = member(parameters, "dw", MPV_FORMAT_INT64);
    const mpv_node *height = member(parameters, "dh", MPV_FORMAT_INT64);
    if (!width || !height || width->u.int64 < 1 || height->u.int64 < 1 ||
        (width->u.int64 == v->width && height->u.int64 == v->height))
        return true;
    v->width = width->u.int64;
    v->height = height->u.int64;
    v->frame_waits = v->frame_waits || v->has_frame;
    return video_frame_resize(&v->frame, (int)v->width, (int)v->height, v->options.open,
                              v->options.texture_limit, error);
}

/* A file of sound alone would play on, and never give a frame. */
static bool check_tracks(const mpv_node *tracks, app_error *error) {
    const int count = tracks->format == MPV_FORMAT_NODE_ARRAY ? tracks->u.list->num : 0;
    for (int i = 0; i < count; i++) {
        const mpv_node *track = &tracks->u.list->values[i];
        const mpv_node *type = member(track, "type", MPV_FORMAT_STRING);
        const mpv_node *cover = member(track, "albumart", MPV_FORMAT_FLAG);
        if (type && strcmp(type->u.string, "video") == 0 && !(cover && cover->u.flag))
            return true;
    }
    return count == 0 || check(MPV_ERROR_NOTHING_TO_PLAY, error);
}

static bool take_property(video *v, const mpv_event_property *property, app_error *error) {
    const char *name = property->name;
    if (property->format == MPV_FORMAT_DOUBLE)
        *(strcmp(name, "duration") == 0 ? &v->status.duration : &v->status.position) =
            *(const double *)property->data;
    else if (property->format == MPV_FORMAT_FLAG)
        *(strcmp(name, "pause") == 0 ? &v->status.paused : &v->status.muted) =
            *(const int *)property->data;
    else if (property->format == MPV_FORMAT_NODE)
        return strcmp(name, "track-list") == 0 ? check_tracks(property->data, error)
                                               : take_size(v, property->data, error);
    return true;
}

static bool take_event(video *v, const mpv_event *event, app_error *error) {
    if (event->event_id == MPV_EVENT_PROPERTY_CHANGE)
        return take_property(v, event->data, error);
    if (event->event_id != MPV_EVENT_END_FILE)
        return true;
    /* A good video loops or stays open, and so never ends. */
    const int code = ((const mpv_event_end_file *)event->data)->error;
    return check(code < 0 ? code : MPV_ERROR_NOTHING_TO_PLAY, error);
}

static bool paint(video *v, app_error *error) {
    const gpu_target *target = &v->frame.target;
    mpv_opengl_fbo fbo = {(int)target->framebuffer, target->width, target->height, GL_RGBA8};
    mpv_render_param parameters[] = {{MPV_RENDER_PARAM_OPENGL_FBO, &fbo}, {0}};
    if (!check(mpv.render_context_render(v->painter, parameters), error))
        return false;
    /* The player probes for features, and may leave an error that is none of ours. */
    glGetError();
    video_frame_finish(&v->frame);
    v->frame_waits = false;
    v->has_frame = true;
    return true;
}

bool video_update(video *v, bool *changed, app_error *error) {
    const video_status before = v->status;
    for (const mpv_event *event; (event = mpv.wait_event(v->player, 0))->event_id;)
        if (!take_event(v, event, error))
            return false;
    if (mpv.render_context_update(v->painter) & MPV_RENDER_UPDATE_FRAME)
        v->frame_waits = true;
    const bool paints = v->frame_waits && v->width > 0;
    *changed = paints || before.paused != v->status.paused || before.muted != v->status.muted ||
               (v->status.paused && before.position != v->status.position);
    return !paints || paint(v, error);
}

const surface *video_surface(const video *v) {
    return v->has_frame ? &v->frame.surface : NULL;
}

video_status video_get_status(const video *v) {
    return v->status;
}

void video_send(video *v, video_command command) {
    const char *words[][4] = {
        [VIDEO_TOGGLE_PAUSE] = {"cycle", "pause"},
        [VIDEO_TOGGLE_MUTE] = {"cycle", "mute"},
        [VIDEO_SEEK_BACK] = {"seek", "-5", "relative+exact"},
        [VIDEO_SEEK_AHEAD] = {"seek", "5", "relative+exact"},
    };
    mpv.command_async(v->player, 0, words[command]);
}

void video_close(video *v) {
    if (!v)
        return;
    if (v->painter)
        mpv.render_context_free(v->painter);
    mpv.terminate_destroy(v->player);
    gpu_target_destroy(&v->frame.target);
    free(v);
}
