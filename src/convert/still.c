#include "convert/still.h"

#include <stdlib.h>

#include "analysis/orient.h"
#include "convert/border.h"
#include "convert/planes.h"
#include "convert/target.h"
#include "gpu/resample.h"
#include "image/codec.h"
#include "platform/headless_gl.h"
#include "platform/output_file.h"
#include "platform/paths.h"
#include "resample/pixels.h"
#include "resample/plan.h"

typedef struct still {
    const convert_request *request;
    const char *input, *output;
    panorama pano;
    qx_job job;
    save_options save;
    picture source, result;
    bool opaque; /* the source has alpha, and uses none of it */
} still;

static bool choose_format(still *work, app_error *error) {
    const convert_request *request = work->request;
    work->save.format = format_for_output(work->output, request->format, error);
    if (!work->save.format)
        return false;
    return request->depth == DEPTH_AUTO ||
           format_nearest_depth(work->save.format, request->depth) == request->depth ||
           fail(error, ERROR_USAGE,
                "%s: its format cannot hold that --depth; PNG holds 8 and 16, TIFF float too, and "
                "OpenEXR half and float",
                work->output);
}

static bool check_path(const still *work, const char *path, app_error *error) {
    for (int i = 0; panorama_input_path(&work->pano, i); i++)
        if (!check_distinct(panorama_input_path(&work->pano, i), path, error))
            return false;
    return output_check(path, error);
}

/* Finds what would stop the saving, before the work is done. */
static bool check_output(const still *work, app_error *error) {
    const qx_geometry *to = &work->job.to;
    const int faces = to->layout == QX_LAYOUT_CUBE_FACES ? 6 : 1, extra = 2 * work->request->border;
    if (!format_check_size(work->save.format, to->width + extra, to->height / faces + extra, error))
        return fail_in(error, work->output);
    if (faces == 1)
        return check_path(work, work->output, error);
    if (!strstr(work->output, "%s"))
        return fail(error, ERROR_USAGE, "%s: six faces need a %%s in the name, as in face_%%s.png",
                    work->output);
    bool usable = true;
    for (int face = 0; face < faces && usable; face++) {
        char *path = face_output_path(work->output, face);
        usable = path ? check_path(work, path, error) : fail(error, ERROR_MEMORY, "out of memory");
        free(path);
    }
    return usable;
}

/* The heading and the first view follow the picture when it is turned. */
static void choose_tags(still *work) {
    const convert_request *request = work->request;
    const panorama *pano = &work->pano;
    save_options *save = &work->save;
    const qx_rotation turn = requested_rotation(request, work->job.to.layout);
    double yaw, pitch, roll;
    qx_rotation_to_angles(turn, &yaw, &pitch, &roll);
    save->has_heading = pano->has_heading;
    save->heading = fmod(pano->heading + yaw + 720, 360);
    save->view = pano->view;
    if (pano->view.has_direction) {
        const qx_rotation view =
            qx_rotation_from_angles(pano->view.yaw, pano->view.pitch, pano->view.roll);
        qx_rotation_to_angles(qx_rotation_multiply(qx_rotation_inverse(turn), view),
                              &save->view.yaw, &save->view.pitch, &save->view.roll);
    }
    save->carried = request->strip ? NULL : &pano->carried;
    save->depth = format_nearest_depth(save->format, request->depth ? request->depth : pano->depth);
    save->quality = request->quality;
    save->threads = request->threads;
    save->border = request->border;
    save->notices = request->notices;
}

static bool is_tone_mapped(const still *work) {
    return depth_sample_type(work->pano.depth) == QX_SAMPLE_F32 &&
           depth_sample_type(work->save.depth) != QX_SAMPLE_F32;
}

static bool has_transparency(const still *work) {
    return qx_has_alpha(work->pano.channels) || qx_is_partial(&work->pano.geometry);
}

static bool keeps_alpha(const still *work) {
    return has_transparency(work) && format_has_alpha(work->save.format) &&
           !work->request->has_background;
}

static bool is_opaque(const qx_image *image) {
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (qx_read_sample(qx_pixel_at(image, x, y), image->channels - 1, image->type) <
                qx_white(image->type))
                return false;
    return true;
}

static void give_notices(const still *work) {
    const convert_request *request = work->request;
    if (!is_tone_mapped(work) &&
        (request->tones.exposure != 0 || request->tones.curve != TONEMAP_NEUTRAL))
        notify(request->notices,
               "%s: --exposure and --tonemap act only where float becomes 8 or 16 bits",
               work->input);
    if (has_transparency(work) && !work->opaque && !format_has_alpha(work->save.format) &&
        !request->has_background)
        notify(request->notices,
               "%s: this format has no transparency, so black shows through; --background chooses "
               "another colour",
               work->output);
}

/* From a quality of 95, the output is worth chroma at full size. */
static bool can_use_planes(const still *work) {
    const convert_request *request = work->request;
    const qx_geometry *from = &work->job.from, *to = &work->job.to;
    return work->pano.has_planes && format_takes_planes(work->save.format) &&
           request->backend == BACKEND_CPU && !request->linear_light && request->border == 0 &&
           request->quality < 95 && to->width % 2 == 0 && to->height % 2 == 0 &&
           qx_layout_info(from->layout)->face_count == 1 &&
           qx_layout_info(to->layout)->face_count == 1;
}

/* A decoder's own shrinking is a box filter, so it stops well short of the target's density. */
static int decoder_shrink(const still *work) {
    const qx_job *job = &work->job;
    const qx_layout_class *target = qx_layout_info(job->to.layout);
    if (job->filter == QX_FILTER_NEAREST || job->linear_light ||
        qx_layout_info(job->from.layout)->face_count > 1)
        return 1;
    const double finest = qx_shrink_factor(&job->from, &job->to) /
                          (target->corner_gain ? target->corner_gain(&job->to) : 1);
    int shrink = 1;
    while (2 * shrink <= work->pano.max_shrink && finest / (2 * shrink) >= 4)
        shrink *= 2;
    return shrink;
}

static bool orient(still *work, app_error *error) {
    if (work->request->orient != ORIENT_AUTO)
        return true;
    if (!find_best_turn(&work->job, &work->source.planes[0], &work->save.stored, error))
        return false;
    work->job.rotation =
        qx_rotation_multiply(work->job.rotation, qx_rotation_inverse(work->save.stored));
    return true;
}

static void show_progress(void *context, double share) {
    const convert_request *request = ((const still *)context)->request;
    if (request->progress)
        request->progress(request->progress_context, share, 0);
}

static bool run_on_backend(const still *work, const qx_image *target, app_error *error) {
    if (work->request->backend == BACKEND_CPU)
        return check_resampled(qx_run_job(&work->job, &work->source.planes[0], target), error);
    headless_gl gl;
    const bool done = headless_gl_open(&gl, error) &&
                      gpu_run_job(&work->job, &work->source.planes[0], target, error);
    headless_gl_close(&gl);
    return done || fail(error, error->kind, "%s; --backend cpu needs no GPU", error->message);
}

static void set_background(const still *work, bool linear, qx_job *job) {
    float ycbcr[3];
    background_as_ycbcr(work->request, ycbcr);
    for (int c = 0; c < 3; c++) {
        const float value = work->pano.channels < 3 ? ycbcr[0] : work->request->background[c];
        job->background[c] = linear ? qx_srgb_to_linear(value) : value;
    }
}

/* Replaces the result with itself laid over the background. */
static bool flatten(still *work, app_error *error) {
    qx_image shape = work->result.planes[0];
    const qx_geometry same = {
        .layout = QX_LAYOUT_EQUIRECT, .width = shape.width, .height = shape.height};
    qx_job copy = {
        .from = same, .to = same, .rotation = QX_NO_ROTATION, .threads = work->job.threads};
    set_background(work, false, &copy);
    shape.channels--;
    picture flat;
    const bool done =
        picture_allocate(&flat, shape, error) &&
        check_resampled(qx_run_job(&copy, &work->result.planes[0], &flat.planes[0]), error);
    picture_free(&work->result);
    work->result = flat;
    return done;
}

/* Tones are mapped after filtering, and the background goes in after that, so that it keeps its
 * colour. Integers that are filtered as stored become float after filtering too. */
static bool resample_interleaved(still *work, app_error *error) {
    const convert_request *request = work->request;
    const qx_sample_type from = work->source.planes[0].type,
                         to = depth_sample_type(work->save.depth);
    const bool late_background =
        is_tone_mapped(work) && has_transparency(work) && !keeps_alpha(work);
    const qx_image shape = {.width = work->job.to.width + 2 * request->border,
                            .height = work->job.to.height + 2 * request->border,
                            .channels = qx_colour_count(work->pano.channels) +
                                        (keeps_alpha(work) || late_background),
                            .type = from == QX_SAMPLE_F32                           ? from
                                    : to == QX_SAMPLE_F32 && !request->linear_light ? QX_SAMPLE_U16
                                                                                    : to,
                            .layout = work->job.to.layout};
    if (!picture_allocate(&work->result, shape, error))
        return false;
    set_background(work, shape.type == QX_SAMPLE_F32, &work->job);
    const qx_image inner = inside_border(&work->result.planes[0], request->border);
    if (!run_on_backend(work, &inner, error))
        return false;
    picture_free(&work->source);
    if (request->border > 0)
        fill_border(&work->result.planes[0], request->border);
    return (shape.type == to ||
            picture_change_type(&work->result, to, request->tones, request->threads, error)) &&
           (!late_background || flatten(work, error));
}

static bool resample(still *work, app_error *error) {
    const convert_request *request = work->request;
    decode_options options = {
        .shrink = decoder_shrink(work), .threads = request->threads, .notices = request->notices};
    options.planes = options.shrink == 1 && can_use_planes(work);
    work->job.from.width /= options.shrink;
    work->job.from.height /= options.shrink;
    if (options.planes)
        background_as_ycbcr(request, work->job.background);
    if (options.planes && request->threads != 1 && request->orient == ORIENT_UPRIGHT)
        return decode_and_resample_planes(&work->job, &work->pano, request->notices, work->input,
                                          &work->result, error);

    if (!panorama_decode(&work->pano, &options, &work->source, error))
        return false;
    work->opaque = qx_has_alpha(work->pano.channels) && !keeps_alpha(work) &&
                   !qx_is_partial(&work->job.from) && is_opaque(&work->source.planes[0]);
    const bool done =
        orient(work, error) &&
        (options.planes ? resample_planes(&work->job, &work->source, &work->result, error)
                        : resample_interleaved(work, error));
    picture_free(&work->source);
    return done || fail_in(error, work->input);
}

static bool convert_opened(still *work, app_error *error) {
    if (!plan_job(work->request, &work->pano.geometry, work->pano.stored, &work->job, error) ||
        !check_output(work, error))
        return false;
    work->job.progress = show_progress;
    work->job.progress_context = work;
    choose_tags(work);
    if (!resample(work, error))
        return false;
    give_notices(work);
    return picture_save(&work->result, work->output, &work->save, error);
}

bool convert_still(const convert_request *request, const char *input, const char *output,
                   app_error *error) {
    still work = {.request = request, .input = input_name(input), .output = output};
    if (!choose_format(&work, error))
        return false;
    open_options open = request->open;
    const sample_depth deepest =
        format_nearest_depth(work.save.format, request->depth ? request->depth : DEPTH_FLOAT);
    open.sky.keep_values = depth_sample_type(deepest) == QX_SAMPLE_F32;
    if (!panorama_open(&work.pano, input, &open, error))
        return false;
    const bool done = convert_opened(&work, error);
    picture_free(&work.result);
    panorama_close(&work.pano);
    return done;
}
