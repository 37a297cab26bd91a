#include "image/metadata.h"

#include <string.h>

#include "image/colour.h"
#include "image/credits.h"
#include "image/exif.h"
#include "image/xmp.h"

static bool gather_colours(const image_header *header, carried_metadata *carried,
                           notice_sink notices, app_error *error) {
    carried->linear = depth_sample_type(header->depth) == QX_SAMPLE_F32;
    if (header->is_cmyk) {
        notify(notices, "its CMYK is converted to sRGB%s",
               header->icc.size ? ", so its ICC profile is not carried over"
                                : ", roughly, since it has no ICC profile");
        return true;
    }
    if (icc_is_usable(header->icc))
        return block_keep(&carried->icc, header->icc.bytes, header->icc.size, error);
    if (header->icc.size)
        notify(notices, "its ICC profile is damaged, or not for grey or RGB, and is ignored");
    if (primaries_are_special(header->primaries))
        memcpy(carried->primaries, header->primaries, sizeof header->primaries);
    return true;
}

bool metadata_gather(image_header *header, carried_metadata *carried, notice_sink notices,
                     app_error *error) {
    exif_content exif = {0};
    xmp_content xmp = {.tags = header->tags};
    const bool ok = exif_read(header->exif, &exif, error) &&
                    xmp_read(header->xmp, &xmp, notices, error) &&
                    gather_colours(header, carried, notices, error);
    if (header->orientation == 0)
        header->orientation = exif.orientation ? exif.orientation : 1;
    header->tags = xmp.tags;
    carried->exif = exif.carried;
    carried->xmp = xmp.carried;
    picture_credits *const sources[] = {&exif.credits, &xmp.credits, &header->credits};
    for (size_t i = 0; i < 3; i++) {
        credits_merge(&carried->credits, sources[i]);
        credits_free(sources[i]);
    }
    block_free(&header->exif);
    block_free(&header->xmp);
    return ok;
}

void carried_free(carried_metadata *carried) {
    block_free(&carried->icc);
    block_free(&carried->exif);
    block_free(&carried->xmp);
    credits_free(&carried->credits);
}

static bool fits(const image_format *format, byte_block block) {
    return block.size <= (format->max_block ? format->max_block : MAX_METADATA_SIZE / 2);
}

static bool spread_exif(const carried_metadata *carried, const image_format *format,
                        encode_options *encoding, app_error *error) {
    if (!exif_write(carried->exif, &carried->credits, &encoding->exif, error))
        return false;
    if (fits(format, encoding->exif))
        return true;
    block_free(&encoding->exif);
    if (!exif_write((byte_block){0}, &carried->credits, &encoding->exif, error))
        return false;
    if (!fits(format, encoding->exif))
        block_free(&encoding->exif);
    notify(encoding->notices, "the EXIF is too large for %s, so %s", format->name,
           encoding->exif.size ? "only its date, author, copyright and location are kept"
                               : "it is left out");
    return true;
}

static bool spread_xmp(const carried_metadata *carried, const image_format *format,
                       encode_options *encoding, app_error *error) {
    if (!xmp_write(&encoding->tags, carried->xmp, &encoding->xmp, error))
        return false;
    if (fits(format, encoding->xmp))
        return true;
    notify(encoding->notices, "the input's XMP is too large for %s, so it is left out",
           format->name);
    block_free(&encoding->xmp);
    return xmp_write(&encoding->tags, (byte_block){0}, &encoding->xmp, error);
}

static void note_losses(const carried_metadata *carried, const image_format *format,
                        notice_sink notices) {
    const bool exif = carried->exif.size && !(format->holds & HOLDS_EXIF);
    const bool xmp = carried->xmp.size && !(format->holds & HOLDS_XMP);
    if (exif || xmp)
        notify(notices,
               "of the input's %s, %s output keeps only the date, author, copyright and location",
               !xmp   ? "EXIF"
               : exif ? "EXIF and XMP"
                      : "XMP",
               format->name);
}

bool metadata_spread(const carried_metadata *carried, const image_format *format,
                     const qx_image *image, encode_options *encoding, app_error *error) {
    colour_description colours;
    if (!describe_colours(carried, image, format->holds & HOLDS_ICC, encoding->notices, &colours,
                          error))
        return false;
    encoding->icc = colours.icc;
    encoding->has_primaries = colours.has_primaries;
    memcpy(encoding->primaries, colours.primaries, sizeof colours.primaries);
    encoding->credits = carried->credits;
    note_losses(carried, format, encoding->notices);
    return (!(format->holds & HOLDS_EXIF) || spread_exif(carried, format, encoding, error)) &&
           (!(format->holds & HOLDS_XMP) || spread_xmp(carried, format, encoding, error));
}

void metadata_release(encode_options *encoding) {
    block_free(&encoding->icc);
    block_free(&encoding->exif);
    block_free(&encoding->xmp);
}
