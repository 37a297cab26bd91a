#include "viewer/video_frame.h"

#include <math.h>

static bool find_geometry(qx_geometry *geometry, const open_options *open, app_error *error) {
    const int width = geometry->width, height = geometry->height;
    if (open->has_layout)
        geometry->layout = open->layout;
    else if (open->span.width > 0 || width == 2 * height)
        geometry->layout = QX_LAYOUT_EQUIRECT;
    else if (width == height)
        geometry->layout = QX_LAYOUT_QUINCUNX;
    else
        return fail(error, ERROR_SHAPE,
                    "a video of %d x %d is neither 2:1 nor square; if it is equirect, say --from "
                    "equirect",
                    width, height);

    if (geometry->layout == QX_LAYOUT_EQUIRECT) {
        qx_span *span = &geometry->span;
        *span = open->span;
        if (span->width > 0 && span->height == 0) {
            span->height = fmin(span->width * height / width, 180 - 2 * fabs(span->north));
            span->north += span->height / 2;
        }
        return true;
    }
    return (geometry->layout == QX_LAYOUT_QUINCUNX && width == height) ||
           fail(error, ERROR_SHAPE,
                "a video of %d x %d cannot play as %s; only equirect and square quincunx ones do",
                width, height, qx_layout_info(geometry->layout)->name);
}

bool video_frame_resize(video_frame *frame, int width, int height, const open_options *open,
                        int texture_limit, app_error *error) {
    qx_geometry geometry = {.width = width, .height = height};
    if (!find_geometry(&geometry, open, error))
        return false;
    if (!open->has_layout && geometry.layout == QX_LAYOUT_QUINCUNX)
        notify(open->notices, "the video is square, so it is taken to be quincunx");

    qx_geometry held = geometry;
    held.width = (int)fmin(width, texture_limit);
    held.height = (int)fmin(height, texture_limit);
    if (held.width < width || held.height < height)
        notify(open->notices, "the video is above the GPU's texture limit, so it plays at %d x %d",
               held.width, held.height);
    gpu_target_destroy(&frame->target);
    if (!gpu_target_create(&frame->target, held.width, held.height, GL_RGBA8, error))
        return false;

    const bool wraps = held.layout == QX_LAYOUT_EQUIRECT && qx_effective_span(&held).width >= 360;
    glBindTexture(GL_TEXTURE_2D, frame->target.texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, wraps ? GL_REPEAT : GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    frame->surface = (surface){.facts = {.geometry = geometry, .stored = QX_NO_ROTATION},
                               .texture = frame->target.texture,
                               .geometry = held,
                               .level_count = 1 + ilogb(fmax(fmax(held.width, held.height), 2))};
    return true;
}

void video_frame_finish(const video_frame *frame) {
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, frame->target.texture);
    glGenerateMipmap(GL_TEXTURE_2D);
}

bool video_frame_read(const surface *from, picture *out, app_error *error) {
    const qx_image shape = {.width = from->geometry.width,
                            .height = from->geometry.height,
                            .channels = 3,
                            .layout = from->geometry.layout};
    if (!picture_allocate(out, shape, error))
        return false;
    glBindTexture(GL_TEXTURE_2D, from->texture);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, out->planes[0].pixels);
    return true;
}
