/* Pixels into textures. */
#pragma once

#include <glad/gl.h>

#include "quincunx.h"
#include "support/error.h"

/* Makes a 2D texture of `image`, at full precision, and leaves it bound. The image's first row is
 * at v = 0, and its stride must be a whole, non-negative number of pixels. Every image samples as
 * RGBA, with grey spread over RGB. The sampler state is what quincunx.glsl asks for, except that
 * without `mipmaps` minification is LINEAR. Returns 0 on failure. */
GLuint gpu_texture_create(const qx_image *image, bool mipmaps, app_error *error);
