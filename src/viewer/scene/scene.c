#include "viewer/scene/scene.h"

#include <math.h>

#include "pipeline/pipeline.h"
#include "pixels/profile.h"
#include "pixels/samples.h"
#include "viewer/scene/light.h"

enum {
    PREVIEW_WIDTH = 1024,
    METER_WIDTH = 256 /* the most that the exposure meter reads across */
};

qx_geometry equirect_to_hold(const qx_geometry *from, double density) {
    const qx_span span = qx_extent(from);
    const double per_degree =
        fmin(2 * ceil(density / 2) / 360, QX_MAX_SIDE / fmax(span.width, span.height));
    return (qx_geometry){.layout = QX_LAYOUT_EQUIRECT,
                         .width = (int)fmax(round(span.width * per_degree), 1),
                         .height = (int)fmax(round(span.height * per_degree), 1),
                         .span = span.width < 360 || span.height < 180 ? span : (qx_span){0}};
}

static bool is_cube(qx_layout layout) {
    return qx_layout_info(layout)->face_count == FACE_COUNT && layout != QX_LAYOUT_EAC;
}

/* The same faces, texel for texel, each going on for a sixteenth of its side past its edges. That
 * keeps them apart in the mip levels until a face is some 30 texels wide. */
static qx_geometry cube_with_margins(const qx_geometry *from) {
    const qx_rect face = qx_face_rect(from, 0);
    const int side = face.width > face.height ? face.width : face.height;
    const int cell = side + 2 * (side / 16);
    const float overlap = 1 - (float)side * (1 - from->overlap_y) / (float)cell;
    return (qx_geometry){.layout = QX_LAYOUT_CUBE_3X2,
                         .width = 3 * cell,
                         .height = 2 * cell,
                         .overlap_x = overlap,
                         .overlap_y = overlap};
}

/* A layout's density is a mean, and a cube's corners are 2.4 times as dense. In a large picture an
 * equirect with that margin would take gigabytes. A cube then stays one, and for the others the
 * margin gives way, but the mean never does. */
static qx_geometry drawable_for(const qx_geometry *from, const qx_image *samples, bool preview) {
    const double margin_bytes = preview ? 0 : 200e6;
    const double density = qx_layout_info(from->layout)->density(from);
    const qx_span span = qx_extent(from);
    const double affordable =
        360 * sqrt(margin_bytes / (double)qx_pixel_size(samples) / (span.width * span.height));
    if (!preview && is_cube(from->layout) && affordable < 2.5 * density)
        return cube_with_margins(from);
    return equirect_to_hold(from, fmax(density, fmin(2.5 * density, affordable)));
}

typedef struct loading {
    const panorama *pano;
    const decode_options *options;
} loading;

/* The screen is taken to be sRGB. */
static bool convert_colours(void *context, frame *source, app_error *error) {
    (void)error;
    const loading *work = context;
    if (!frame_to_srgb(source, work->options->threads))
        notify(work->options->notices,
               "%s: its colour profile cannot be used, so it is shown as sRGB",
               panorama_name(work->pano));
    return true;
}

static bool read_drawable(panorama *pano, const decode_options *options, frame *pic,
                          qx_geometry *held, app_error *error) {
    decode_options reading = *options;
    reading.shrink = reading.shrink < pano->max_shrink ? reading.shrink : pano->max_shrink;
    frame_plan plan = plan_reading(pano, reading);
    plan.prepare = convert_colours;
    plan.context = &(loading){pano, options};
    if (!is_drawn_directly(&plan.job.from)) {
        const qx_image samples = {.channels = pano->file.channels,
                                  .type = depth_sample_type(pano->file.depth)};
        plan_resampling(&plan, pano, drawable_for(&plan.job.from, &samples, options->shrink > 1),
                        QX_NO_ROTATION, samples.type);
        plan.job.filter = samples.type == QX_SAMPLE_F32 ? QX_FILTER_LINEAR : QX_FILTER_LANCZOS;
    }
    *held = plan.resamples ? plan.job.to : plan.job.from;
    return pipeline_frame(&plan, pano, pic, error);
}

static void measure_light(scene *pic) {
    /* Half floats end at 65,504, and lose digits below 6e-5. */
    const float peak = light_peak(pic->pyramid.levels[0].planes);
    const frame *level = pic->pyramid.levels;
    while (level->planes->width > METER_WIDTH)
        level++;
    pic->facts.auto_exposure = light_auto_exposure(level->planes, pic->span);
    pic->fits_half = peak <= 65504 && pic->facts.auto_exposure <= 4;
}

bool scene_load(scene *out, panorama *pano, const decode_options *options, app_error *error) {
    frame pic;
    qx_geometry held;
    if (!read_drawable(pano, options, &pic, &held, error) &&
        !(panorama_has_moved(pano) && read_drawable(pano, options, &pic, &held, error)))
        return false;
    const qx_image *image = pic.planes;
    *out = (scene){.facts = {.place = pano->place,
                             .is_float = image->type == QX_SAMPLE_F32,
                             .has_alpha = qx_has_alpha(image->channels),
                             .is_deep = image->type != QX_SAMPLE_U8},
                   .span = qx_effective_span(&held),
                   .overlap = held.overlap_x};
    light_premultiply(image, options->threads);
    if (!pyramid_build(&out->pyramid, &pic, options->threads, error))
        return fail_in(error, panorama_name(pano));
    if (out->facts.is_float)
        measure_light(out);
    return true;
}

bool scene_is_light(const media_reader *file, int shrink) {
    const qx_image samples = {.channels = file->channels, .type = depth_sample_type(file->depth)};
    return (double)file->width * file->height * (double)qx_pixel_size(&samples) <=
           400e6 * shrink * shrink;
}

int scene_preview_shrink(const panorama *pano) {
    const qx_geometry *geometry = &pano->place.geometry;
    const bool direct = is_drawn_directly(geometry);
    const double width =
        direct ? geometry->width : qx_layout_info(geometry->layout)->density(geometry);
    int shrink = 1;
    while (2 * shrink <= pano->max_shrink && width / (2 * shrink) >= PREVIEW_WIDTH)
        shrink *= 2;
    /* Halving saves too little to pay for decoding twice, unless there is resampling to do. */
    return shrink == 2 && direct ? 1 : shrink;
}

void scene_free(scene *pic) {
    pyramid_free(&pic->pyramid);
}
