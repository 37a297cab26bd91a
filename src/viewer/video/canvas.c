#include "viewer/video/canvas.h"

#include <math.h>

enum {
    WIDEST_REMAP = 4096 /* its tables take 14 bytes a texel */
};

static void set_sampler(GLuint texture, bool wraps, GLint shrinking) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, shrinking);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
}

static qx_geometry remapped_geometry(const qx_geometry *from, int texture_limit,
                                     notice_sink notices) {
    const qx_span span = qx_extent(from);
    const double density = qx_layout_info(from->layout)->density(from);
    const double most = 360 * (fmin(WIDEST_REMAP, texture_limit) / fmax(span.width, span.height));
    const qx_geometry to = equirect_to_hold(from, fmin(1.5 * density, 2 * floor(most / 2 + 1e-9)));
    if (most < 0.9 * density)
        notify(notices, "%s plays at %d x %d; convert it to a square for all its detail",
               qx_layout_info(from->layout)->name, to.width, to.height);
    return to;
}

bool canvas_create(canvas *sheet, const placement *place, int texture_limit, notice_sink notices,
                   app_error *error) {
    const qx_geometry geometry = place->geometry;
    const int width = geometry.width, height = geometry.height;
    qx_geometry held = geometry;
    held.width = (int)fmin(width, texture_limit);
    held.height = (int)fmin(height, texture_limit);
    held.pixel_aspect =
        qx_pixel_aspect(&geometry) * (float)((double)width * held.height / height / held.width);
    if (held.width < width || held.height < height)
        notify(notices, "the video is above the GPU's texture limit, so it plays at %d x %d",
               held.width, held.height);
    if (!gpu_target_create(&sheet->target, held.width, held.height, GL_RGBA8, error))
        return false;

    GLuint texture = sheet->target.texture;
    const bool is_direct = is_drawn_directly(&geometry);
    if (!is_direct) {
        set_sampler(texture, false, GL_LINEAR);
        held = remapped_geometry(&geometry, texture_limit, notices);
        if (!remap_create(&sheet->remapped, &geometry, &held, error))
            return false;
        texture = sheet->remapped.target.texture;
    }
    set_sampler(texture, held.layout == QX_LAYOUT_EQUIRECT && qx_effective_span(&held).width >= 360,
                GL_LINEAR_MIPMAP_LINEAR);
    sheet->surface =
        (surface){.facts = {.place = *place, .has_alpha = !is_direct && qx_is_partial(&geometry)},
                  .texture = texture,
                  .geometry = held,
                  .level_count = 1 + ilogb(fmax(fmax(held.width, held.height), 2))};
    return true;
}

void canvas_destroy(canvas *sheet) {
    gpu_target_destroy(&sheet->target);
    remap_destroy(&sheet->remapped);
}

void canvas_finish(const canvas *sheet) {
    if (sheet->remapped.program)
        remap_draw(&sheet->remapped, sheet->target.texture);
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, sheet->surface.texture);
    glGenerateMipmap(GL_TEXTURE_2D);
}

bool canvas_read(const surface *from, frame *out, placement *place, app_error *error) {
    *place = from->facts.place;
    place->geometry = from->geometry;
    place->both_eyes = false;
    const qx_image shape = {.width = from->geometry.width,
                            .height = from->geometry.height,
                            .channels = 3 + from->facts.has_alpha,
                            .layout = from->geometry.layout};
    if (!frame_allocate(out, shape, error))
        return false;
    glBindTexture(GL_TEXTURE_2D, from->texture);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, from->facts.has_alpha ? GL_RGBA : GL_RGB, GL_UNSIGNED_BYTE,
                  out->planes[0].pixels);
    return true;
}
