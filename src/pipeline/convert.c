#include "pipeline/convert.h"

#include <stdlib.h>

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

/* The conversion's one file, or that of one of its views. */
typedef struct result_file {
    char *path;
    placement place;
    media_writer writer;
} result_file;

typedef struct conversion {
    const convert_request *request;
    panorama *pano;
    frame_plan plan;
    layer_set layers;
    picture_layer palette;
    result_file *files;
    qx_rotation *rotations; /* the job's, for each file */
    int count, next;
    bool loses_alpha; /* to a background that nobody chose */
} conversion;

static void look_for_transparency(void *context, const frame *rows) {
    conversion *work = context;
    work->loses_alpha = work->loses_alpha || !is_opaque(rows->planes);
}

static bool turn_square(void *context, frame *source, app_error *error) {
    conversion *work = context;
    qx_job *job = &work->plan.job;
    qx_rotation *stored = &work->files->place.stored;
    if (!find_best_turn(job, source->planes, stored, error))
        return false;
    job->rotation = qx_rotation_multiply(job->rotation, qx_rotation_inverse(*stored));
    return true;
}

static bool write_result(void *context, frame *result, app_error *error) {
    conversion *work = context;
    const int index = work->next;
    work->next = (index + 1) % work->count;
    result_file *file = &work->files[index];
    writer_options *options = &file->writer.options;
    if (work->request->strip && work->plan.reading.planes && !work->plan.every_frame)
        result->colour = (colour_description){0}; /* which is sRGB under some name */
    if (work->plan.every_frame)
        return write_placed(&file->writer, result, file->place, work->request->fit, error);
    frame_plan plan = work->plan;
    if (plan.views)
        plan.job.rotation = plan.views[index];
    layers_free(&work->layers);
    if (!resample_layers(&plan, work->pano, options->format, &work->layers, error))
        return false;
    options->layers = work->layers.items;
    options->layer_count = work->layers.count;
    const bool done = write_placed(&file->writer, result, file->place, work->request->fit, error) &&
                      writer_finish(&file->writer, error);
    writer_close(&file->writer);
    return done;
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
static picture_pose pose_of(qx_rotation turn, const qx_geometry *to) {
    picture_pose pose = {0};
    double yaw, roll;
    if (to->layout == QX_LAYOUT_RECTILINEAR) {
        qx_rotation_to_angles(turn, &yaw, &pose.pitch, &roll);
        pose.fov = qx_field_of_view(to);
    }
    return pose;
}

static bool plan_file(conversion *work, int index, const char *output, writer_options options,
                      app_error *error) {
    const convert_request *request = work->request;
    const qx_geometry *to = &work->plan.job.to;
    const view_angles *views = request->views;
    const qx_rotation turn =
        views ? qx_rotation_from_angles(views[index].yaw, views[index].pitch, views[index].roll)
              : requested_rotation(request, to->layout);
    work->rotations[index] = qx_rotation_multiply(work->pano->place.stored, turn);
    result_file *file = &work->files[index];
    file->path = views ? view_path(output, index) : strdup(output);
    if (!file->path)
        return fail_memory(error) || fail_in(error, output_name(output));
    file->place = turned_placement(&work->pano->place, turn);
    const stereo_packing pair = file->place.stereo = work->plan.pair;
    file->place.border = request->border;
    options.pose = pose_of(turn, to);
    file->writer = writer_for(file->path, options);
    const int faces = faces_in_files(to->layout), extra = 2 * request->border;
    return writer_check(file->path, options.format,
                        (to->width + extra) * (pair == STEREO_SIDE_BY_SIDE ? 2 : 1),
                        (to->height / faces + extra) * (pair == STEREO_TOP_BOTTOM ? 2 : 1), faces,
                        &work->pano->file, error);
}

static bool write_files(conversion *work, const char *output, writer_options options,
                        app_error *error) {
    work->count = work->request->views ? work->request->view_count : 1;
    work->files = calloc((size_t)work->count, sizeof *work->files);
    work->rotations = calloc((size_t)work->count, sizeof *work->rotations);
    bool done = work->files && work->rotations;
    if (!done)
        (void)(fail_memory(error) || fail_in(error, output_name(output)));
    for (int i = 0; done && i < work->count; i++)
        done = plan_file(work, i, output, options, error);
    work->plan.views = work->request->views ? work->rotations : NULL;
    work->plan.view_count = work->count;
    done = done && pipeline_run(&work->plan, work->pano, (frame_sink){write_result, work}, error);
    for (int i = 0; work->files && i < work->count; i++) {
        done = done && (!work->plan.every_frame || writer_finish(&work->files[i].writer, error));
        writer_close(&work->files[i].writer);
        free(work->files[i].path);
    }
    free(work->files);
    free(work->rotations);
    return done;
}

static bool convert_as_placed(const convert_request *request, panorama *pano, const char *output,
                              const media_format *format, app_error *error) {
    conversion work = {.request = request, .pano = pano};
    if (!plan_conversion(request, pano, format, &work.plan, error))
        return false;
    const int faces = faces_in_files(work.plan.job.to.layout);
    if (work.plan.pair && (faces > 1 || format_is_texture(format)))
        return fail(error, ERROR_USAGE,
                    "%s hold one eye; convert with --eye left, and again with --eye right",
                    faces > 1 ? "six faces" : "textures");
    if (request->made)
        *request->made = work.plan.job.to;

    const bool has_indices = plan_indices(request, pano, format, &work.plan, &work.palette);
    work.plan.context = &work;
    if (!output_has_alpha(request, pano, format) && !request->has_background) {
        work.loses_alpha = qx_is_partial(&pano->place.geometry);
        if (qx_has_alpha(pano->file.channels) && !work.plan.reading.planes)
            work.plan.inspect = look_for_transparency;
    }
    if (request->orient == ORIENT_AUTO)
        work.plan.prepare = turn_square;
    const writer_options options = {.format = format,
                                    .depth = output_depth(request, pano, format),
                                    .quality = request->quality,
                                    .threads = request->threads,
                                    .video = request->video,
                                    .texels = request->texels,
                                    .carried = request->strip ? NULL : &pano->file.carried,
                                    .no_location = request->strip_location,
                                    .own = has_indices ? &work.palette : data_channels(pano),
                                    .source = work.plan.every_frame ? &pano->file : NULL,
                                    .notices = request->open.file.notices};
    const bool done = write_files(&work, output, options, error);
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
