#include "media/carry.h"

#include <assert.h>
#include <string.h>

#include "metadata/credits.h"
#include "metadata/exif.h"
#include "metadata/xmp.h"
#include "pixels/profile.h"

/* PQ and HLG come first, since a profile beside them is a fallback for older readers. Then comes
 * the profile, then the format's own fields, and then EXIF. */
static void gather_colours(media_header *header, bool is_adobe_rgb, notice_sink notices) {
    colour_description *colour = &header->colour;
    const bool is_stated = colour->transfer || colour->gamma > 0 || colour->primaries[7] > 0;
    if (header->is_cmyk)
        notify(notices, "its CMYK is converted to sRGB%s",
               header->icc.size ? ", so its ICC profile is not carried over"
                                : ", roughly, since it has no ICC profile");
    else if (header->icc.size && !transfer_is_hdr(colour->transfer) &&
             !colour_take_profile(colour, header->icc))
        notify(notices, "its ICC profile is damaged, or not for grey or RGB, and is ignored");
    if (is_adobe_rgb && !is_stated && !header->is_cmyk && !colour->icc.size && !colour->transfer) {
        memcpy(colour->primaries, adobe_rgb_primaries, sizeof colour->primaries);
        colour->gamma = 563.0f / 256;
    }
    if (colour->primaries[7] != 0 && !primaries_are_special(colour->primaries) &&
        code_of_primaries(colour->primaries) != PRIMARIES_BT709 && !colour->icc.size)
        notify(notices, "its primaries describe no colour space, and are taken to be sRGB's");
    if (!primaries_are_special(colour->primaries))
        memset(colour->primaries, 0, sizeof colour->primaries);
    if (depth_sample_type(header->depth) == QX_SAMPLE_F32 && !colour->is_video) {
        colour->transfer = CODE_UNSTATED;
        colour->gamma = 0;
    }
}

static size_t read_file(void *file, uint64_t offset, void *bytes, size_t size) {
    return input_read(file, offset, bytes, size);
}

bool metadata_gather(input_file *file, media_header *header, carried_metadata *carried,
                     notice_sink notices, app_error *error) {
    exif_content exif = {0};
    xmp_content xmp = {0};
    extra_list *extras = &header->extras;
    const bool ok = exif_read(header->is_exif ? (ifd_source){read_file, file, input_size(file)}
                                              : ifd_source_of(&header->exif),
                              &exif, extras, error) &&
                    xmp_read(header->xmp, &xmp, extras, notices, error) &&
                    xmp_read(header->more_xmp, &xmp, extras, notices, error) &&
                    xmp_read(header->spherical, &xmp, extras, notices, error);
    if (ok)
        gather_colours(header, exif.is_adobe_rgb, notices);
    if (exif.has_heading)
        tag_set_number(&xmp.tags, TAG_DIRECTION, exif.heading);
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
                        const frame *pic, encode_options *encoding, app_error *error) {
    exif_subject subject = {.width = pic->planes->width,
                            .height = pic->planes->height,
                            .is_srgb =
                                pic->planes->type != QX_SAMPLE_F32 && colour_is_srgb(&pic->colour),
                            .in_tiff = format->holds & HOLDS_EXIF_INSIDE,
                            .no_location = encoding->strip != STRIP_NOTHING,
                            .pose = encoding->pose};
    subject.pose.has_heading &= encoding->strip != STRIP_ALL;
    if (!exif_write(carried->exif, &encoding->credits, &subject, &encoding->exif, error))
        return false;
    if (fits(format, encoding->exif))
        return true;
    block_free(&encoding->exif);
    if (!exif_write((byte_block){0}, &encoding->credits, &subject, &encoding->exif, error))
        return false;
    if (!fits(format, encoding->exif))
        block_free(&encoding->exif);
    notify(encoding->notices, "the EXIF is too large for %s, so %s", format->name,
           encoding->exif.size ? "only its date, author, copyright and location are kept"
                               : "it is left out");
    return true;
}

/* The carried properties, less those that are not wanted or no longer true. */
static bool write_xmp(const tag_set *tags, byte_block carried, encode_options *encoding,
                      app_error *error) {
    byte_block kept = {0};
    if (!block_keep(&kept, carried.bytes, carried.size, error))
        return false;
    if (encoding->strip == STRIP_LOCATION)
        xmp_drop(&kept, "exif:GPS photoshop:City photoshop:State photoshop:Country "
                        "Iptc4xmpCore:Location Iptc4xmpCore:CountryCode Iptc4xmpExt:Location ");
    if (encoding->pose.fov > 0)
        xmp_drop(&kept, "exif:FocalLength exif:DigitalZoom exifEX:LensSpecification aux:LensInfo ");
    if (encoding->pose.fov > 0 && !has_tag(tags, TAG_LAYOUT)) /* it is no panorama any more */
        xmp_drop(&kept, "GPano: ");
    const bool ok = xmp_write(tags, kept, &encoding->xmp, error);
    block_free(&kept);
    return ok;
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
    if (!write_xmp(tags, carried->xmp, encoding, error))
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

/* A video's codec takes the colours from its frames. */
static bool spread_colours(const media_format *format, const frame *pic, encode_options *encoding,
                           app_error *error) {
    const bool is_float = pic->planes->type == QX_SAMPLE_F32;
    colour_primaries(&pic->colour, encoding->primaries);
    encoding->has_primaries =
        pic->plane_count * pic->planes->channels >= 3 && primaries_are_special(encoding->primaries);
    encoding->hdr_transfer =
        !is_float && transfer_is_hdr(pic->colour.transfer) ? pic->colour.transfer : 0;
    assert(!encoding->hdr_transfer || format->holds & HOLDS_HDR_CURVES);
    assert(is_float || format->holds & HOLDS_ICC || colour_has_srgb_curve(&pic->colour));
    return encoding->hdr_transfer || !(format->holds & HOLDS_ICC) ||
           frame_profile(pic, &encoding->icc, error);
}

bool metadata_spread(const carried_metadata *carried, const media_format *format, const frame *pic,
                     encode_options *encoding, app_error *error) {
    if (!format_is_video(format) && !spread_colours(format, pic, encoding, error))
        return false;
    encoding->credits = carried->credits;
    if (encoding->strip != STRIP_NOTHING)
        encoding->credits.has_location = encoding->credits.has_altitude = false;
    note_losses(carried, format, encoding->notices);
    return (!(format->holds & HOLDS_EXIF) || spread_exif(carried, format, pic, encoding, error)) &&
           (!(format->holds & HOLDS_XMP) || spread_xmp(carried, format, encoding, error));
}

void metadata_release(encode_options *encoding) {
    block_free(&encoding->icc);
    block_free(&encoding->exif);
    block_free(&encoding->xmp);
    block_free(&encoding->spherical);
}
