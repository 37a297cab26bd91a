#include "gpu/texture.h"

#include "gpu/program.h"
#include "pixels/samples.h"

static const GLenum formats[4] = {GL_RED, GL_RG, GL_RGB, GL_RGBA};
static const GLenum types[3] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT};

static const GLint storage[3][4] = {{GL_R8, GL_RG8, GL_RGB8, GL_RGBA8},
                                    {GL_R16, GL_RG16, GL_RGB16, GL_RGBA16},
                                    {GL_R32F, GL_RG32F, GL_RGB32F, GL_RGBA32F}};

static GLuint start_upload(GLenum target, const qx_image *image) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, (GLint)(qx_stride(image) / qx_pixel_size(image)));
    if (image->channels <= 2) {
        const GLint grey[4] = {GL_RED, GL_RED, GL_RED, image->channels == 2 ? GL_GREEN : GL_ONE};
        glTexParameteriv(target, GL_TEXTURE_SWIZZLE_RGBA, grey);
    }
    glTexParameteri(target, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(target, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    return texture;
}

static GLuint finish_upload(GLuint texture, app_error *error) {
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
    if (gpu_check("uploading a picture", error))
        return texture;
    glDeleteTextures(1, &texture);
    return 0;
}

GLuint gpu_texture_create(const qx_image *image, bool mipmaps, app_error *error) {
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    if (image->width > limit || image->height > limit) {
        error_set(error, ERROR_LIMIT, "%d x %d is above this GPU's texture limit of %d",
                  image->width, image->height, limit);
        return 0;
    }

    const GLuint texture = start_upload(GL_TEXTURE_2D, image);
    glTexImage2D(GL_TEXTURE_2D, 0, storage[image->type][image->channels - 1], image->width,
                 image->height, 0, formats[image->channels - 1], types[image->type], image->pixels);
    if (mipmaps) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
        glGenerateMipmap(GL_TEXTURE_2D);
    }
    return finish_upload(texture, error);
}

GLuint gpu_pages_create(const qx_image *image, int page[3], app_error *error) {
    GLint limit = 1024;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    const int across = (image->width - 1) / limit + 1, down = (image->height - 1) / limit + 1;
    const int width = page[0] = (image->width - 1) / across + 1;
    const int height = page[1] = (image->height - 1) / down + 1;
    page[2] = across;
    const GLenum format = formats[image->channels - 1], type = types[image->type];
    const GLuint texture = start_upload(GL_TEXTURE_2D_ARRAY, image);
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, storage[image->type][image->channels - 1], width, height,
                 across * down, 0, format, type, NULL);
    for (int i = 0; i < across * down; i++) {
        const int x = i % across * width, y = i / across * height;
        glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, i,
                        x + width < image->width ? width : image->width - x,
                        y + height < image->height ? height : image->height - y, 1, format, type,
                        qx_pixel_at(image, x, y));
    }
    return finish_upload(texture, error);
}

void gpu_read_pixels(const qx_image *image, int x, int y, int width, int height) {
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ROW_LENGTH, (GLint)(qx_stride(image) / qx_pixel_size(image)));
    glReadPixels(0, 0, width, height, formats[image->channels - 1], types[image->type],
                 qx_pixel_at(image, x, y));
    glPixelStorei(GL_PACK_ROW_LENGTH, 0);
}
