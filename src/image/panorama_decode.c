#include <inttypes.h>

#include "image/named_notices.h"
#include "image/rearrange.h"
#include "image/source.h"
#include "image/tonemap.h"
#include "resample/pixels.h"

/* For a file whose pixels are not yet as `target` wants them. */
static bool decode_and_copy(const source_file *source, const decode_options *options,
                            const qx_image *target, app_error *error) {
    const image_header *header = &source->header;
    const qx_image shape = {.width = header->width / options->shrink,
                            .height = header->height / options->shrink,
                            .channels = header->channels,
                            .type = depth_sample_type(header->depth)};
    picture stored;
    const bool ok =
        picture_allocate(&stored, shape, error) &&
        source->codec->decode(source->file, header, options, &stored, error) &&
        picture_change_type(&stored, target->type, (tonemap){0}, options->threads, error);
    if (ok)
        copy_upright(&stored.planes[0], header->orientation, target);
    picture_free(&stored);
    return ok;
}

/* Each file has an equal share of the picture's rows. */
static bool decode_file(const struct panorama_source *all, int index, decode_options options,
                        picture part, app_error *error) {
    const source_file *source = &all->files[index];
    const image_header *header = &source->header;
    named_notices named = {input_name(source->path), options.notices};
    options.notices = named_sink(&named);
    qx_image *target = &part.planes[0];
    target->height /= all->count;
    target->pixels = qx_pixel_at(target, 0, index * target->height);
    const bool as_stored = part.plane_count == 3 ||
                           (header->orientation == 1 && header->channels == target->channels &&
                            depth_sample_type(header->depth) == target->type);
    const bool ok = as_stored ? source->codec->decode(source->file, header, &options, &part, error)
                              : decode_and_copy(source, &options, target, error);
    return (input_check(source->file, error) && ok) || fail_in(error, named.name);
}

static bool allocate(const panorama *pano, const decode_options *options, picture *pic,
                     app_error *error) {
    const int shrink = options->shrink;
    if (shrink > pano->max_shrink || pano->max_shrink % shrink != 0 ||
        (options->planes && (!pano->has_planes || shrink > 1)))
        return fail(error, ERROR_UNSUPPORTED, "it cannot be decoded in the way that was asked");
    const bool as_values = pano->source->colours_sky; /* which become colours after decoding */
    const qx_image shape = {.width = (pano->geometry.width + 2 * pano->border) / shrink,
                            .height = (pano->geometry.height + 2 * pano->border) / shrink,
                            .channels = as_values ? 2 : pano->channels,
                            .type = as_values ? QX_SAMPLE_F32 : depth_sample_type(pano->depth),
                            .layout = pano->geometry.layout};
    return options->planes
               ? picture_allocate_planes(pic, shape.width, shape.height, shape.layout, error)
               : picture_allocate(pic, shape, error);
}

bool panorama_decode(const panorama *pano, const decode_options *options, picture *pic,
                     app_error *error) {
    const char *name = input_name(pano->source->path);
    decode_options settled = *options;
    settled.shrink = options->shrink > 1 ? options->shrink : 1;
    *pic = (picture){0};
    if (!allocate(pano, &settled, pic, error))
        return fail_in(error, name);
    if (options->on_decoded)
        options->on_decoded(options->context, 0);
    for (int i = 0; i < pano->source->count; i++) {
        if (!decode_file(pano->source, i, settled, *pic, error)) {
            if (options->on_decoded)
                options->on_decoded(options->context, -1);
            picture_free(pic);
            return false;
        }
    }
    named_notices named = {name, options->notices};
    if (pano->source->colours_sky &&
        !colour_sky(pic, &pano->source->sky, named_sink(&named), error)) {
        picture_free(pic);
        return fail_in(error, name);
    }
    qx_image *image = &pic->planes[0];
    if (pano->border)
        crop_border(image, pano->border / settled.shrink);
    const uint64_t faults = image->type == QX_SAMPLE_F32 ? make_finite(image) : 0;
    if (faults)
        notify(options->notices,
               "%s: %" PRIu64 " samples were NaN or infinite, and are replaced: infinity by the "
               "brightest finite value, the others by 0",
               name, faults);
    return true;
}
