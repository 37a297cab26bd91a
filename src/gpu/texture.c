#include "gpu/texture.h"

#include "gpu/program.h"
#include "pixels/samples.h"

static const GLenum formats[4] = {GL_RED, GL_RG, GL_RGB, GL_RGBA};
static const GLenum types[3] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT};

GLuint gpu_texture_create(const qx_image *image, bool mipmaps, app_error *error) {
    static const GLint storage[3][4] = {{GL_R8, GL_RG8, GL_RGB8, GL_RGBA8},
                                        {GL_R16, GL_RG16, GL_RGB16, GL_RGBA16},
                                        {GL_R32F, GL_RG32F, GL_RGB32F, GL_RGBA32F}};

    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    if (image->width > limit || image->height > limit) {
        error_set(error, ERROR_LIMIT, "%d x %d is above this GPU's texture limit of %d",
                  image->width, image->height, limit);
        return 0;
    }

    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, (GLint)(qx_stride(image) / qx_pixel_size(image)));
    glTexImage2D(GL_TEXTURE_2D, 0, storage[image->type][image->channels - 1], image->width,
                 image->height, 0, formats[image->channels - 1], types[image->type], image->pixels);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    if (image->channels <= 2) {
        const GLint grey[4] = {GL_RED, GL_RED, GL_RED, image->channels == 2 ? GL_GREEN : GL_ONE};
        glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, grey);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER,
                    mipmaps ? GL_LINEAR_MIPMAP_LINEAR : GL_LINEAR);
    if (mipmaps)
        glGenerateMipmap(GL_TEXTURE_2D);
    if (gpu_check("uploading a picture", error))
        return texture;
    glDeleteTextures(1, &texture);
    return 0;
}

void gpu_read_pixels(const qx_image *image, int x, int y, int width, int height) {
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ROW_LENGTH, (GLint)(qx_stride(image) / qx_pixel_size(image)));
    glReadPixels(0, 0, width, height, formats[image->channels - 1], types[image->type],
                 qx_pixel_at(image, x, y));
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
}
