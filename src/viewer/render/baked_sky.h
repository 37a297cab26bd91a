/* The texture that lights the spheres. It needs a current OpenGL context. */
#pragma once

#include <glad/gl.h>

#include "quincunx.h"
#include "support/error.h"

/* Bakes the quincunx that the bound framebuffer holds, `side` wide, into a texture of half that
 * side, and leaves it bound. Unless `is_linear`, it holds sRGB. Returns 0 on failure. */
GLuint baked_sky_from_framebuffer(int side, bool is_linear, app_error *error);
