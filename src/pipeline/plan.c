#include "pipeline/plan.h"

#include "gpu/resample.h"
#include "media/texture/modules.h"
#include "pipeline/target.h"
#include "pixels/profile.h"
#include "pixels/samples.h"
#include "resample/plan.h"

static const char *flag_for_stills(const convert_request *request) {
    return request->backend != BACKEND_CPU                                  ? "--backend gpu"
           : request->linear_light                                          ? "--linear-light"
           : request->depth != DEPTH_AUTO                                   ? "--depth"
           : request->border > 0                                            ? "--border"
           : request->orient == ORIENT_AUTO                                 ? "--orient auto"
           : request->has_layout && request->layout == QX_LAYOUT_CUBE_FACES ? "--to cube-faces"
                                                                            : NULL;
}

bool check_encoding(texel_encoding texels, const media_format *format, const char *output,
                    app_error *error) {
    if (texels && !format_is_texture(format))
        return fail(error, ERROR_USAGE, "%s: --encoding is for .ktx2 and .dds; leave it out for %s",
                    output, format->name);
    if (texels == ENCODING_ASTC && !(format->holds & HOLDS_ASTC))
        return fail(error, ERROR_USAGE, "%s: %s cannot hold ASTC; name it .ktx2, or use bc6h",
                    output, format->name);
    return texels != ENCODING_ASTC || load_astc(error) || fail_in(error, output);
}

bool check_request_for(const convert_request *request, const media_format *format,
                       const char *output, app_error *error) {
    const video_settings *video = &request->video;
    const char *encoder_flag = video->encoder   ? "--codec"
                               : video->has_crf ? "--crf"
                               : video->preset  ? "--preset"
                                                : NULL;
    if (encoder_flag && !(format->holds & HOLDS_STREAMS))
        return fail(error, ERROR_USAGE,
                    "%s: %s is for .mp4, .mov, .mkv and .webm; leave it out for %s", output,
                    encoder_flag, format->name);
    if (request->view_count > MAX_VIDEO_VIEWS && format_is_video(format))
        return fail(error, ERROR_USAGE, "%s: a video can have up to %d views; make them in turns",
                    output, MAX_VIDEO_VIEWS);
    if (request->depth && format_is_texture(format))
        return fail(error, ERROR_USAGE,
                    "%s: a texture's samples are chosen by --encoding, not --depth", output);
    if (!check_encoding(request->texels, format, output, error))
        return false;
    if (format_is_video(format) && flag_for_stills(request))
        return fail(error, ERROR_USAGE, "%s is for still pictures; leave it out for video",
                    flag_for_stills(request));
    return request->depth == DEPTH_AUTO ||
           format_nearest_depth(format, request->depth) == request->depth ||
           fail(error, ERROR_USAGE,
                "%s: its format cannot hold that --depth; PNG holds 8 and 16, TIFF float too, and "
                "OpenEXR half and float",
                output);
}

/* A flag that is about tones asks for an ordinary picture. */
static bool keeps_hdr(const convert_request *request, const panorama *pano,
                      const media_format *format) {
    const colour_description *colour = &pano->file.colour;
    return transfer_is_hdr(colour->transfer) && format->holds & HOLDS_HDR_CURVES &&
           (request->depth == DEPTH_AUTO || request->depth == DEPTH_16) &&
           request->tones.curve == TONEMAP_NEUTRAL && request->tones.exposure == 0 &&
           (colour->primaries[7] == 0 || code_of_primaries(colour->primaries));
}

sample_depth output_depth(const convert_request *request, const panorama *pano,
                          const media_format *format) {
    if (format_is_video(format))
        return pano->file.sampling.bits > 8 ? DEPTH_16 : DEPTH_8;
    if (keeps_hdr(request, pano, format))
        return DEPTH_16;
    if (!format_is_texture(format))
        return format_nearest_depth(format, request->depth ? request->depth : pano->file.depth);
    if (request->texels == ENCODING_AUTO || request->texels == ENCODING_ASTC)
        return depth_sample_type(pano->file.depth) == QX_SAMPLE_F32 ? DEPTH_FLOAT : DEPTH_8;
    return request->texels == ENCODING_SRGB8 ? DEPTH_8 : DEPTH_FLOAT;
}

bool output_has_alpha(const convert_request *request, const panorama *pano,
                      const media_format *format) {
    const texel_encoding texels = request->texels;
    if (texels == ENCODING_AUTO && format_is_texture(format))
        return output_depth(request, pano, format) == DEPTH_8;
    return format_has_alpha(format) && texels != ENCODING_RGB9E5 && texels != ENCODING_BC6H;
}

bool keeps_sky_values(const convert_request *request, const media_format *format) {
    if (format_is_texture(format))
        return request->texels == ENCODING_HALF || request->texels == ENCODING_FLOAT;
    return depth_sample_type(format_nearest_depth(
               format, request->depth ? request->depth : DEPTH_FLOAT)) == QX_SAMPLE_F32;
}

bool wants_gain(const convert_request *request, const media_format *format) {
    if (format_is_texture(format))
        return request->texels != ENCODING_SRGB8 && !request->fit;
    return depth_sample_type(format_nearest_depth(format, request->depth)) == QX_SAMPLE_F32;
}

static bool check_video_source(const panorama *pano, const media_format *format, app_error *error) {
    if (!pano->is_video)
        return fail(
            error, ERROR_FORMAT,
            "a still picture, where %s output needs a video; name a still output, such as .png",
            format->name);
    if (*pano->file.video.obstacle)
        return fail(error, ERROR_UNSUPPORTED, "%s", pano->file.video.obstacle);
    return pano->has_planes ||
           fail(error, ERROR_SHAPE, "its faces have an odd size; give ffmpeg -pix_fmt yuv444p");
}

/* A height that was not asked for may round up to suit the chroma. */
static bool fit_to_chroma(const convert_request *request, plane_sampling sampling, qx_geometry *to,
                          app_error *error) {
    if (!request->height && qx_layout_info(to->layout)->fits(to->width, to->height + 1))
        to->height += to->height % sampling.step_y;
    return faces_hold_chroma(to, sampling) || fail(error, ERROR_USAGE,
                                                   "%d x %d does not suit a video with subsampled "
                                                   "chroma; choose a --size whose faces are even",
                                                   to->width, to->height);
}

/* A still in its own planes has half the samples, and needs no colour conversion. */
static bool can_use_planes(const convert_request *request, const panorama *pano,
                           const media_format *format, const qx_geometry *to) {
    return pano->has_planes && !pano->is_video && format->holds & HOLDS_PLANES &&
           request->backend == BACKEND_CPU && !request->linear_light && request->border == 0 &&
           (!request->strip || colour_is_srgb(&pano->file.colour)) &&
           faces_hold_chroma(to, pano->file.sampling) &&
           qx_layout_info(pano->place.geometry.layout)->face_count == 1 &&
           qx_layout_info(to->layout)->face_count == 1;
}

/* A decoder's own shrinking is a box filter, so it stops well short of the target's density. */
static int decoder_shrink(const convert_request *request, const panorama *pano,
                          const qx_geometry *to) {
    const qx_geometry *from = &pano->place.geometry;
    const qx_layout_class *target = qx_layout_info(to->layout);
    if (request->filter == QX_FILTER_NEAREST || request->linear_light ||
        qx_layout_info(from->layout)->face_count > 1)
        return 1;
    const double finest =
        qx_shrink_factor(from, to) / (target->corner_gain ? target->corner_gain(to) : 1);
    int shrink = 1;
    while (2 * shrink <= pano->max_shrink && finest / (2 * shrink) >= 4)
        shrink *= 2;
    return shrink;
}

/* The resampler knows only sRGB's curve, and goes from 16 bits to 8 on the curve that it is given.
 */
static bool is_read_as_light(const convert_request *request, const panorama *pano,
                             qx_sample_type type) {
    const colour_description *colour = &pano->file.colour;
    if (depth_sample_type(pano->file.depth) == QX_SAMPLE_F32 || request->fit)
        return false;
    return request->linear_light ? !colour_has_srgb_curve(colour)
                                 : pano->file.depth == DEPTH_16 && type == QX_SAMPLE_U8 &&
                                       colour_needs_deep_samples(colour);
}

/* Tones are mapped after filtering, and the background goes in after that, so that it keeps its
 * colour. Integers that are filtered as stored become float after filtering too. */
static void plan_samples(const convert_request *request, const panorama *pano,
                         const media_format *format, frame_plan *plan) {
    plan->reading.as_light = is_read_as_light(request, pano, plan->type);
    const bool from_float =
        plan->reading.as_light || depth_sample_type(pano->file.depth) == QX_SAMPLE_F32;
    const bool to_float = plan->type == QX_SAMPLE_F32;
    const bool drops_alpha = qx_has_alpha(plan->channels) &&
                             (!output_has_alpha(request, pano, format) || request->has_background);
    plan->channels -= drops_alpha;
    plan->late_background = drops_alpha && from_float && !to_float;
    plan->working_type = from_float                           ? QX_SAMPLE_F32
                         : to_float && !request->linear_light ? QX_SAMPLE_U16
                                                              : plan->type;
    plan->tones = plan->reading.as_light ? (tonemap){.curve = TONEMAP_CLIP} : request->tones;
    plan->keeps_hdr = keeps_hdr(request, pano, format);
    plan->late_background &= !plan->keeps_hdr;
    plan->covers_glow = !(format->holds & HOLDS_CHANNELS);
    plan->to_srgb = request->strip ? !plan->keeps_hdr
                                   : !from_float && !to_float && !(format->holds & HOLDS_ICC) &&
                                         !colour_has_srgb_curve(&pano->file.colour);
}

bool plan_conversion(const convert_request *request, const panorama *pano,
                     const media_format *format, frame_plan *plan, app_error *error) {
    const bool is_video = format_is_video(format);
    if (is_video && !check_video_source(pano, format, error))
        return fail_in(error, panorama_name(pano));
    if (request->fit && depth_sample_type(pano->file.depth) == QX_SAMPLE_F32)
        return fail(error, ERROR_UNSUPPORTED,
                    "%s: its light is float, and --fit would ring round a sun; leave --fit out, or "
                    "first convert it with --depth 16",
                    panorama_name(pano));
    const media_codec *codec = format_codec(format, error);
    qx_geometry to;
    if (!codec ||
        !choose_target(request, &pano->place.geometry, format_is_texture(format), &to, error) ||
        (is_video && !fit_to_chroma(request, pano->file.sampling, &to, error)))
        return false;

    decode_options reading = {.shrink = decoder_shrink(request, pano, &to),
                              .threads = request->threads,
                              .notices = request->open.file.notices};
    reading.planes =
        is_video || (reading.shrink == 1 && can_use_planes(request, pano, format, &to));
    *plan = plan_reading(pano, reading);
    plan_resampling(
        plan, pano, to,
        qx_rotation_multiply(pano->place.stored, requested_rotation(request, to.layout)),
        depth_sample_type(output_depth(request, pano, format)));
    plan->every_frame = is_video;
    plan->job.filter = request->filter;
    plan->job.fit = request->fit;
    plan->job.linear_light = request->linear_light;
    plan->backend = gpu_can_run(&plan->job) && !request->fit ? request->backend : BACKEND_CPU;
    if (plan->backend != request->backend)
        notify(reading.notices, "%s: there are no shaders for %s%s, so the CPU converts it",
               panorama_name(pano), request->fit ? "" : "this form of ",
               request->fit ? "--fit" : qx_layout_info(plan->job.from.layout)->name);
    plan->pair = pano->place.both_eyes ? pano->place.stereo : STEREO_MONO;
    plan->device = request->device;
    plan->border = request->border;
    plan->progress = request->progress;
    memcpy(plan->background, request->background, sizeof plan->background);
    plan->sampling = pano->file.sampling;
    if (!is_video && request->quality >= 95) /* which is worth chroma at full size */
        plan->sampling.step_x = plan->sampling.step_y = 1;
    if (codec->choose_siting)
        codec->choose_siting(format->name, request->video, &plan->sampling);
    if (!reading.planes)
        plan_samples(request, pano, format, plan);
    return true;
}
