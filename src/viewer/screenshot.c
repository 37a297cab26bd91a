/* The first view of a file, drawn without a window. */
#include <glad/egl.h>
#include <string.h>

#include "platform/headless_gl.h"
#include "platform/output_file.h"
#include "platform/paths.h"
#include "viewer/atlas.h"
#include "viewer/first_view.h"
#include "viewer/loader.h"
#include "viewer/playlist.h"
#include "viewer/renderer.h"
#include "viewer/video.h"

enum {
    DEFAULT_WIDTH = 1920
};

static bool capture(const viewer_options *options, const surface *from, picture *out,
                    app_error *error) {
    const view_settings view = first_view(options, &from->facts, DEFAULT_WIDTH);
    renderer r = {0};
    const bool drawn = renderer_capture(&r, from, &view,
                                        atlas_texture_limit(options->max_texture_size), out, error);
    renderer_destroy(&r);
    return drawn;
}

static bool capture_still(const viewer_options *options, still *source, picture *out,
                          app_error *error) {
    atlas pages;
    const bool well = atlas_create(&pages, source, atlas_texture_limit(options->max_texture_size),
                                   options->open.notices, error) &&
                      atlas_upload(&pages, INT64_MAX, error) &&
                      capture(options, &pages.surface, out, error);
    atlas_destroy(&pages);
    return well;
}

typedef struct doorbell {
    qx_monitor monitor;
    bool rang;
} doorbell;

static void ring(void *context) {
    doorbell *bell = context;
    qx_monitor_lock(&bell->monitor);
    bell->rang = true;
    qx_monitor_wake_all(&bell->monitor);
    qx_monitor_unlock(&bell->monitor);
}

static void await_ring(doorbell *bell) {
    qx_monitor_lock(&bell->monitor);
    while (!bell->rang)
        qx_monitor_wait(&bell->monitor);
    bell->rang = false;
    qx_monitor_unlock(&bell->monitor);
}

static bool capture_video(const viewer_options *options, const char *path, picture *out,
                          app_error *error) {
    doorbell bell = {QX_MONITOR_INIT, true};
    const video_options how = {.open = &options->open,
                               .texture_limit = atlas_texture_limit(options->max_texture_size),
                               .first_frame_only = true,
                               .find_gl_function = eglGetProcAddress,
                               .wake = ring,
                               .wake_context = &bell};
    video *player = video_open(path, &how, error);
    bool well = player, changed;
    while (well && !video_surface(player)) {
        await_ring(&bell);
        well = video_update(player, &changed, error);
    }
    well = well && capture(options, video_surface(player), out, error);
    video_close(player);
    return well;
}

static bool capture_file(const viewer_options *options, const char *path, picture *out,
                         app_error *error) {
    load_result loaded;
    load_now(options, path, &loaded);
    *error = loaded.error;
    headless_gl gl;
    bool well = loaded.kind != LOAD_FAILED && headless_gl_open(&gl, error);
    if (well) {
        well = (loaded.kind == LOAD_VIDEO ? capture_video(options, path, out, error)
                                          : capture_still(options, &loaded.still, out, error)) ||
               fail_in(error, path);
        headless_gl_close(&gl);
    }
    still_free(&loaded.still);
    return well;
}

static bool save(const viewer_options *options, picture *pic, const char *path,
                 const image_format *format, app_error *error) {
    const save_options how = {.format = format,
                              .depth = format_nearest_depth(format, DEPTH_8),
                              .quality = options->quality,
                              .threads = options->threads,
                              .notices = options->open.notices};
    return (how.depth == DEPTH_8 ||
            picture_change_type(pic, how.depth == DEPTH_16 ? QX_SAMPLE_U16 : QX_SAMPLE_F32,
                                (tonemap){0}, options->threads, error)) &&
           picture_save(pic, path, &how, error);
}

/* A path with %s names six files, and only opening it tells which. */
static bool reads_from(const viewer_options *options, const char *input, const char *path) {
    open_options quiet = options->open;
    quiet.notices = (notice_sink){0};
    panorama pano;
    app_error unused;
    if (!strstr(input, "%s") || !panorama_open(&pano, input, &quiet, &unused))
        return paths_are_one_file(input, path);
    bool found = false;
    for (int i = 0; panorama_input_path(&pano, i); i++)
        found = found || paths_are_one_file(panorama_input_path(&pano, i), path);
    panorama_close(&pano);
    return found;
}

static bool check_output(const viewer_options *options, const playlist *inputs, const char *path,
                         const image_format *format, app_error *error) {
    for (int i = 0; i < inputs->count; i++)
        if (reads_from(options, inputs->paths[i], path))
            return fail(error, ERROR_USAGE,
                        "%s: the screenshot would replace an input; choose another name", path);
    const camera cam = first_view(options, &(scene_facts){0}, DEFAULT_WIDTH).camera;
    return (format_check_size(format, cam.width, cam.height, error) || fail_in(error, path)) &&
           output_check(path, error);
}

bool viewer_screenshot(const viewer_options *options, const char *path, const image_format *format,
                       app_error *error) {
    playlist inputs;
    picture pic = {0};
    const bool saved = playlist_create(&inputs, (const char *const *)options->paths,
                                       options->path_count, false, error) &&
                       check_output(options, &inputs, path, format, error) &&
                       capture_file(options, playlist_current(&inputs), &pic, error) &&
                       save(options, &pic, path, format, error);
    picture_free(&pic);
    playlist_free(&inputs);
    return saved;
}
