/* The first view of a file, drawn without a window. A video is read like a still, with no player.
 */
#include <string.h>

#include "pipeline/save.h"
#include "platform/headless_gl.h"
#include "platform/paths.h"
#include "viewer/render/atlas.h"
#include "viewer/render/renderer.h"
#include "viewer/scene/first_view.h"
#include "viewer/scene/playlist.h"

enum {
    DEFAULT_WIDTH = 1920,
    TILE_SIDE = 2048
};

static bool capture_scene(const viewer_options *options, scene *source, frame *out,
                          app_error *error) {
    const view_settings view = first_view(options, &source->facts, DEFAULT_WIDTH);
    const int limit = atlas_texture_limit(options->max_texture_size);
    atlas pages;
    renderer r = {0};
    capture job = {0};
    bool well = atlas_create(&pages, source, limit, options->open.file.notices, error) &&
                atlas_upload(&pages, INT64_MAX, error) &&
                capture_start(&job, &view, limit < TILE_SIDE ? limit : TILE_SIDE, error);
    while (well && !capture_is_complete(&job))
        well = renderer_capture_tile(&r, &pages.surface, &job, error);
    *out = job.pic;
    renderer_destroy(&r);
    atlas_destroy(&pages);
    return well;
}

static bool capture_file(const viewer_options *options, const char *path, frame *out,
                         app_error *error) {
    open_options open = options_to_view(options, NULL, options->open.file.notices);
    open.file.threads = options->threads;
    panorama pano;
    if (!panorama_open(&pano, path, &open, error))
        return false;
    scene source = {0};
    const decode_options reading = {.threads = options->threads, .notices = open.file.notices};
    bool well = scene_load(&source, &pano, &reading, error);
    panorama_close(&pano);
    headless_gl gl;
    well = well && headless_gl_open(&gl, error);
    if (well) {
        well = capture_scene(options, &source, out, error) || fail_in(error, path);
        headless_gl_close(&gl);
    }
    scene_free(&source);
    return well;
}

/* A path with %s names six files, and only opening it tells which. */
static bool reads_from(const viewer_options *options, const char *input, const char *path) {
    reader_options quiet = options->open.file;
    quiet.notices = (notice_sink){0};
    media_reader reader;
    app_error unused;
    if (!strstr(input, "%s") || !reader_open(&reader, input, &quiet, &unused))
        return paths_are_one_file(input, path);
    bool found = false;
    for (int i = 0; i < reader.file_count; i++)
        found = found || paths_are_one_file(reader.files[i].path, path);
    reader_close(&reader);
    return found;
}

static bool check_output(const viewer_options *options, const playlist *inputs, const char *path,
                         const media_format *format, app_error *error) {
    for (int i = 0; i < inputs->count; i++)
        if (reads_from(options, inputs->paths[i], path))
            return fail(error, ERROR_USAGE,
                        "%s: the screenshot would replace an input; choose another name", path);
    const camera cam = first_view(options, &(scene_facts){0}, DEFAULT_WIDTH).camera;
    return writer_check(path, format, cam.width, cam.height, 1, NULL, error);
}

bool viewer_screenshot(const viewer_options *options, const char *path, const media_format *format,
                       app_error *error) {
    playlist inputs;
    frame pic = {0};
    const writer_options how = {.format = format,
                                .quality = options->quality,
                                .threads = options->threads,
                                .notices = options->open.file.notices};
    const bool saved = playlist_create(&inputs, (const char *const *)options->paths,
                                       options->path_count, false, error) &&
                       check_output(options, &inputs, path, format, error) &&
                       capture_file(options, playlist_current(&inputs), &pic, error) &&
                       save_frame(&pic, path, how, error);
    frame_free(&pic);
    playlist_free(&inputs);
    return saved;
}
