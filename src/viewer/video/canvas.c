#include "viewer/video/canvas.h"

#include <math.h>

bool canvas_create(canvas *sheet, const placement *place, int texture_limit, notice_sink notices,
                   app_error *error) {
    const qx_geometry geometry = place->geometry;
    const int width = geometry.width, height = geometry.height;
    if (!is_drawn_directly(geometry.layout))
        return fail(error, ERROR_SHAPE,
                    "a video cannot play as %s; convert it to equirect or quincunx first",
                    qx_layout_info(geometry.layout)->name);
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

    const bool wraps = held.layout == QX_LAYOUT_EQUIRECT && qx_effective_span(&held).width >= 360;
    glBindTexture(GL_TEXTURE_2D, sheet->target.texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    sheet->surface = (surface){.facts = {.place = *place},
                               .texture = sheet->target.texture,
                               .geometry = held,
                               .level_count = 1 + ilogb(fmax(fmax(held.width, held.height), 2))};
    return true;
}

void canvas_finish(const canvas *sheet) {
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, sheet->target.texture);
    glGenerateMipmap(GL_TEXTURE_2D);
}

bool canvas_read(const surface *from, frame *out, placement *place, app_error *error) {
    *place = from->facts.place;
    place->geometry = from->geometry;
    const qx_image shape = {.width = from->geometry.width,
                            .height = from->geometry.height,
                            .channels = 3,
                            .layout = from->geometry.layout};
    if (!frame_allocate(out, shape, error))
        return false;
    glBindTexture(GL_TEXTURE_2D, from->texture);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, out->planes[0].pixels);
    return true;
}
