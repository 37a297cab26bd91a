/* Shader programs, built from files that are embedded at build time. All of src/gpu needs a current
 * context: a window's, or platform/headless_gl.h. */
#pragma once

#include <glad/gl.h>

#include "projection/sphere.h"
#include "support/error.h"

/* Each stage is a null-terminated list of files, joined in order after "#version 330 core". Null
 * `vertex` files mean shaders/common/fullscreen.vert. Returns 0 on failure. */
GLuint gpu_program_create(const char *const *vertex, const char *const *fragment, app_error *error);

/* Runs the current program, built on fullscreen.vert, over the whole viewport. */
void gpu_draw_fullscreen(void);

/* Sets a mat3 of the current program. */
void gpu_set_rotation(GLuint program, const char *name, qx_rotation rotation);

/* Fails if OpenGL has recorded an error. `doing` completes "the GPU failed while ...". */
bool gpu_check(const char *doing, app_error *error);
