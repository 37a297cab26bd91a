#include "image/panorama.h"

#include <stdlib.h>
#include <string.h>

#include "image/format.h"

struct panorama_source {
    char *path;
    input_file *file;
    const image_codec *codec;
    image_header header;
};

static bool choose_layout(panorama *pano, const open_options *options, app_error *error) {
    qx_geometry *geometry = &pano->geometry;
    geometry->layout = options->has_layout                   ? options->layout
                       : geometry->width == geometry->height ? QX_LAYOUT_QUINCUNX
                                                             : QX_LAYOUT_EQUIRECT;
    return qx_layout_info(geometry->layout)->fits(geometry->width, geometry->height) ||
           fail(error, ERROR_SHAPE, "its shape does not suit its layout");
}

static bool open_source(panorama *pano, const open_options *options, app_error *error) {
    struct panorama_source *source = pano->source;
    source->file = input_open(source->path, options->stream, error);
    const image_format *format = source->file ? format_of_file(source->file, error) : NULL;
    source->codec = format ? format_codec(format, error) : NULL;
    const header_options limits = {options->max_pixels ? options->max_pixels : DEFAULT_MAX_PIXELS,
                                   options->notices};
    if (!source->codec ||
        !source->codec->read_header(source->file, &limits, &source->header, error))
        return false;
    input_size(source->file);
    pano->format = format->name;
    pano->geometry = (qx_geometry){.width = source->header.width, .height = source->header.height};
    pano->channels = source->header.channels;
    pano->depth = source->header.depth;
    pano->has_planes = source->header.has_planes;
    return choose_layout(pano, options, error);
}

bool panorama_open(panorama *pano, const char *path, const open_options *options,
                   app_error *error) {
    *pano = (panorama){.stored = QX_NO_ROTATION, .max_shrink = 1};
    pano->source = calloc(1, sizeof *pano->source);
    if (pano->source && (pano->source->path = strdup(path)) ? open_source(pano, options, error)
                                                            : fail_memory(error))
        return true;
    panorama_close(pano);
    return fail_in(error, path);
}

bool panorama_decode(const panorama *pano, const decode_options *options, picture *pic,
                     app_error *error) {
    const struct panorama_source *source = pano->source;
    const qx_image shape = {.width = pano->geometry.width,
                            .height = pano->geometry.height,
                            .channels = pano->channels,
                            .type = depth_sample_type(pano->depth),
                            .layout = pano->geometry.layout};
    if ((options->planes
             ? picture_allocate_planes(pic, shape.width, shape.height, shape.layout, error)
             : picture_allocate(pic, shape, error)) &&
        source->codec->decode(source->file, &source->header, &(decode_options){.shrink = 1}, pic,
                              error))
        return true;
    picture_free(pic);
    return fail_in(error, source->path);
}

const char *panorama_input_path(const panorama *pano, int index) {
    return index == 0 ? pano->source->path : NULL;
}

void panorama_close(panorama *pano) {
    if (pano->source) {
        free(pano->source->path);
        input_close(pano->source->file);
        header_free(&pano->source->header);
        free(pano->source);
    }
    *pano = (panorama){0};
}
