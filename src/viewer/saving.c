#include "viewer/saving.h"

#include <math.h>
#include <string.h>

#include "platform/paths.h"
#include "viewer/app.h"
#include "viewer/video/canvas.h"

enum {
    TILE_SIDE = 512
};

bool saving_can_write(qx_layout layout) {
    return qx_is_whole_layout(layout) && qx_layout_info(layout)->height_for;
}

static bool exports_view(const app *a) {
    return a->settings.export_view || is_flat_picture(&a->facts.place.geometry);
}

static qx_layout export_layout(const app *a) {
    qx_layout layout;
    return qx_layout_from_name(a->settings.export_layout, &layout) && saving_can_write(layout)
               ? layout
               : QX_LAYOUT_QUINCUNX;
}

const char *saving_format(const app *a, int index) {
    static const char *const extensions[] = {"jpg", "png",  "tif", "webp", "avif", "jxl", "exr",
                                             "hdr", "ktx2", "dds", "mp4",  "mov",  "mkv", "webm"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        const media_format *format = format_with_extension(extensions[i]);
        const bool suits = format && format->depths &&
                           (!format_is_video(format) || (a->stage.player && !exports_view(a)));
        if (suits && index-- == 0)
            return extensions[i];
    }
    return NULL;
}

int saving_fit_width(const app *a, int width, int step) {
    const qx_layout_class *layout = qx_layout_info(export_layout(a));
    for (width = (int)fmin(fmax(width, 16), 65536); !exports_view(a) && width < 1 << 17;
         width += step) {
        if (layout->fits(width, layout->height_for(width)))
            break;
        step = width <= 16 ? 1 : step;
    }
    return width;
}

export_plan saving_plan(const app *a) {
    const camera *cam = &a->controls.view.camera;
    const int width = a->saving.export_width ? saving_fit_width(a, a->saving.export_width, 1) : 0;
    export_plan plan = {.is_view = exports_view(a), .extension = saving_format(a, 0)};
    for (int i = 0; saving_format(a, i); i++)
        if (strcmp(saving_format(a, i), a->settings.export_format) == 0)
            plan.extension = saving_format(a, i);
    if (plan.is_view) {
        plan.shape.width = width ? width : cam->width;
        plan.shape.height =
            (int)fmax(round((double)plan.shape.width * cam->height / cam->width), 1);
    } else if (width) {
        const qx_layout layout = export_layout(a);
        plan.shape =
            (qx_geometry){layout, width, .height = qx_layout_info(layout)->height_for(width)};
    } else {
        plan.shape = qx_default_geometry(&a->facts.place.geometry, export_layout(a));
    }
    return plan;
}

static void turn_request(convert_request *request, qx_rotation turn) {
    qx_rotation_to_angles(turn, &request->yaw, &request->pitch, &request->roll);
    request->has_pitch = true;
}

/* The job, without any picture. `is_finished` is set for a view. */
static export_job job_for(const app *a, save_kind kind) {
    const view_settings *view = &a->controls.view;
    const qx_layout own = a->facts.place.geometry.layout;
    const export_plan plan = kind == SAVE_EXPORT ? saving_plan(a)
                             : kind == SAVE_VIEW ? (export_plan){true, .extension = "png"}
                                                 : (export_plan){.extension = ""};
    const qx_layout layout = kind != SAVE_LEVELLED   ? plan.shape.layout
                             : saving_can_write(own) ? own
                                                     : QX_LAYOUT_EQUIRECT;
    export_job job = export_job_for(a->stage.path, stage_flags(&a->stage),
                                    plan.is_view                   ? "view"
                                    : kind == SAVE_LEVELLED        ? "level"
                                    : layout == QX_LAYOUT_QUINCUNX ? "square"
                                                                   : qx_layout_info(layout)->name);
    const media_format *source = format_with_extension(extension_of(job.source));
    const bool copies = kind == SAVE_LEVELLED && source && source->depths;
    snprintf(job.extension, sizeof job.extension, "%s",
             copies                                     ? extension_of(job.source)
             : kind == SAVE_LEVELLED && a->stage.player ? "mp4"
                                                        : plan.extension);
    job.is_finished = job.as_shown = plan.is_view;
    job.drops_first_view = view->level.yaw != 0;
    if (kind == SAVE_LEVELLED && a->facts.place.stereo && layout != QX_LAYOUT_CUBE_FACES)
        job.flags.eye = EYE_BOTH;
    job.request = (convert_request){
        .layout = layout,
        .width = kind == SAVE_EXPORT ? a->saving.export_width ? plan.shape.width : 0 : 0,
        .tones = view->tones,
        .strip = kind == SAVE_VIEW || (kind == SAVE_EXPORT && !a->settings.export_metadata)};
    if (kind == SAVE_EXPORT && plan.is_view)
        job.request.width = plan.shape.width, job.request.height = plan.shape.height;
    if (view->level.yaw != 0 || view->level.pitch != 0 || view->level.roll != 0)
        turn_request(&job.request, levelled(QX_NO_ROTATION, view->level));
    return job;
}

void saving_name(const app *a, save_kind kind, char *name, size_t size) {
    const export_job job = job_for(a, kind);
    snprintf(name, size, "%s%s%s", job.stem, *job.extension ? "." : "", job.extension);
}

/* The converter makes a plain view from the file's own pixels, and so keeps their depth. */
static bool hand_view_to_converter(const app *a, export_job *job) {
    const view_settings *view = &a->controls.view;
    const camera *cam = &view->camera;
    if ((cam->mode != MODE_RECTILINEAR && cam->mode != MODE_PLANET) || view->graticule ||
        a->stage.player || !stage_can_read_again(&a->stage))
        return false;
    convert_request *request = &job->request;
    job->is_finished = false;
    request->layout = cam->mode == MODE_PLANET ? QX_LAYOUT_STEREOGRAPHIC : QX_LAYOUT_RECTILINEAR;
    request->fov = camera_fov(cam);
    request->has_background = true;
    memcpy(request->background, view->background, sizeof request->background);
    turn_request(request,
                 qx_rotation_multiply(levelled(QX_NO_ROTATION, view->level), camera_rotation(cam)));
    return true;
}

static bool start_capture(app *a, const export_job *job, app_error *error) {
    saving *s = &a->saving;
    view_settings view = a->controls.view;
    if (job->request.width) {
        view.camera.width = job->request.width;
        view.camera.height = job->request.height;
    }
    if ((int64_t)view.camera.width * view.camera.height > DEFAULT_MAX_PIXELS)
        return fail(error, ERROR_LIMIT, "%d x %d is too large; choose a smaller width",
                    view.camera.width, view.camera.height);
    const int side = (int)fmin(TILE_SIDE, a->stage.player_options.texture_limit);
    s->waiting = *job;
    return s->is_capturing = capture_start(&s->capture, &view, side, error);
}

void saving_start(app *a, save_kind kind, const char *path, bool may_replace) {
    saving_finish_drawing(a);
    const surface *shown = app_picture(a);
    if (!shown) {
        app_say(a, a->stage.loading ? "Not saved: the picture is still loading"
                                    : "There is nothing to save");
        return;
    }
    export_job job = job_for(a, kind);
    if (path)
        export_job_send_to(&job, path, may_replace);
    const media_format *format = format_with_extension(job.extension);
    app_error error;
    bool well = true;
    a->dirty = true;
    a->notice[0] = 0;
    if (job.is_finished && !(kind == SAVE_EXPORT && hand_view_to_converter(a, &job))) {
        /* A preview would give a blurred view. */
        if (a->stage.loading)
            app_say(a, "Not saved: the picture is still loading");
        else
            well = start_capture(a, &job, &error);
    } else {
        if (a->stage.player && !(format && format_is_video(format))) {
            well = canvas_read(shown, &job.pic, &job.place, &error);
            if (!job.request.width && kind == SAVE_EXPORT)
                job.request.width = saving_plan(a).shape.width;
        }
        if (well)
            exporter_start(&a->saving.exporter, &job);
    }
    if (!well)
        notify(inbox_notices(&a->inbox), "Not saved: %s", error.message);
}

bool saving_draw_tile(app *a) {
    saving *s = &a->saving;
    app_error error;
    if (!s->is_capturing)
        return false;
    if (!renderer_capture_tile(&a->renderer, app_picture(a), &s->capture, &error)) {
        s->is_capturing = false;
        frame_free(&s->capture.pic);
        notify(inbox_notices(&a->inbox), "Not saved: %s", error.message);
    } else if (capture_is_complete(&s->capture)) {
        s->is_capturing = false;
        s->waiting.pic = s->capture.pic;
        exporter_start(&s->exporter, &s->waiting);
    }
    return true;
}

void saving_finish_drawing(app *a) {
    while (saving_draw_tile(a)) {
    }
}
