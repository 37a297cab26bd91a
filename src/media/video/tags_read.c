#include <libavutil/mastering_display_metadata.h>
#include <libavutil/spherical.h>
#include <libavutil/stereo3d.h>
#include <math.h>

#include "media/video/boxes.h"
#include "media/video/tags.h"

/* Unstated chroma is level with the left luma sample, as H.264 and HEVC define it. */
void read_siting(enum AVChromaLocation location, plane_sampling *sampling) {
    const bool centred = location == AVCHROMA_LOC_CENTER || location == AVCHROMA_LOC_TOP ||
                         location == AVCHROMA_LOC_BOTTOM;
    const float down = location == AVCHROMA_LOC_TOPLEFT || location == AVCHROMA_LOC_TOP ? -0.25f
                       : location == AVCHROMA_LOC_BOTTOMLEFT || location == AVCHROMA_LOC_BOTTOM
                           ? 0.25f
                           : 0;
    sampling->shift_x = sampling->step_x == 2 && !centred ? -0.25f : 0;
    sampling->shift_y = sampling->step_y == 2 ? down : 0;
}

/* The bitstream's word comes before the container's. H.273 says "unspecified" with a 2. */
static int stated_code(int in_frame, int in_container) {
    return in_frame != 2 ? in_frame : in_container != 2 ? in_container : CODE_UNSTATED;
}

static const void *find_in_either(const AVFrame *first, enum AVFrameSideDataType in_frame,
                                  const AVStream *stream, enum AVPacketSideDataType in_stream,
                                  size_t size) {
    const AVFrameSideData *data = av_frame_get_side_data(first, in_frame);
    return data && data->size >= size ? data->data : find_side_data(stream, in_stream, size);
}

static double sane(AVRational value) {
    return value.den > 0 && value.num > 0 ? av_q2d(value) : 0;
}

static void read_hdr_levels(const AVStream *stream, const AVFrame *first, hdr_levels *levels) {
    const AVMasteringDisplayMetadata *display =
        find_in_either(first, AV_FRAME_DATA_MASTERING_DISPLAY_METADATA, stream,
                       AV_PKT_DATA_MASTERING_DISPLAY_METADATA, sizeof *display);
    const AVContentLightMetadata *content =
        find_in_either(first, AV_FRAME_DATA_CONTENT_LIGHT_LEVEL, stream,
                       AV_PKT_DATA_CONTENT_LIGHT_LEVEL, sizeof *content);
    for (int i = 0; display && display->has_primaries && i < 8; i++)
        levels->display_primaries[i] = fmin(
            sane(i < 6 ? display->display_primaries[i / 2][i % 2] : display->white_point[i % 2]),
            1);
    if (display && display->has_luminance) {
        levels->display_black = fmin(sane(display->min_luminance), 1e5);
        levels->display_white = fmin(sane(display->max_luminance), 1e5);
    }
    if (content) {
        levels->brightest_pixel = (int)FFMIN(content->MaxCLL, UINT16_MAX);
        levels->brightest_frame = (int)FFMIN(content->MaxFALL, UINT16_MAX);
    }
}

static void read_colour(const AVStream *stream, const AVFrame *first, colour_description *colour) {
    const AVCodecParameters *stated = stream->codecpar;
    colour_set_codes(colour, stated_code(first->color_primaries, stated->color_primaries),
                     stated_code(first->color_trc, stated->color_trc), (notice_sink){0});
    colour->matrix = stated_code(first->colorspace, stated->color_space);
    const enum AVColorRange range = first->color_range ? first->color_range : stated->color_range;
    colour->range = range == AVCOL_RANGE_JPEG   ? RANGE_FULL
                    : range == AVCOL_RANGE_MPEG ? RANGE_LIMITED
                                                : RANGE_UNSTATED;
    read_hdr_levels(stream, first, &colour->hdr);
}

/* The matrix takes a stored point (x, y) to (a x + c y, b x + d y), with y down. */
static int read_orientation(const AVStream *stream, const AVFrame *first) {
    const int32_t *matrix = find_in_either(first, AV_FRAME_DATA_DISPLAYMATRIX, stream,
                                           AV_PKT_DATA_DISPLAYMATRIX, 9 * sizeof *matrix);
    if (!matrix)
        return 1;
    const double a = matrix[0], b = matrix[1], c = matrix[3], d = matrix[4];
    if (fabs(a) >= fabs(b))
        return a >= 0 ? (d >= 0 ? 1 : 4) : (d >= 0 ? 2 : 3);
    return b >= 0 ? (c >= 0 ? 5 : 6) : (c >= 0 ? 8 : 7);
}

/* ISO 6709 in degrees, as in "+48.8577+002.2950+035.000/". */
static void read_location(const char *text, picture_credits *credits) {
    double numbers[3];
    int count = 0;
    for (char *rest = NULL; text && count < 3 && (*text == '+' || *text == '-'); text = rest)
        numbers[count++] = strtod(text, &rest);
    if (count >= 2)
        credits_set_location(credits, numbers[0], numbers[1]);
    if (count == 3)
        credits_set_altitude(credits, numbers[2]);
}

static bool read_credits(const AVDictionary *tags, picture_credits *credits, app_error *error) {
    static const char *const dates[] = {"com.apple.quicktime.creationdate", "creation_time",
                                        "date"};
    for (size_t i = 0; i < sizeof dates / sizeof *dates; i++)
        if (find_text(tags, dates[i]))
            credits_set_date(credits, find_text(tags, dates[i]));
    read_location(find_text(tags, "com.apple.quicktime.location.ISO6709"), credits);
    read_location(find_text(tags, "location"), credits);
    return credits_set_text(&credits->author, find_text(tags, "artist"), SIZE_MAX, error) &&
           credits_set_text(&credits->copyright, find_text(tags, "copyright"), SIZE_MAX, error);
}

static void read_stereo(const AVStream *stream, const AVFrame *first, tag_set *tags) {
    const AVStereo3D *stereo =
        find_in_either(first, AV_FRAME_DATA_STEREO3D, stream, AV_PKT_DATA_STEREO3D,
                       offsetof(AVStereo3D, flags) + sizeof stereo->flags);
    if (!stereo)
        return;
    const bool swapped = stereo->flags & AV_STEREO3D_FLAG_INVERT;
    const char *name = av_stereo3d_type_name(stereo->type);
    tag_set_text(tags, TAG_STEREO,
                 stereo->type == AV_STEREO3D_TOPBOTTOM    ? (swapped ? "bottom-top" : "top-bottom")
                 : stereo->type == AV_STEREO3D_SIDEBYSIDE ? (swapped ? "right-left" : "left-right")
                 : stereo->type == AV_STEREO3D_2D || strcmp(name, "unspecified") == 0 ? "mono"
                                                                                      : name);
}

/* Version 2's pose takes the picture to the world, in 16.16 degrees with the signs of ours. Its
 * bounds are the shares of the sphere that are cut off, in 32 bits. */
static void read_spherical_v2(const AVSphericalMapping *mapping, tag_set *tags) {
    const bool is_equirect = mapping->projection == AV_SPHERICAL_EQUIRECTANGULAR ||
                             mapping->projection == AV_SPHERICAL_EQUIRECTANGULAR_TILE;
    tag_set_text(tags, TAG_SPHERICAL, "true");
    tag_set_text(tags, TAG_PROJECTION_TYPE,
                 is_equirect ? "equirectangular"
                             : av_spherical_projection_name(mapping->projection));
    if (mapping->projection == AV_SPHERICAL_CUBEMAP && mapping->padding > 0)
        tag_set_text(tags, TAG_PROJECTION_TYPE, "padded cubemap");
    tag_set_number(tags, TAG_POSE_YAW, mapping->yaw / 65536.0);
    tag_set_number(tags, TAG_POSE_PITCH, mapping->pitch / 65536.0);
    tag_set_number(tags, TAG_POSE_ROLL, mapping->roll / 65536.0);
    const double full = 3600000,
                 unit = full / 4294967296.0; /* ten-thousandths of a degree across */
    const double left = round(unit * mapping->bound_left), top = round(unit * mapping->bound_top);
    tag_set_number(tags, TAG_FULL_WIDTH, full);
    tag_set_number(tags, TAG_FULL_HEIGHT, full);
    tag_set_number(tags, TAG_CROP_LEFT, left);
    tag_set_number(tags, TAG_CROP_TOP, top);
    tag_set_number(tags, TAG_CROP_WIDTH, full - left - round(unit * mapping->bound_right));
    tag_set_number(tags, TAG_CROP_HEIGHT, full - top - round(unit * mapping->bound_bottom));
}

static bool keep_text(byte_block *block, const char *text, app_error *error) {
    return !text || block_keep(block, text, strlen(text), error);
}

/* libavformat makes the same side data of version 1, with the first view mistaken for the pose and
 * no bounds, so that version is read from its own XML. */
static bool read_spherical(const demuxer *input, media_header *header, app_error *error) {
    track_boxes boxes;
    const bool ok = read_track_boxes(input->file, input->video->index, &boxes, error);
    header->spherical = boxes.spherical_v1;
    const AVSphericalMapping *mapping =
        find_side_data(input->video, AV_PKT_DATA_SPHERICAL,
                       offsetof(AVSphericalMapping, padding) + sizeof mapping->padding);
    if (boxes.has_mesh)
        tag_set_text(&header->tags, TAG_PROJECTION_TYPE, "mesh");
    else if (mapping && (boxes.has_spherical_v2 || !header->spherical.size))
        read_spherical_v2(mapping, &header->tags);
    return ok && keep_text(&header->spherical, find_text(input->video->metadata, "spherical-video"),
                           error);
}

bool read_video_tags(const demuxer *input, const AVFrame *first, media_header *header,
                     app_error *error) {
    const AVRational aspect =
        av_guess_sample_aspect_ratio(input->format, input->video, (AVFrame *)first);
    header_set_aspect(header, (rational){aspect.num, aspect.den});
    header->orientation = read_orientation(input->video, first);
    read_colour(input->video, first, &header->colour);
    read_stereo(input->video, first, &header->tags);
    /* A profile starts with its own size. */
    const uint8_t *icc = find_side_data(input->video, AV_PKT_DATA_ICC_PROFILE, 4);
    if (icc && find_side_data(input->video, AV_PKT_DATA_ICC_PROFILE, big_endian_32(icc)) &&
        !block_keep(&header->icc, icc, big_endian_32(icc), error))
        return false;
    return read_spherical(input, header, error) &&
           keep_text(&header->xmp, find_text(input->format->metadata, "xmp"), error) &&
           read_credits(input->format->metadata, &header->credits, error);
}
