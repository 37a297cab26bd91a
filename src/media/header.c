#include "media/header.h"

#include <assert.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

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

bool header_add_layer(media_header *header, const picture_layer *layer, app_error *error) {
    assert(header->layer_count < MAX_LAYERS);
    picture_layer *more = realloc(header->layers, (size_t)(header->layer_count + 1) * sizeof *more);
    if (!more)
        return fail_memory(error);
    more[header->layer_count++] = *layer;
    header->layers = more;
    return true;
}

const picture_layer *header_find_layer(const media_header *header, layer_kind kind) {
    for (int i = 0; i < header->layer_count; i++)
        if (header->layers[i].kind == kind)
            return &header->layers[i];
    return NULL;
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
    free(header->layers);
    header->layers = NULL;
    header->layer_count = 0;
    block_free(&header->icc);
    block_free(&header->exif);
    block_free(&header->xmp);
    block_free(&header->more_xmp);
    block_free(&header->second_picture);
    block_free(&header->spherical);
    credits_free(&header->credits);
}
