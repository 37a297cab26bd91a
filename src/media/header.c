#include "media/header.h"

#include <inttypes.h>
#include <stdio.h>

bool header_set_size(media_header *header, int64_t width, int64_t height,
                     const header_options *options, app_error *error) {
    if (width < 1 || height < 1)
        return fail(error, ERROR_DAMAGED,
                    "its header gives a size of %" PRId64 " x %" PRId64 "; get a good copy", width,
                    height);
    if (width > QX_MAX_SIDE || height > QX_MAX_SIDE)
        return fail(error, ERROR_LIMIT,
                    "%" PRId64 " x %" PRId64
                    " is over the limit of %d pixels a side; scale it down",
                    width, height, QX_MAX_SIDE);
    if (width * height > options->max_pixels)
        return fail(error, ERROR_LIMIT,
                    "%" PRId64 " x %" PRId64 " is over the limit of %" PRId64
                    " pixels; raise it with --max-pixels",
                    width, height, options->max_pixels);
    header->width = (int)width;
    header->height = (int)height;
    return true;
}

void header_set_aspect(media_header *header, rational aspect) {
    const double ratio = aspect.bottom > 0 ? (double)aspect.top / aspect.bottom : 0;
    header->pixel_aspect = ratio >= 1.0 / 16 && ratio <= 16 ? (float)ratio : 0;
}

void header_set_interlaced(media_header *header) {
    snprintf(header->video.obstacle, sizeof header->video.obstacle,
             "the video is interlaced; deinterlace it first, with ffmpeg's -vf yadif");
}

bool header_check_same(const media_header *first, const media_header *second, app_error *error) {
    return (first->width == second->width && first->height == second->height &&
            first->channels == second->channels && first->depth == second->depth &&
            first->sampling.planes == second->sampling.planes &&
            first->is_cmyk == second->is_cmyk) ||
           fail(error, ERROR_READ, "the file changed while it was being read; try again");
}

void header_free(media_header *header) {
    block_free(&header->icc);
    block_free(&header->exif);
    block_free(&header->xmp);
    block_free(&header->more_xmp);
    block_free(&header->second_picture);
    block_free(&header->spherical);
    credits_free(&header->credits);
}
