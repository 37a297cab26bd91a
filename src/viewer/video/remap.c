#include "viewer/video/remap.h"

#include "embedded/viewer_remap_frag.h"
#include "gpu/program.h"
#include "gpu/texture.h"
#include "pipeline/lenses.h"
#include "pixels/parallel.h"
#include "pixels/samples.h"

typedef struct tabling {
    const qx_geometry *from, *to;
    frame positions, weights;
} tabling;

static void fill_run(const tabling *work, int left, int y, int count) {
    qx_points points;
    source_taps taps[QX_MAX_POINTS];
    _Alignas(64) float shares[QX_MAX_POINTS];
    for (int i = 0; i < QX_MAX_POINTS; i++) {
        points.x[i] = (float)(left + i) + 0.5f;
        points.y[i] = (float)y + 0.5f;
    }
    QX_FOR_ISA(qx_layouts, qx_best_isa())
        ->classes[work->to->layout]
        ->to_dir(work->to, 0, &points, count);
    find_taps(work->from, &points, count, taps, shares);
    uint8_t *positions = qx_pixel_at(work->positions.planes, left, y),
            *weights = qx_pixel_at(work->weights.planes, left, y);
    const float white = qx_white(QX_SAMPLE_U16);
    for (int i = 0; i < count; i++) {
        for (int tap = 0; tap < 2; tap++) {
            qx_write_sample(positions, 4 * i + 2 * tap, QX_SAMPLE_U16,
                            white * taps[i].x[tap] / (float)work->from->width);
            qx_write_sample(positions, 4 * i + 2 * tap + 1, QX_SAMPLE_U16,
                            white * taps[i].y[tap] / (float)work->from->height);
            qx_write_sample(weights, 3 * i + tap, QX_SAMPLE_U16, white * taps[i].weights[tap] / 4);
        }
        qx_write_sample(weights, 3 * i + 2, QX_SAMPLE_U16, white * shares[i]);
    }
}

static void fill_rows(void *context, int top, int bottom) {
    const tabling *work = context;
    for (int y = top; y < bottom; y++)
        for (int x = 0, left = work->to->width; left > 0; x += QX_MAX_POINTS, left -= QX_MAX_POINTS)
            fill_run(work, x, y, left < QX_MAX_POINTS ? left : QX_MAX_POINTS);
}

static bool make_tables(remap *map, tabling *work, app_error *error) {
    qx_image shape = {
        .width = work->to->width, .height = work->to->height, .channels = 4, .type = QX_SAMPLE_U16};
    if (!frame_allocate(&work->positions, shape, error))
        return false;
    shape.channels = 3;
    if (!frame_allocate(&work->weights, shape, error))
        return false;
    qx_run_bands(0, shape.height, 32, fill_rows, work);
    return (map->positions = gpu_texture_create(work->positions.planes, false, error)) &&
           (map->weights = gpu_texture_create(work->weights.planes, false, error));
}

bool remap_create(remap *map, const qx_geometry *from, const qx_geometry *to, app_error *error) {
    *map = (remap){0};
    tabling work = {.from = from, .to = to};
    const bool made = make_tables(map, &work, error) &&
                      (map->program = gpu_program_create(
                           NULL, (const char *[]){viewer_remap_frag, NULL}, error)) &&
                      gpu_target_create(&map->target, to->width, to->height, GL_RGBA8, error);
    frame_free(&work.positions);
    frame_free(&work.weights);
    return made;
}

void remap_draw(const remap *map, GLuint picture) {
    static const char *const names[] = {"picture", "positions", "weights"};
    const GLuint textures[] = {picture, map->positions, map->weights};
    gpu_target_bind(&map->target);
    glDisable(GL_BLEND);
    glUseProgram(map->program);
    for (int unit = 2; unit >= 0; unit--) {
        glActiveTexture(GL_TEXTURE0 + (GLenum)unit);
        glBindTexture(GL_TEXTURE_2D, textures[unit]);
        glUniform1i(glGetUniformLocation(map->program, names[unit]), unit);
    }
    gpu_draw_fullscreen();
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void remap_destroy(remap *map) {
    gpu_target_destroy(&map->target);
    glDeleteProgram(map->program);
    glDeleteTextures(1, &map->positions);
    glDeleteTextures(1, &map->weights);
}
