#include <libavutil/avstring.h>
#include <libavutil/mastering_display_metadata.h>
#include <libavutil/spherical.h>
#include <libavutil/stereo3d.h>

#include "media/video/tags.h"

void tag_encoder(const frame *pic, AVCodecContext *encoder) {
    const colour_description *colour = &pic->colour;
    encoder->color_primaries =
        colour->primaries_code ? colour->primaries_code : AVCOL_PRI_UNSPECIFIED;
    encoder->color_trc = colour->transfer ? colour->transfer : AVCOL_TRC_UNSPECIFIED;
    encoder->colorspace = colour->matrix ? colour->matrix : AVCOL_SPC_UNSPECIFIED;
    encoder->color_range = colour->range == RANGE_FULL      ? AVCOL_RANGE_JPEG
                           : colour->range == RANGE_LIMITED ? AVCOL_RANGE_MPEG
                                                            : AVCOL_RANGE_UNSPECIFIED;
    encoder->chroma_sample_location = pic->sampling.step_x == 1   ? AVCHROMA_LOC_UNSPECIFIED
                                      : pic->sampling.shift_y < 0 ? AVCHROMA_LOC_TOPLEFT
                                      : pic->sampling.shift_x < 0 ? AVCHROMA_LOC_LEFT
                                                                  : AVCHROMA_LOC_CENTER;
}

static bool starts_with_any(const char *key, const char *const *starts) {
    while (*starts && !av_stristart(key, *starts, NULL))
        starts++;
    return *starts;
}

static bool tells_location(const char *key) {
    return av_stristr(key, "location") || av_stristr(key, "gps") || av_stristr(key, "xyz") ||
           av_stristr(key, "latitude") || av_stristr(key, "longitude");
}

bool copy_lasting_tags(const AVDictionary *from, strip_level strip, AVDictionary **to) {
    static const char *const stale[] = {
        "major_brand", "minor_version", "compatible_brands", "encoder",      "vendor_id",
        "duration",    "bps",           "number_of_",        "_statistics_", "rotate",
        "stereo_mode", "alpha_mode",    "spherical-video",   "xmp",          NULL};
    static const char *const impersonal[] = {"language", "filename", "mimetype", NULL};
    for (const AVDictionaryEntry *tag = NULL;
         (tag = av_dict_get(from, "", tag, AV_DICT_IGNORE_SUFFIX));)
        if ((strip == STRIP_ALL ? starts_with_any(tag->key, impersonal)
                                : !starts_with_any(tag->key, stale)) &&
            !(strip == STRIP_LOCATION && tells_location(tag->key)) &&
            av_dict_set(to, tag->key, tag->value, 0) < 0)
            return false;
    return true;
}

static bool add_hdr_levels(const hdr_levels *levels, AVStream *stream) {
    AVMasteringDisplayMetadata display = {
        .min_luminance = {(int)lround(levels->display_black * 10000), 10000},
        .max_luminance = {(int)lround(levels->display_white * 10000), 10000},
        .has_primaries = levels->display_primaries[7] > 0,
        .has_luminance = levels->display_white > 0};
    for (int i = 0; i < 8; i++)
        *(i < 6 ? &display.display_primaries[i / 2][i % 2] : &display.white_point[i % 2]) =
            (AVRational){(int)lround(levels->display_primaries[i] * 50000), 50000};
    const AVContentLightMetadata content = {(unsigned)levels->brightest_pixel,
                                            (unsigned)levels->brightest_frame};
    return (!(display.has_primaries || display.has_luminance) ||
            add_side_data(stream, AV_PKT_DATA_MASTERING_DISPLAY_METADATA, &display,
                          sizeof display)) &&
           (!(content.MaxCLL || content.MaxFALL) ||
            add_side_data(stream, AV_PKT_DATA_CONTENT_LIGHT_LEVEL, &content, sizeof content));
}

static bool mark_as_equirect(AVStream *stream, const tag_set *tags) {
    const AVStereo3D stereo = {.type = strcmp(tags->text[TAG_STEREO], "top-bottom") == 0
                                           ? AV_STEREO3D_TOPBOTTOM
                                           : AV_STEREO3D_SIDEBYSIDE};
    if (has_tag(tags, TAG_STEREO) &&
        !add_side_data(stream, AV_PKT_DATA_STEREO3D, &stereo, sizeof stereo))
        return false;
    size_t size = 0;
    AVSphericalMapping *mapping = av_spherical_alloc(&size);
    if (mapping)
        mapping->projection = AV_SPHERICAL_EQUIRECTANGULAR;
    const bool added = mapping && add_side_data(stream, AV_PKT_DATA_SPHERICAL, mapping, size);
    av_free(mapping);
    return added;
}

static bool copy_chapters(const AVFormatContext *from, AVFormatContext *to) {
    for (unsigned i = 0; i < from->nb_chapters; i++) {
        AVChapter *chapter = av_memdup(from->chapters[i], sizeof *chapter);
        if (!chapter ||
            av_dynarray_add_nofree(&to->chapters, (int *)&to->nb_chapters, chapter) < 0) {
            av_free(chapter);
            return false;
        }
        chapter->metadata = NULL;
        if (av_dict_copy(&chapter->metadata, from->chapters[i]->metadata, 0) < 0)
            return false;
    }
    return true;
}

/* Apple's key for the place is not the one that the muxers look for. */
static bool state_location(const picture_credits *credits, AVDictionary **tags) {
    char text[64], altitude[24] = "";
    if (credits->has_altitude)
        snprintf(altitude, sizeof altitude, "%+.3f", credits->altitude);
    snprintf(text, sizeof text, "%+010.6f%+011.6f%s/", credits->latitude, credits->longitude,
             altitude);
    return !credits->has_location ||
           av_dict_set(tags, "location", text, AV_DICT_DONT_OVERWRITE) >= 0;
}

/* MP4 and QuickTime get these as boxes, once they are finished. Each has a zero after it. */
static bool add_xml(const encode_options *options, AVFormatContext *format) {
    return (!options->xmp.size ||
            av_dict_set(&format->metadata, "XMP", (const char *)options->xmp.bytes, 0) >= 0) &&
           (!options->spherical.size ||
            av_dict_set(&format->streams[0]->metadata, "spherical-video",
                        (const char *)options->spherical.bytes, 0) >= 0);
}

bool tag_output(const frame *pic, const encode_options *options, const demuxer *input,
                AVFormatContext *format, app_error *error) {
    AVStream *video = format->streams[0];
    const byte_block icc = pic->colour.icc;
    if (icc.size && !is_made_of_boxes(format))
        notify(options->notices, "its ICC profile is lost; MP4 and QuickTime keep one");
    return ((!input ||
             (copy_lasting_tags(input->format->metadata, options->strip, &format->metadata) &&
              copy_lasting_tags(input->video->metadata, options->strip, &video->metadata) &&
              copy_chapters(input->format, format))) &&
            state_location(&options->credits, &format->metadata) &&
            add_hdr_levels(&pic->colour.hdr, video) &&
            (!icc.size || add_side_data(video, AV_PKT_DATA_ICC_PROFILE, icc.bytes, icc.size)) &&
            (!options->spherical.size || mark_as_equirect(video, &options->tags)) &&
            (is_made_of_boxes(format) || add_xml(options, format))) ||
           fail_memory(error);
}
