#include "viewer/render/baked_sky.h"

#include "gpu/program.h"
#include "gpu/texture.h"
#include "pipeline/mips.h"

static GLuint upload(const qx_image *levels, int count, app_error *error) {
    GLuint texture = gpu_texture_create(levels, true, error);
    for (int i = 1; texture && i < count; i++)
        glTexSubImage2D(GL_TEXTURE_2D, i, 0, 0, levels[i].width, levels[i].height, GL_RGB, GL_FLOAT,
                        levels[i].pixels);
    return texture;
}

GLuint baked_sky_from_framebuffer(int side, bool is_linear, app_error *error) {
    qx_image shape = {.width = side,
                      .height = side,
                      .channels = 3,
                      .type = is_linear ? QX_SAMPLE_F32 : QX_SAMPLE_U16};
    qx_image levels[QX_MAX_LEVELS];
    mip_chain chain = {0};
    frame sky;
    bool ok = frame_allocate(&sky, shape, error);
    if (ok)
        gpu_read_pixels(sky.planes, 0, 0, side, side);
    shape.type = QX_SAMPLE_F32;
    for (; ok && shape.width > 1; chain.count++) {
        shape.height = shape.width /= 2;
        ok = frame_allocate(&chain.levels[chain.count], shape, error);
        levels[chain.count] = chain.levels[chain.count].planes[0];
    }
    ok = ok && gpu_check("drawing the light", error);
    const qx_status status = ok ? qx_bake(sky.planes, levels, chain.count, NULL, NULL) : QX_OK;
    if (status != QX_OK)
        ok = fail(error, ERROR_MEMORY, "cannot light the spheres (%s); choose another mode",
                  qx_status_message(status));
    const GLuint texture = ok ? upload(levels, chain.count, error) : 0;
    frame_free(&sky);
    mips_free(&chain);
    return texture;
}
