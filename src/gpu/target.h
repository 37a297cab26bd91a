/* Something to draw into without a window. */
#pragma once

#include <glad/gl.h>

#include "support/error.h"

typedef struct gpu_target {
    GLuint framebuffer, texture;
    int width, height;
} gpu_target;

/* `storage` is GL_RGBA8 or GL_RGBA32F, say. Binds the target, and keeps the bound texture. On
 * failure there is nothing to destroy. */
bool gpu_target_create(gpu_target *target, int width, int height, GLint storage, app_error *error);

/* Makes the target the one that is drawn to and read from, with a viewport that covers it. */
void gpu_target_bind(const gpu_target *target);
void gpu_target_destroy(gpu_target *target);
