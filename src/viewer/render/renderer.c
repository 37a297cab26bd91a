#include "viewer/render/renderer.h"

#include <math.h>

#include "embedded/quincunx_glsl.h"
#include "embedded/quincunx_lighting_glsl.h"
#include "embedded/srgb_glsl.h"
#include "embedded/viewer_layout_glsl.h"
#include "embedded/viewer_lens_glsl.h"
#include "embedded/viewer_spheres_glsl.h"
#include "embedded/viewer_texels_glsl.h"
#include "embedded/viewer_tonemap_glsl.h"
#include "embedded/viewer_view_frag.h"
#include "gpu/program.h"
#include "gpu/target.h"
#include "gpu/texture.h"
#include "viewer/render/baked_sky.h"

enum {
    MODE_LIGHT = POSE_COUNT /* as in shaders/viewer/lens.glsl */
};

static GLuint program_for(renderer *r, const surface *from, int mode, const view_settings *view,
                          draw_quality quality, app_error *error) {
    const qx_span span = qx_effective_span(&from->geometry);
    const struct {
        const char *name;
        bool on;
    } switches[SHADER_SWITCHES] = {
        {"FINE", quality == QUALITY_FINE},
        {"SQUARE_SOURCE", from->geometry.layout == QX_LAYOUT_QUINCUNX},
        {"CUBE_SOURCE", from->geometry.layout == QX_LAYOUT_CUBE_3X2},
        {"PARTIAL", mode == MODE_PHOTO || span.width < 360 || span.height < 180},
        {"VIDEO", from->page_side == 0},
        {"HDR", from->facts.is_float},
        {"ALPHA", from->facts.has_alpha},
        {"GRATICULE", view->graticule && mode != MODE_PHOTO},
        {"DITHER", view->dither && from->facts.is_deep},
    };
    int variant = 0;
    for (int i = 0; i < SHADER_SWITCHES; i++)
        variant |= switches[i].on << i;
    GLuint *program = &r->programs[mode][variant];
    if (*program)
        return *program;

    char defines[32 * (SHADER_SWITCHES + 1)];
    int length = snprintf(defines, sizeof defines, "#define MODE %d\n", mode);
    for (int i = 0; i < SHADER_SWITCHES; i++)
        length += snprintf(defines + length, sizeof defines - (size_t)length, "#define %s %d\n",
                           switches[i].name, switches[i].on);
    const char *const files[] = {defines,
                                 quincunx_glsl,
                                 mode == MODE_SPHERES ? quincunx_lighting_glsl : "",
                                 srgb_glsl,
                                 viewer_tonemap_glsl,
                                 viewer_lens_glsl,
                                 viewer_layout_glsl,
                                 viewer_texels_glsl,
                                 viewer_spheres_glsl,
                                 viewer_view_frag,
                                 NULL};
    return *program = gpu_program_create(NULL, files, error);
}

static void set_number(GLuint program, const char *name, double value) {
    glUniform1f(glGetUniformLocation(program, name), (GLfloat)value);
}

static void set_pair(GLuint program, const char *name, double x, double y) {
    glUniform2f(glGetUniformLocation(program, name), (GLfloat)x, (GLfloat)y);
}

static void set_surface(GLuint program, const surface *from) {
    const qx_span span = qx_effective_span(&from->geometry);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(from->page_side ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D, from->texture);
    set_pair(program, "picture_size", from->geometry.width, from->geometry.height);
    set_pair(program, "span_centre", (span.west + span.width / 2) / 360,
             (span.north - span.height / 2) / 360);
    set_pair(program, "span_scale", 360 / span.width, -360 / span.height);
    set_number(program, "face_share", 1 - from->geometry.overlap_x);
    const bool wraps = span.width > 360 - 1e-6;
    const GLfloat joins[4] = {wraps ? 1 : 0, span.north > 90 - 1e-6 ? 1 : 0, wraps ? 1 : 0,
                              span.north - span.height < -90 + 1e-6 ? 1 : 0};
    glUniform4fv(glGetUniformLocation(program, "span_joins"), 1, joins);
    /* Just under the last level, since the shader also reads the one after. */
    set_number(program, "max_lod", from->level_count - 1.001);
    set_number(program, "page_side", from->page_side);
    glUniform1fv(glGetUniformLocation(program, "first_page"), MAX_LEVELS, from->first_page);
}

/* The spacing of the graticule: 15 degrees, or finer once that leaves few lines in the window. */
static double graticule_degrees(const camera *cam) {
    const double across = camera_pixel_size(cam) * cam->width / QX_RADIANS_PER_DEGREE;
    return across > 45 ? 15 : across > 12 ? 5 : 1;
}

static void set_view(GLuint program, const surface *from, const view_settings *view) {
    const camera *cam = &view->camera;
    const qx_rotation rotation = camera_rotation(cam);
    gpu_set_rotation(program, "camera_to_world", rotation);
    gpu_set_rotation(
        program, "camera_to_picture",
        cam->mode == MODE_PHOTO
            ? QX_NO_ROTATION
            : qx_rotation_multiply(levelled(from->facts.place.stored, view->level), rotation));
    if (cam->mode == MODE_PHOTO)
        set_number(program, "photo_aspect", camera_photo_aspect(cam));
    set_number(program, "gain", exp2(view->tones.exposure));
    glUniform1i(glGetUniformLocation(program, "curve"), (GLint)view->tones.curve);
    glUniform3fv(glGetUniformLocation(program, "background"), 1, view->background);
    set_number(program, "graticule_lines", 360 / graticule_degrees(cam));
    set_number(program, "line_width", fmax(1, cam->height / 1000.0));
}

/* Draws the pixels `area` of the view. The framebuffer's first row is their top one if `top_first`,
 * as a file needs, and otherwise their bottom one, as a window does. */
static void draw_area(GLuint program, const camera *cam, qx_rect area, bool top_first) {
    const double size = camera_pixel_size(cam);
    const point2 origin = camera_plane_point(cam, (point2){0, top_first ? 0 : cam->height});
    set_pair(program, "tile_corner", area.x,
             top_first ? area.y : cam->height - area.y - area.height);
    set_pair(program, "plane_origin", origin.x, origin.y);
    set_pair(program, "plane_step", size, top_first ? -size : size);
    glViewport(0, 0, area.width, area.height);
    gpu_draw_fullscreen();
}

static GLuint use_program(renderer *r, const surface *from, int mode, const view_settings *view,
                          draw_quality quality, app_error *error) {
    const GLuint program = program_for(r, from, mode, view, quality, error);
    if (program) {
        glUseProgram(program);
        set_surface(program, from);
        set_view(program, from, view);
    }
    return program;
}

/* Draws the panorama as a level square, and bakes that. The fine filter would add to a sun's
 * energy. A video's is small, since each frame has its own. */
static bool bake_light(renderer *r, const surface *from, levelling level, app_error *error) {
    const int side = from->page_side ? 1024 : 256;
    view_settings square = {.camera = {.mode = MODE_SQUARE, .width = side, .height = side},
                            .level = level};
    camera_reset(&square.camera);
    const GLuint program = use_program(r, from, MODE_LIGHT, &square, QUALITY_QUICK, error);
    GLint framebuffer = 0;
    glGetIntegerv(GL_FRAMEBUFFER_BINDING, &framebuffer);
    gpu_target target;
    if (!program || !gpu_target_create(&target, side, side, GL_RGBA32F, error))
        return false;
    draw_area(program, &square.camera, (qx_rect){0, 0, side, side}, true);
    r->light = baked_sky_from_framebuffer(side, from->facts.is_float, error);
    gpu_target_destroy(&target);
    glBindFramebuffer(GL_FRAMEBUFFER, (GLuint)framebuffer);
    return r->light;
}

static GLuint prepare(renderer *r, const surface *from, const view_settings *view,
                      draw_quality quality, app_error *error) {
    const camera *cam = &view->camera;
    if (cam->mode == MODE_SPHERES && !r->light && !bake_light(r, from, view->level, error))
        return 0;
    const GLuint program = use_program(r, from, (int)cam->mode, view, quality, error);
    if (program && cam->mode == MODE_SPHERES) {
        glActiveTexture(GL_TEXTURE1);
        glBindTexture(GL_TEXTURE_2D, r->light);
        glActiveTexture(GL_TEXTURE0);
        glUniform1i(glGetUniformLocation(program, "baked"), 1);
        set_number(program, "half_window", camera_pixel_size(cam) * cam->width / 2);
    }
    return program;
}

void renderer_forget_light(renderer *r) {
    if (r->light)
        glDeleteTextures(1, &r->light);
    r->light = 0;
}

bool renderer_draw(renderer *r, const surface *from, const view_settings *view,
                   draw_quality quality, app_error *error) {
    const camera *cam = &view->camera;
    const GLuint program = prepare(r, from, view, quality, error);
    if (program)
        draw_area(program, cam, (qx_rect){0, 0, cam->width, cam->height}, false);
    return program != 0;
}

bool capture_start(capture *job, const view_settings *view, int tile_side, app_error *error) {
    /* An even side keeps the pairs of pixels that give derivatives the same in every tiling. */
    *job = (capture){.view = *view, .side = tile_side / 2 * 2};
    job->view.dither = false;
    return frame_allocate(&job->pic,
                          (qx_image){.width = view->camera.width,
                                     .height = view->camera.height,
                                     .channels = 3,
                                     .layout = QX_LAYOUT_RECTILINEAR},
                          error);
}

bool renderer_capture_tile(renderer *r, const surface *from, capture *job, app_error *error) {
    const camera *cam = &job->view.camera;
    const qx_rect area = {job->x, job->y, (int)fmin(job->side, cam->width - job->x),
                          (int)fmin(job->side, cam->height - job->y)};
    const GLuint program = prepare(r, from, &job->view, QUALITY_FINE, error);
    gpu_target target;
    if (!program || !gpu_target_create(&target, area.width, area.height, GL_RGBA8, error))
        return false;
    draw_area(program, cam, area, true);
    gpu_read_pixels(job->pic.planes, area.x, area.y, area.width, area.height);
    gpu_target_destroy(&target);
    job->x += job->side;
    if (job->x >= cam->width)
        job->x = 0, job->y += job->side;
    return gpu_check("drawing the view", error);
}

void renderer_destroy(renderer *r) {
    renderer_forget_light(r);
    for (int mode = 0; mode < SHADER_MODES; mode++)
        for (int variant = 0; variant < 1 << SHADER_SWITCHES; variant++)
            if (r->programs[mode][variant])
                glDeleteProgram(r->programs[mode][variant]);
    *r = (renderer){0};
}
