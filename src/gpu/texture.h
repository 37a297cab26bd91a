/* Pixels into textures, and back from what was drawn. */
#pragma once

#include <glad/gl.h>

#include "quincunx.h"
#include "support/error.h"

/* Makes a 2D texture of `image`, at full precision, and leaves it bound. The image's first row is
 * at v = 0, and its stride must be a whole, non-negative number of pixels. Every image samples as
 * RGBA, with grey spread over RGB. The sampler state is what quincunx.glsl asks for, except that
 * without `mipmaps` minification is LINEAR. Returns 0 on failure. */
GLuint gpu_texture_create(const qx_image *image, bool mipmaps, app_error *error);

/* The same as an array texture without mips, for a picture of any size: it is cut into pages of
 * `page[0]` by `page[1]` pixels, row by row, with `page[2]` of them in a row. */
GLuint gpu_pages_create(const qx_image *image, int page[3], app_error *error);

/* Reads a block from the origin of the bound framebuffer into `image` at (x, y), with the same rule
 * on its stride. The image's channels are red, green, blue and alpha, as far as it has them. */
void gpu_read_pixels(const qx_image *image, int x, int y, int width, int height);
