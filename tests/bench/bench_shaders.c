/* Times a 1080p frame of sky with each lookup in lookups.frag. Prints the renderer, and then a line
 * of "NAME MILLISECONDS" for each. */
#include <stdint.h>
#include <stdio.h>

#include "embedded/bench_collignon_glsl.h"
#include "embedded/lookups_frag.h"
#include "embedded/quincunx_glsl.h"
#include "gpu/program.h"
#include "gpu/target.h"
#include "gpu/texture.h"
#include "platform/headless_gl.h"
#include "stopwatch.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    ROUNDS = 7
};

/* Yaw and pitch: the horizon, the back, both poles, and a cut. */
static const double views[][2] = {{30, 0}, {180, -10}, {-70, 80}, {20, -85}, {90, -45}};
enum {
    VIEWS = sizeof views / sizeof views[0]
};

typedef struct contender {
    const char *name, *lookup;
    bool square, mipmaps;
    GLuint program, texture;
    double seconds[ROUNDS];
} contender;

/* An 8K equirect, or the square that `convert` makes of it. At 90 degrees, both are minified. */
static GLuint noise_texture(bool square, bool mipmaps, app_error *error) {
    const int width = square ? 4624 : 8192, height = square ? 4624 : 4096;
    const size_t count = (size_t)width * (size_t)height;
    uint32_t *pixels = malloc(count * sizeof *pixels);
    if (!pixels)
        return fail(error, ERROR_MEMORY, "out of memory");
    for (size_t i = 0; i < count; i++)
        pixels[i] = (uint32_t)i * 2654435761u;
    const qx_image image = {.pixels = pixels, .width = width, .height = height, .channels = 4};
    const GLuint texture = gpu_texture_create(&image, mipmaps, error);
    free(pixels);
    return texture;
}

static bool prepare(contender *each, app_error *error) {
    const char *const files[] = {"#define LOOKUP ",    each->lookup, "\n", quincunx_glsl,
                                 bench_collignon_glsl, lookups_frag, NULL};
    each->program = gpu_program_create(NULL, files, error);
    each->texture = each->program ? noise_texture(each->square, each->mipmaps, error) : 0;
    return each->texture != 0;
}

static double seconds_per_frame(const contender *each) {
    glUseProgram(each->program);
    glBindTexture(GL_TEXTURE_2D, each->texture);
    glUniform2f(glGetUniformLocation(each->program, "viewport"), WIDTH, HEIGHT);
    const double start = seconds_now();
    for (int i = 0; i < VIEWS; i++) {
        gpu_set_rotation(each->program, "camera",
                         qx_rotation_from_angles(views[i][0], views[i][1], 0));
        gpu_draw_fullscreen();
        glFinish();
    }
    return (seconds_now() - start) / VIEWS;
}

static bool run(app_error *error) {
    contender all[] = {
        {.name = "equirect", .lookup = "equirect"},
        {.name = "collignon", .lookup = "collignon", .square = true},
        {.name = "one_fetch", .lookup = "one_fetch", .square = true},
        {.name = "trilinear", .lookup = "equirect", .mipmaps = true},
        {.name = "qx_sample", .lookup = "seamless", .square = true, .mipmaps = true},
    };
    contender *const end = all + sizeof all / sizeof all[0];
    gpu_target target;
    if (!gpu_target_create(&target, WIDTH, HEIGHT, GL_RGBA8, error))
        return false;
    for (contender *each = all; each < end; each++)
        if (!prepare(each, error))
            return false;
    /* The median passes over the first round, in which the driver compiles. */
    for (int round = 0; round < ROUNDS; round++)
        for (contender *each = all; each < end; each++)
            each->seconds[round] = seconds_per_frame(each);
    printf("%s\n", (const char *)glGetString(GL_RENDERER));
    for (contender *each = all; each < end; each++)
        printf("%s %g\n", each->name, 1e3 * median(each->seconds, ROUNDS));
    return gpu_check("drawing", error);
}

int main(void) {
    app_error error;
    headless_gl gl;
    const bool done = headless_gl_open(&gl, &error) && run(&error);
    headless_gl_close(&gl);
    if (!done)
        fprintf(stderr, "%s\n", error.message);
    return !done;
}
