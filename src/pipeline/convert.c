#include "pipeline/convert.h"

#include "pipeline/layers.h"
#include "pipeline/orient.h"
#include "pipeline/plan.h"
#include "pipeline/save.h"
#include "pipeline/target.h"
#include "pixels/alpha.h"
#include "pixels/profile.h"
#include "pixels/samples.h"
#include "platform/paths.h"
#include "support/named_notices.h"

typedef struct conversion {
    const convert_request *request;
    panorama *pano;
    frame_plan plan;
    layer_set layers;
    picture_layer palette;
    placement place; /* the output's */
    media_writer writer;
    bool loses_alpha; /* to a background that nobody chose */
} conversion;

static bool inspect_source(void *context, frame *source, app_error *error) {
    conversion *work = context;
    qx_job *job = &work->plan.job;
    if (work->loses_alpha && !qx_is_partial(&job->from) && is_opaque(source->planes))
        work->loses_alpha = false;
    if (work->request->orient != ORIENT_AUTO)
        return true;
    if (!find_best_turn(job, source->planes, &work->place.stored, error))
        return false;
    job->rotation = qx_rotation_multiply(job->rotation, qx_rotation_inverse(work->place.stored));
    return true;
}

static bool write_result(void *context, frame *result, app_error *error) {
    conversion *work = context;
    writer_options *options = &work->writer.options;
    if (work->request->strip && work->plan.reading.planes && !work->plan.every_frame)
        result->colour = (colour_description){0}; /* which is sRGB under some name */
    if (!work->plan.every_frame) {
        if (!resample_layers(&work->plan, work->pano, options->format, &work->layers, error))
            return false;
        options->layers = work->layers.items;
        options->layer_count = work->layers.count;
    }
    return write_placed(&work->writer, result, work->place, work->request->fit, error);
}

/* The names of a picture that is not colour, or null. */
static const picture_layer *data_channels(const panorama *pano) {
    const media_header *header = reader_layered(&pano->file);
    return header && header->own.channels > 0 ? &header->own : NULL;
}

static void name_losses(const conversion *work, const char *output, const media_format *format) {
    const convert_request *request = work->request;
    const frame_plan *plan = &work->plan;
    const media_reader *file = &work->pano->file;
    named_notices named = {output_name(output), request->open.file.notices};
    const picture_layer *data = data_channels(work->pano);
    if (data && !(format->holds & HOLDS_CHANNELS))
        notify(named_sink(&named), "the input has no colour, so its %s%s%s%s%s is written as %s",
               data->names[0], data->channels > 1 ? ", " : "", data->names[1],
               data->channels > 1 ? ", " : "", data->names[2], data->channels > 1 ? "RGB" : "grey");
    const bool is_whole = plan->type != QX_SAMPLE_F32 && !plan->reading.planes;
    if (is_whole && transfer_is_hdr(file->colour.transfer) && !plan->keeps_hdr)
        notify(named_sink(&named),
               "the input's HDR is tone-mapped; AVIF, JPEG XL and 16-bit PNG can keep it");
    float primaries[8];
    colour_primaries(&file->colour, primaries);
    if (is_whole && plan->to_srgb && primaries_are_special(primaries))
        notify(named_sink(&named),
               "its colours are converted to sRGB, which clips any that lie beyond it");
    reader_name_losses(file, work->layers.items, work->layers.count,
                       request->strip ? STRIP_ALL : STRIP_NOTHING, named_sink(&named));
}

static void give_notices(const conversion *work, const char *output, const media_format *format) {
    const convert_request *request = work->request;
    const notice_sink notices = request->open.file.notices;
    const frame_plan *plan = &work->plan;
    const char *input = panorama_name(work->pano);
    const bool is_tone_mapped = plan->working_type == QX_SAMPLE_F32 &&
                                plan->type != QX_SAMPLE_F32 && !plan->reading.as_light;
    if (!is_tone_mapped &&
        (request->tones.exposure != 0 || request->tones.curve != TONEMAP_NEUTRAL))
        notify(notices, "%s: --exposure and --tonemap act only where float becomes 8 or 16 bits",
               input);
    if (work->loses_alpha)
        notify(notices,
               "%s: this %s has no transparency, so black shows through; --background chooses "
               "another colour",
               output_name(output), format_is_texture(format) ? "encoding" : "format");
    if (work->pano->file.texture.baked.levels && format_is_texture(format))
        notify(notices,
               "%s: it gets plain mips, and not the input's baked levels; use 'quincunx bake' for "
               "those",
               output_name(output));
    if (work->pano->is_video && !plan->every_frame)
        notify(notices,
               "%s: this is a video, and only its first frame is converted; name the "
               "output .mp4 for all of it",
               input);
    if (plan->every_frame && request->quality)
        notify(notices, "%s: --quality is for still pictures; a video's is --crf",
               output_name(output));
    if (request->device && request->backend != BACKEND_GPU)
        notify(notices, "--device has no effect without --backend gpu");
    name_losses(work, output, format);
}

/* The heading comes with the placement. */
static picture_pose pose_of(const convert_request *request, const qx_geometry *to) {
    picture_pose pose = {0};
    double yaw, roll;
    if (to->layout == QX_LAYOUT_RECTILINEAR) {
        qx_rotation_to_angles(requested_rotation(request, to->layout), &yaw, &pose.pitch, &roll);
        pose.fov = to->fov;
    }
    return pose;
}

static bool convert_as_placed(const convert_request *request, panorama *pano, const char *output,
                              const media_format *format, app_error *error) {
    conversion work = {.request = request, .pano = pano};
    if (!plan_conversion(request, pano, format, &work.plan, error))
        return false;
    const qx_geometry *to = &work.plan.job.to;
    const int faces = faces_in_files(to->layout), extra = 2 * request->border;
    const stereo_packing pair = work.plan.pair;
    if (pair && (faces > 1 || format_is_texture(format)))
        return fail(error, ERROR_USAGE,
                    "%s hold one eye; convert with --eye left, and again with --eye right",
                    faces > 1 ? "six faces" : "textures");
    if (!writer_check(output, format, (to->width + extra) * (pair == STEREO_SIDE_BY_SIDE ? 2 : 1),
                      (to->height / faces + extra) * (pair == STEREO_TOP_BOTTOM ? 2 : 1), faces,
                      &pano->file, error))
        return false;

    const bool has_indices = plan_indices(request, pano, format, &work.plan, &work.palette);
    const bool has_alpha = qx_has_alpha(pano->file.channels) && !work.plan.reading.planes;
    work.loses_alpha = (has_alpha || qx_is_partial(&pano->place.geometry)) &&
                       !output_has_alpha(request, pano, format) && !request->has_background;
    if (request->orient == ORIENT_AUTO || (has_alpha && work.loses_alpha)) {
        work.plan.prepare = inspect_source;
        work.plan.context = &work;
    }
    work.place = turned_placement(&pano->place, requested_rotation(request, to->layout));
    work.place.stereo = pair;
    work.place.border = request->border;
    work.writer = writer_for(
        output, (writer_options){.format = format,
                                 .depth = output_depth(request, pano, format),
                                 .quality = request->quality,
                                 .threads = request->threads,
                                 .video = request->video,
                                 .texels = request->texels,
                                 .carried = request->strip ? NULL : &pano->file.carried,
                                 .no_location = request->strip_location,
                                 .pose = pose_of(request, to),
                                 .own = has_indices ? &work.palette : data_channels(pano),
                                 .source = work.plan.every_frame ? &pano->file : NULL,
                                 .notices = request->open.file.notices});
    const bool done = pipeline_run(&work.plan, pano, (frame_sink){write_result, &work}, error) &&
                      writer_finish(&work.writer, error);
    writer_close(&work.writer);
    if (done)
        give_notices(&work, output, format);
    layers_free(&work.layers);
    return done;
}

bool convert_panorama(const convert_request *request, panorama *pano, const char *output,
                      const media_format *format, app_error *error) {
    return convert_as_placed(request, pano, output, format, error) ||
           (panorama_has_moved(pano) && convert_as_placed(request, pano, output, format, error));
}

static const media_format *choose_format(const convert_request *request, const char *name,
                                         const char *output, app_error *error) {
    const media_format *format = format_for_output(output, name, error);
    return format && check_request_for(request, format, output_name(output), error) ? format : NULL;
}

bool convert_file(const convert_request *request, const char *input, const char *output,
                  app_error *error) {
    /* Standard output needs no --format if the input turns out to be a video. */
    const bool waits = !request->format && strcmp(output, "-") == 0;
    const media_format *format =
        waits ? NULL : choose_format(request, request->format, output, error);
    if (!waits && !format)
        return false;
    open_options open = request->open;
    open.may_wait = true;
    open.file.as_planes = !format || format_is_video(format);
    open.threads = open.file.threads = request->threads;
    open.file.sky.keep_values = format && keeps_sky_values(request, format);
    open.file.no_gain = !format || !wants_gain(request, format);
    panorama pano = {0};
    bool done = reader_open(&pano.file, input, &open.file, error);
    if (done && waits)
        done = (format = choose_format(request, format_is_video(pano.file.format) ? "y4m" : NULL,
                                       output, error));
    done = done && panorama_place(&pano, &open, error) &&
           convert_panorama(request, &pano, output, format, error);
    panorama_close(&pano);
    return done;
}
