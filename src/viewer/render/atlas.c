#include "viewer/render/atlas.h"

#include <stdlib.h>

#include "gpu/program.h"
#include "pixels/samples.h"

enum {
    APRON = 2, /* the reach of the bicubic filter; as in shaders/viewer/texels.glsl */
    SMALLEST_PAGE_SIDE = 128
};

static const GLenum formats[4] = {GL_RED, GL_RG, GL_RGB, GL_RGBA};
static const GLenum types[3] = {GL_UNSIGNED_BYTE, GL_UNSIGNED_SHORT, GL_FLOAT};

static int smaller(int a, int b) {
    return a < b ? a : b;
}

int atlas_texture_limit(int wanted) {
    GLint limit = 0;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
    return wanted > 0 ? smaller(wanted, limit) : limit;
}

static const qx_image *level_image(const atlas *a, int level) {
    return a->source.pyramid.levels[a->skipped + level].planes;
}

static qx_geometry level_geometry(const atlas *a, int level) {
    const qx_image *image = level_image(a, level);
    return (qx_geometry){.layout = image->layout,
                         .width = image->width,
                         .height = image->height,
                         .span = a->source.span,
                         .overlap_x = a->source.overlap,
                         .overlap_y = a->source.overlap};
}

static int pages_along(const atlas *a, int texels) {
    const int inner = a->surface.page_side - 2 * APRON;
    return (texels + inner - 1) / inner;
}

/* Numbers the pages. Returns false if there are more than an array texture can have. */
static bool plan_pages(atlas *a, int side) {
    GLint most = 0;
    glGetIntegerv(GL_MAX_ARRAY_TEXTURE_LAYERS, &most);
    a->surface.page_side = side;
    a->surface.level_count = a->source.pyramid.count - a->skipped;
    int64_t count = 0;
    for (int level = 0; level < a->surface.level_count; level++) {
        const qx_image *image = level_image(a, level);
        a->surface.first_page[level] = (float)count;
        count += (int64_t)pages_along(a, image->width) * pages_along(a, image->height);
    }
    a->page_count = count <= most ? (int)count : 0;
    return count <= most;
}

static bool allocate_pages(atlas *a) {
    /* Three channels are stored as four, which every GPU filters at full speed. */
    static const GLint storage[4][4] = {{GL_R8, GL_RG8, GL_RGBA8, GL_RGBA8},
                                        {GL_R16, GL_RG16, GL_RGBA16, GL_RGBA16},
                                        {GL_R32F, GL_RG32F, GL_RGBA32F, GL_RGBA32F},
                                        {GL_R16F, GL_RG16F, GL_RGBA16F, GL_RGBA16F}};
    const qx_image *image = level_image(a, 0);
    const int side = a->surface.page_side, channel = image->channels - 1;
    glTexImage3D(GL_TEXTURE_2D_ARRAY, 0, storage[a->source.fits_half ? 3 : image->type][channel],
                 side, side, a->page_count, 0, formats[channel], types[image->type], NULL);
    return glGetError() == GL_NO_ERROR;
}

/* Small pages waste least, so they grow only until they are few enough. */
static bool make_room(atlas *a, int limit) {
    for (; a->skipped + 2 <= a->source.pyramid.count; a->skipped++) {
        int side = smaller(SMALLEST_PAGE_SIDE, limit);
        while (!plan_pages(a, side) && side < limit)
            side = smaller(2 * side, limit);
        if (a->page_count > 0 && allocate_pages(a))
            return true;
    }
    return false;
}

static void create_texture(atlas *a) {
    const int channels = a->channels;
    glGenTextures(1, &a->surface.texture);
    glBindTexture(GL_TEXTURE_2D_ARRAY, a->surface.texture);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_MAX_LEVEL, 0);
    if (channels <= 2)
        glTexParameteriv(GL_TEXTURE_2D_ARRAY, GL_TEXTURE_SWIZZLE_RGBA,
                         (GLint[]){GL_RED, GL_RED, GL_RED, channels == 2 ? GL_GREEN : GL_ONE});
}

bool atlas_create(atlas *a, scene *source, int texture_limit, notice_sink notices,
                  app_error *error) {
    *a = (atlas){.surface.facts = source->facts, .source = *source};
    *source = (scene){0};
    a->channels = level_image(a, 0)->channels;
    create_texture(a);
    if (make_room(a, texture_limit)) {
        const size_t side = (size_t)a->surface.page_side;
        a->staging = malloc(side * side * (size_t)qx_pixel_size(level_image(a, 0)));
    }
    if (!a->staging) {
        atlas_destroy(a);
        return fail(error, ERROR_MEMORY, "no room for the picture on the GPU; free some memory");
    }
    a->surface.geometry = level_geometry(a, 0);
    if (a->skipped > 0)
        notify(notices, "the GPU has no room for the full size, so this shows %d x %d",
               a->surface.geometry.width, a->surface.geometry.height);
    return true;
}

static int within(int index, int count) {
    return index < 0 ? 0 : smaller(index, count - 1);
}

/* Copies a rectangle that may reach past the picture's edges. */
static void gather(const qx_image *image, const qx_geometry *geometry, qx_rect area, uint8_t *to) {
    const size_t pixel_size = (size_t)qx_pixel_size(image);
    for (int row = area.y; row < area.y + area.height; row++) {
        for (int column = area.x; column < area.x + area.width;) {
            int x = column, y = row, run = 1;
            if (x >= 0 && x < image->width && y >= 0 && y < image->height)
                run = smaller(area.x + area.width, image->width) - x;
            else if (qx_layout_info(image->layout)->fold)
                qx_layout_info(image->layout)->fold(geometry, &x, &y);
            else
                x = within(x, image->width), y = within(y, image->height);
            memcpy(to, qx_pixel_at(image, x, y), (size_t)run * pixel_size);
            to += (size_t)run * pixel_size;
            column += run;
        }
    }
}

static void drop_source(atlas *a) {
    scene_free(&a->source);
    free(a->staging);
    a->staging = NULL;
}

/* Returns the number of texels. */
static int64_t upload_page(atlas *a) {
    int level = a->surface.level_count - 1;
    while ((int)a->surface.first_page[level] > a->next_page)
        level--;
    const qx_image *image = level_image(a, level);
    const qx_geometry geometry = level_geometry(a, level);
    const int page = a->next_page - (int)a->surface.first_page[level];
    const int inner = a->surface.page_side - 2 * APRON, columns = pages_along(a, image->width);
    const int x = page % columns * inner, y = page / columns * inner;
    const qx_rect area = {x - APRON, y - APRON, smaller(inner, image->width - x) + 2 * APRON,
                          smaller(inner, image->height - y) + 2 * APRON};
    gather(image, &geometry, area, a->staging);

    glBindTexture(GL_TEXTURE_2D_ARRAY, a->surface.texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexSubImage3D(GL_TEXTURE_2D_ARRAY, 0, 0, 0, a->next_page++, area.width, area.height, 1,
                    formats[image->channels - 1], types[image->type], a->staging);
    return (int64_t)area.width * area.height;
}

bool atlas_upload(atlas *a, int64_t texels, app_error *error) {
    while (texels > 0 && !atlas_is_complete(a))
        texels -= upload_page(a);
    if (atlas_is_complete(a))
        drop_source(a);
    return gpu_check("uploading a picture", error);
}

void atlas_read_texel(const atlas *a, int x, int y, float value[4]) {
    const surface *s = &a->surface;
    const int inner = s->page_side - 2 * APRON;
    x = within(x, s->geometry.width), y = within(y, s->geometry.height);
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glFramebufferTextureLayer(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, s->texture, 0,
                              y / inner * pages_along(a, s->geometry.width) + x / inner);
    glReadPixels(x % inner + APRON, y % inner + APRON, 1, 1, GL_RGBA, GL_FLOAT, value);
    glDeleteFramebuffers(1, &framebuffer);
    if (a->channels <= 2) {
        value[3] = a->channels == 2 ? value[1] : 1;
        value[1] = value[2] = value[0];
    }
}

void atlas_destroy(atlas *a) {
    drop_source(a);
    if (a->surface.texture)
        glDeleteTextures(1, &a->surface.texture);
    *a = (atlas){0};
}
