#include "viewer/still.h"

#include <math.h>

#include "resample/pixels.h"
#include "viewer/colour.h"

enum {
    PREVIEW_WIDTH = 1024,
    METER_WIDTH = 256 /* the most that the exposure meter reads across */
};

static bool is_drawn_directly(qx_layout layout) {
    return layout == QX_LAYOUT_QUINCUNX || layout == QX_LAYOUT_EQUIRECT;
}

/* A layout's density is a mean, and a cube's corners are 2.4 times as dense. That margin gives way
 * in a large picture, where it would take gigabytes, but the mean never does. */
static int equirect_width_for(const qx_image *image, bool preview) {
    const double margin_bytes = preview ? 0 : 200e6;
    const qx_geometry from = {
        .layout = image->layout, .width = image->width, .height = image->height};
    const double density = qx_layout_info(image->layout)->density(&from);
    const double affordable = sqrt(2 * margin_bytes / (double)qx_pixel_size(image));
    return 2 * (int)ceil(fmax(density, fmin(2.5 * density, affordable)) / 2);
}

static bool redraw_as_equirect(picture *pic, const decode_options *how, app_error *error) {
    qx_image shape = pic->planes[0];
    shape.layout = QX_LAYOUT_EQUIRECT;
    shape.width = equirect_width_for(pic->planes, how->shrink > 1);
    shape.height = shape.width / 2;
    picture equirect;
    if (!picture_allocate(&equirect, shape, error))
        return false;
    const qx_resample_options options = {.size = sizeof options,
                                         .filter = shape.type == QX_SAMPLE_F32 ? QX_FILTER_LINEAR
                                                                               : QX_FILTER_LANCZOS,
                                         .threads = how->threads};
    const qx_status status = qx_resample(pic->planes, equirect.planes, &options);
    picture_free(pic);
    *pic = equirect;
    return status == QX_OK || fail(error, status == QX_ERROR_MEMORY ? ERROR_MEMORY : ERROR_SHAPE,
                                   "%s", qx_status_message(status));
}

static void measure_light(still *pic) {
    /* Half floats end at 65,504, and lose digits below 6e-5. */
    const float peak = colour_peak(pic->pyramid.levels[0].planes);
    const picture *level = pic->pyramid.levels;
    while (level->planes->width > METER_WIDTH)
        level++;
    pic->facts.auto_exposure = colour_auto_exposure(level->planes, pic->span);
    pic->fits_half = peak <= 65504 && pic->facts.auto_exposure <= 4;
}

bool still_load(still *out, const panorama *pano, const char *path, const decode_options *options,
                app_error *error) {
    picture pic;
    if (!panorama_decode(pano, options, &pic, error))
        return false;
    const qx_image *image = pic.planes;
    *out = (still){.facts = {.geometry = pano->geometry,
                             .stored = pano->stored,
                             .has_heading = pano->has_heading,
                             .heading = pano->heading,
                             .view = pano->view,
                             .is_float = image->type == QX_SAMPLE_F32,
                             .has_alpha = qx_has_alpha(image->channels)},
                   .span = qx_effective_span(&pano->geometry)};

    if (!colour_to_srgb(image, &pano->carried, options->threads))
        notify(options->notices, "%s: its colour profile cannot be used, so it is shown as sRGB",
               path);
    if (!is_drawn_directly(image->layout) && !redraw_as_equirect(&pic, options, error)) {
        picture_free(&pic);
        return fail_in(error, path);
    }
    colour_premultiply(image, options->threads);
    if (!pyramid_build(&out->pyramid, &pic, options->threads, error))
        return fail_in(error, path);
    if (out->facts.is_float)
        measure_light(out);
    return true;
}

int still_preview_shrink(const panorama *pano) {
    const qx_geometry *geometry = &pano->geometry;
    const bool direct = is_drawn_directly(geometry->layout);
    const double width =
        direct ? geometry->width : qx_layout_info(geometry->layout)->density(geometry);
    int shrink = 1;
    while (2 * shrink <= pano->max_shrink && width / (2 * shrink) >= PREVIEW_WIDTH)
        shrink *= 2;
    /* Halving saves too little to pay for decoding twice, unless there is resampling to do. */
    return shrink == 2 && direct ? 1 : shrink;
}

void still_free(still *pic) {
    pyramid_free(&pic->pyramid);
}
