#include "media/carry.h"

#include <string.h>

#include "metadata/credits.h"
#include "metadata/exif.h"
#include "metadata/xmp.h"
#include "pixels/profile.h"

static void gather_colours(media_header *header, notice_sink notices) {
    colour_description *colour = &header->colour;
    colour->icc_is_linear = depth_sample_type(header->depth) == QX_SAMPLE_F32;
    if (header->is_cmyk)
        notify(notices, "its CMYK is converted to sRGB%s",
               header->icc.size ? ", so its ICC profile is not carried over"
                                : ", roughly, since it has no ICC profile");
    else if (icc_is_usable(header->icc))
        colour->icc = header->icc;
    else if (header->icc.size)
        notify(notices, "its ICC profile is damaged, or not for grey or RGB, and is ignored");
    if (header->is_cmyk || colour->icc.size || !primaries_are_special(colour->primaries))
        memset(colour->primaries, 0, sizeof colour->primaries);
}

bool metadata_gather(media_header *header, carried_metadata *carried, notice_sink notices,
                     app_error *error) {
    exif_content exif = {0};
    xmp_content xmp = {0};
    const bool ok = exif_read(header->exif, &exif, error) &&
                    xmp_read(header->xmp, &xmp, notices, error) &&
                    xmp_read(header->more_xmp, &xmp, notices, error) &&
                    xmp_read(header->spherical, &xmp, notices, error);
    if (ok)
        gather_colours(header, notices);
    if (header->orientation == 0)
        header->orientation = exif.orientation ? exif.orientation : 1;
    tag_set_text(&xmp.tags, TAG_CAMERA, exif.camera);
    if (exif.focal_length >= 1 && exif.focal_length < 1e5)
        tag_set_number(&xmp.tags, TAG_FOCAL_LENGTH, exif.focal_length);
    for (int id = 0; id < TAG_COUNT; id++) /* the format's own fields come first */
        if (!has_tag(&header->tags, (tag_id)id))
            tag_set_text(&header->tags, (tag_id)id, xmp.tags.text[id]);
    carried->exif = exif.carried;
    carried->xmp = xmp.carried;
    header->second_picture = xmp.image;
    picture_credits *const sources[] = {&exif.credits, &xmp.credits, &header->credits};
    for (size_t i = 0; i < 3; i++) {
        credits_merge(&carried->credits, sources[i]);
        credits_free(sources[i]);
    }
    block_free(&header->exif);
    block_free(&header->xmp);
    block_free(&header->more_xmp);
    return ok;
}

void carried_free(carried_metadata *carried) {
    block_free(&carried->exif);
    block_free(&carried->xmp);
    credits_free(&carried->credits);
}

static bool fits(const media_format *format, byte_block block) {
    return block.size <= (format->max_block ? format->max_block : MAX_METADATA_SIZE / 2);
}

static bool spread_exif(const carried_metadata *carried, const media_format *format,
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

static bool spread_xmp(const carried_metadata *carried, const media_format *format,
                       encode_options *encoding, app_error *error) {
    /* A video is marked as an equirect by Spherical Video's tags, and not by GPano's. */
    const bool spherical =
        format->holds & HOLDS_STREAMS &&
        (has_tag(&encoding->tags, TAG_PROJECTION_TYPE) || has_tag(&encoding->tags, TAG_STEREO));
    if (spherical && !spherical_xml_write(&encoding->tags, &encoding->spherical, error))
        return false;
    const tag_set *tags =
        spherical && !has_tag(&encoding->tags, TAG_LAYOUT) ? &(tag_set){0} : &encoding->tags;
    if (!xmp_write(tags, carried->xmp, &encoding->xmp, error))
        return false;
    if (fits(format, encoding->xmp))
        return true;
    notify(encoding->notices, "the input's XMP is too large for %s, so it is left out",
           format->name);
    block_free(&encoding->xmp);
    return xmp_write(tags, (byte_block){0}, &encoding->xmp, error);
}

static void note_losses(const carried_metadata *carried, const media_format *format,
                        notice_sink notices) {
    const bool exif = carried->exif.size && !(format->holds & HOLDS_EXIF);
    const bool xmp = carried->xmp.size && !(format->holds & HOLDS_XMP);
    if ((exif || xmp) && format_is_video(format))
        notify(notices, "%s cannot hold the input's XMP", format->name);
    else if (exif || xmp)
        notify(notices,
               "of the input's %s, %s output keeps only the date, author, copyright and location",
               !xmp   ? "EXIF"
               : exif ? "EXIF and XMP"
                      : "XMP",
               format->name);
}

bool metadata_spread(const carried_metadata *carried, const media_format *format, const frame *pic,
                     encode_options *encoding, app_error *error) {
    stated_colours colours = {0}; /* a video's codec takes them from its frames */
    if (!format_is_video(format) &&
        !state_colours(pic, format->holds & HOLDS_ICC, encoding->notices, &colours, error))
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
    block_free(&encoding->spherical);
}
