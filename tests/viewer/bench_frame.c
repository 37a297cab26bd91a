/* Times a moving frame of the viewer against plain_equirect.frag, taking turns on one driver.
 * Usage: bench_frame EQUIRECT SHOWN. The plain shader draws the first file, and the viewer the
 * second. Prints the median milliseconds of ours and of the plain one, then the renderer's name. */
#include <stdlib.h>
#include <time.h>

#include "embedded/plain_equirect_frag.h"
#include "gpu/program.h"
#include "gpu/target.h"
#include "gpu/texture.h"
#include "platform/headless_gl.h"
#include "viewer/render/atlas.h"
#include "viewer/render/renderer.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    FRAMES = 61
};

static void require(bool done, const app_error *error) {
    if (!done) {
        fprintf(stderr, "bench_frame: %s\n", error->message);
        exit(1);
    }
}

static scene load(const char *path) {
    panorama pano;
    scene loaded = {0};
    app_error error;
    require(panorama_open(&pano, path, &(open_options){0}, &error) &&
                scene_load(&loaded, &pano, &(decode_options){0}, &error),
            &error);
    panorama_close(&pano);
    return loaded;
}

static double milliseconds_once_drawn(void) {
    glFinish();
    struct timespec now;
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int by_size(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double times[FRAMES]) {
    qsort(times, FRAMES, sizeof *times, by_size);
    return times[FRAMES / 2];
}

static void race(const surface *ours, GLuint plain, GLuint texture) {
    renderer r = {0};
    view_settings view = {.camera = {.width = WIDTH, .height = HEIGHT}};
    double our_times[FRAMES], plain_times[FRAMES];
    app_error error;
    for (int step = 0; step < FRAMES; step++) {
        view.camera.poses[0] = (camera_pose){.yaw = 6.0 * step, .pitch = step - 30, .zoom = 1};
        const double start = milliseconds_once_drawn();
        require(renderer_draw(&r, ours, &view, QUALITY_QUICK, &error), &error);
        const double middle = milliseconds_once_drawn();
        glUseProgram(plain);
        glBindTexture(GL_TEXTURE_2D, texture);
        gpu_set_rotation(plain, "rotation", camera_rotation(&view.camera));
        glUniform2f(glGetUniformLocation(plain, "middle"), WIDTH / 2.0f, HEIGHT / 2.0f);
        gpu_draw_fullscreen();
        plain_times[step] = milliseconds_once_drawn() - middle;
        our_times[step] = middle - start;
    }
    printf("%g %g %s\n", median(our_times), median(plain_times), glGetString(GL_RENDERER));
    renderer_destroy(&r);
}

int main(int count, char **arguments) {
    app_error error = {.message = "usage: bench_frame EQUIRECT SHOWN"};
    headless_gl gl;
    gpu_target target;
    require(count == 3 && headless_gl_open(&gl, &error) &&
                gpu_target_create(&target, WIDTH, HEIGHT, GL_RGBA8, &error),
            &error);

    scene source = load(arguments[1]);
    const GLuint texture = gpu_texture_create(source.pyramid.levels[0].planes, true, &error);
    const GLuint plain =
        gpu_program_create(NULL, (const char *[]){plain_equirect_frag, NULL}, &error);
    scene_free(&source);

    atlas pages;
    source = load(arguments[2]);
    require(texture && plain &&
                atlas_create(&pages, &source, atlas_texture_limit(0), (notice_sink){0}, &error),
            &error);
    require(atlas_upload(&pages, INT64_MAX, &error), &error);
    race(&pages.surface, plain, texture);
    atlas_destroy(&pages);
    headless_gl_close(&gl);
    return 0;
}
