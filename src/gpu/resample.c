#include "gpu/resample.h"

#include <assert.h>
#include <float.h>
#include <stdio.h>

#include "embedded/collignon_glsl.h"
#include "embedded/convert_area_frag.h"
#include "embedded/convert_finish_frag.h"
#include "embedded/convert_interpolate_frag.h"
#include "embedded/convert_layouts_glsl.h"
#include "embedded/convert_reduce_frag.h"
#include "embedded/convert_source_glsl.h"
#include "embedded/convert_trig_glsl.h"
#include "embedded/gringorten_glsl.h"
#include "embedded/quincunx_glsl.h"
#include "embedded/srgb_glsl.h"
#include "gpu/program.h"
#include "gpu/target.h"
#include "gpu/texture.h"
#include "platform/headless_gl.h"
#include "resample/prepare.h"

enum {
    GRID_SIDE = 1024 /* samples along a tile: little enough work for any driver's watchdog */
};

typedef struct gpu_job {
    const qx_plan *plan;
    int tile_side; /* in target pixels */
    GLuint sample, reduce, finish;
    GLuint pixels; /* an array texture, which stays bound */
    int page[3];   /* as gpu_pages_create gives it */
    bool is_paged;
    gpu_target surfaces[2]; /* each pass reads one and draws the other */
} gpu_job;

static bool build_programs(gpu_job *gpu, app_error *error) {
    const qx_plan *plan = gpu->plan;
    const qx_filter filter = plan->job.filter;
    char defines[256];
    snprintf(defines, sizeof defines,
             "#define SOURCE %s\n#define TARGET %s\n#define ALIGNED %d\n#define PARTIAL %d\n"
             "#define TAPS %d\n#define PAGED %d\n",
             qx_layout_info(plan->sampled.layout)->shader_name,
             qx_layout_info(plan->job.to.layout)->shader_name, plan->aligned,
             qx_is_partial(&plan->sampled),
             filter == QX_FILTER_NEAREST ? 1 : 2 * qx_filter_radius(filter), gpu->is_paged);
    const char *sampler = filter == QX_FILTER_AREA ? convert_area_frag : convert_interpolate_frag;
    const char *const sample[] = {defines,
                                  quincunx_glsl,
                                  collignon_glsl,
                                  convert_trig_glsl,
                                  gringorten_glsl,
                                  convert_layouts_glsl,
                                  convert_source_glsl,
                                  sampler,
                                  NULL};
    const char *const reduce[] = {
        defines,         quincunx_glsl,        collignon_glsl,      convert_trig_glsl,
        gringorten_glsl, convert_layouts_glsl, convert_reduce_frag, NULL};
    const char *const finish[] = {srgb_glsl, convert_finish_frag, NULL};
    gpu->sample = gpu_program_create(NULL, sample, error);
    gpu->reduce = gpu->sample ? gpu_program_create(NULL, reduce, error) : 0;
    gpu->finish = gpu->reduce ? gpu_program_create(NULL, finish, error) : 0;
    return gpu->finish != 0;
}

static GLint uniform(GLuint program, const char *name) {
    return glGetUniformLocation(program, name);
}

static GLint member(GLuint program, const char *picture, const char *name) {
    char path[64];
    snprintf(path, sizeof path, "%s.%s", picture, name);
    return uniform(program, path);
}

static void set_picture(GLuint program, const char *name, const qx_geometry *geometry) {
    const qx_layout_class *layout = qx_layout_info(geometry->layout);
    const qx_span span = qx_effective_span(geometry);
    GLfloat corners[QX_MAX_FACES][2] = {{0}};
    qx_rect face = {0};
    for (int i = 0; i < layout->face_count; i++) {
        face = qx_face_rect(geometry, i);
        corners[i][0] = (GLfloat)face.x;
        corners[i][1] = (GLfloat)face.y;
    }
    glUniform2f(member(program, name, "size"), (GLfloat)geometry->width, (GLfloat)geometry->height);
    glUniform2f(member(program, name, "face_size"), (GLfloat)face.width, (GLfloat)face.height);
    glUniform2fv(member(program, name, "face_corners"), QX_MAX_FACES, corners[0]);
    glUniform4f(member(program, name, "span"), (GLfloat)(span.west / 180),
                (GLfloat)(span.north / 180), (GLfloat)(span.width / 180),
                (GLfloat)(span.height / 180));
    glUniform1f(member(program, name, "pixel_side"),
                (GLfloat)(2 * QX_PI / layout->density(geometry)));
    glUniform1i(member(program, name, "back_turned"),
                geometry->layout == QX_LAYOUT_CUBE_CROSS &&
                    qx_display_width(geometry) < geometry->height);
}

static void set_job(const gpu_job *gpu, const qx_source *source, const qx_image *target) {
    const qx_plan *plan = gpu->plan;
    glUseProgram(gpu->sample);
    glUniform3iv(uniform(gpu->sample, "page"), 1, gpu->page);
    set_picture(gpu->sample, "source", &plan->sampled);
    set_picture(gpu->sample, "target", &plan->job.to);
    gpu_set_rotation(gpu->sample, "rotation", plan->job.rotation);
    glUniform1f(uniform(gpu->sample, "texel_width"), plan->texel_width);
    glUniform1f(uniform(gpu->sample, "widening"), plan->widening);
    glUniform1f(uniform(gpu->sample, "polar_variance"), plan->polar_variance);
    glUniform1f(uniform(gpu->sample, "widest_box"), plan->widest_box);
    glUniform1f(uniform(gpu->sample, "wedge_box"), plan->wedge_box);
    glUniform1i(uniform(gpu->sample, "wedges"), QX_AREA_WEDGES);
    glUniform1f(uniform(gpu->sample, "bright"), fminf(source->bright, FLT_MAX));
    glUniform1i(uniform(gpu->sample, "refinement"), QX_AREA_REFINEMENT);

    glUseProgram(gpu->reduce);
    set_picture(gpu->reduce, "target", &plan->job.to);
    glUniform1i(uniform(gpu->reduce, "taps"), (2 * plan->margin + 1) * plan->subdivisions);
    glUniform1i(uniform(gpu->reduce, "by_area"), plan->job.filter == QX_FILTER_AREA);
    glUniform1fv(uniform(gpu->reduce, "weights"), QX_MAX_REDUCE_TAPS, plan->reduce_weights);

    glUseProgram(gpu->finish);
    glUniform1i(uniform(gpu->finish, "channels"), target->channels);
    glUniform1i(uniform(gpu->finish, "to_srgb"),
                plan->job.linear_light && target->type != QX_SAMPLE_F32);
    glUniform3fv(uniform(gpu->finish, "background"), 1, plan->job.background);
}

static void use_for_tile(const gpu_job *gpu, GLuint program, int face, qx_rect tile) {
    glUseProgram(program);
    glUniform1i(uniform(program, "tile_face"), face);
    glUniform1i(uniform(program, "subdivisions"), gpu->plan->subdivisions);
    glUniform2f(uniform(program, "tile_corner"), (GLfloat)(tile.x - gpu->plan->margin),
                (GLfloat)(tile.y - gpu->plan->margin));
}

static void draw(GLuint from, const gpu_target *to, int width, int height) {
    gpu_target_bind(to);
    glViewport(0, 0, width, height);
    glBindTexture(GL_TEXTURE_2D, from);
    gpu_draw_fullscreen();
}

/* Leaves the tile's filtered samples in the first surface. */
static void filter_tile(const gpu_job *gpu, int face, qx_rect tile) {
    const gpu_target *first = &gpu->surfaces[0], *second = &gpu->surfaces[1];
    const int parts = gpu->plan->subdivisions, margins = 2 * gpu->plan->margin;
    const int rows = (tile.height + margins) * parts;
    use_for_tile(gpu, gpu->sample, face, tile);
    draw(0, first, (tile.width + margins) * parts, rows);
    if (parts == 1)
        return;
    use_for_tile(gpu, gpu->reduce, face, tile);
    glUniform2i(uniform(gpu->reduce, "axis"), 1, 0);
    draw(first->texture, second, tile.width, rows);
    glUniform2i(uniform(gpu->reduce, "axis"), 0, 1);
    draw(second->texture, first, tile.width, tile.height);
}

static void finish_tile(const gpu_job *gpu, qx_rect tile, const qx_image *target) {
    glUseProgram(gpu->finish);
    draw(gpu->surfaces[0].texture, &gpu->surfaces[1], tile.width, tile.height);
    gpu_read_pixels(target, tile.x, tile.y, tile.width, tile.height);
}

/* A face of -1 fills the area with transparency, or the background. */
static void draw_area(const gpu_job *gpu, int face, qx_rect area, const qx_image *target) {
    const int side = gpu->tile_side;
    for (int y = 0; y < area.height; y += side) {
        for (int x = 0; x < area.width; x += side) {
            const qx_rect tile = {area.x + x, area.y + y,
                                  x + side < area.width ? side : area.width - x,
                                  y + side < area.height ? side : area.height - y};
            if (face >= 0) {
                filter_tile(gpu, face, tile);
            } else {
                gpu_target_bind(&gpu->surfaces[0]);
                glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){0});
            }
            finish_tile(gpu, tile, target);
        }
    }
}

static bool create_surfaces(gpu_job *gpu, app_error *error) {
    const qx_plan *plan = gpu->plan;
    const int fitting = GRID_SIDE / plan->subdivisions - 2 * plan->margin;
    const int needed =
        plan->job.to.width > plan->job.to.height ? plan->job.to.width : plan->job.to.height;
    gpu->tile_side = fitting < 1 ? 1 : fitting < needed ? fitting : needed;
    const int side = (gpu->tile_side + 2 * plan->margin) * plan->subdivisions;
    return gpu_target_create(&gpu->surfaces[0], side, side, GL_RGBA32F, error) &&
           gpu_target_create(&gpu->surfaces[1], side, side, GL_RGBA32F, error);
}

static bool run(gpu_job *gpu, const qx_source *source, const qx_image *target, app_error *error) {
    gpu->pixels = gpu_pages_create(&source->image, gpu->page, error);
    gpu->is_paged = gpu->page[0] < source->image.width || gpu->page[1] < source->image.height;
    if (!gpu->pixels || !build_programs(gpu, error) || !create_surfaces(gpu, error))
        return false;
    set_job(gpu, source, target);
    const qx_geometry *to = &gpu->plan->job.to;
    if (qx_has_gaps(to))
        draw_area(gpu, -1, (qx_rect){0, 0, to->width, to->height}, target);
    for (int face = 0; face < qx_layout_info(to->layout)->face_count; face++)
        draw_area(gpu, face, qx_face_rect(to, face), target);
    return gpu_check("converting", error);
}

bool gpu_can_run(const qx_job *job) {
    qx_geometry from = job->from;
    from.span = (qx_span){0}; /* the one parameter that the shaders know */
    return qx_is_plain(&from) && qx_layout_info(from.layout)->shader_name &&
           qx_layout_info(job->to.layout)->shader_name;
}

bool gpu_run_job(const qx_job *job, const qx_image *source, const qx_image *target,
                 app_error *error) {
    assert(gpu_can_run(job));
    const qx_plan plan = qx_plan_job(job, source->type);
    gpu_job gpu = {.plan = &plan};
    qx_prepared prepared;
    const bool done = qx_prepare(&plan, source, qx_best_isa(), &prepared) == QX_OK
                          ? run(&gpu, &prepared.source, target, error)
                          : fail(error, ERROR_MEMORY, "out of memory while preparing the picture");
    qx_prepared_free(&prepared);
    gpu_target_destroy(&gpu.surfaces[0]);
    gpu_target_destroy(&gpu.surfaces[1]);
    glDeleteTextures(1, &gpu.pixels);
    glDeleteProgram(gpu.sample);
    glDeleteProgram(gpu.reduce);
    glDeleteProgram(gpu.finish);
    return done;
}

bool gpu_convert(const char *device, notice_sink notices, const qx_job *job, const qx_image *source,
                 const qx_image *target, app_error *error) {
    headless_gl gl;
    const bool done =
        headless_gl_open_device(&gl, device, error) && gpu_run_job(job, source, target, error);
    if (done && gl.is_software)
        notify(notices, "the renderer is %s, which is software and no GPU; --backend cpu is faster",
               gl.renderer);
    headless_gl_close(&gl);
    return done || fail(error, error->kind, "%s; --backend cpu needs no GPU", error->message);
}
