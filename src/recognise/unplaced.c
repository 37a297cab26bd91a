/* What a viewer makes of a picture that a conversion would refuse. */
#include <math.h>

#include "recognise/placing.h"

/* A phone that is held upright sees about this much from top to bottom. */
static const double sweep_height = 55;

double likely_sweep_width(const qx_geometry *geometry) {
    return fmin(round(sweep_height * qx_display_width(geometry) / geometry->height), 360);
}

void take_as_flat(const placing *job) {
    placement *place = job->place;
    place->geometry = (qx_geometry){.layout = QX_LAYOUT_RECTILINEAR,
                                    .width = place->geometry.width,
                                    .height = place->geometry.height,
                                    .pixel_aspect = job->found.pixel_aspect};
}

static void take_as_sweep(placing *job) {
    qx_geometry *geometry = &job->place->geometry;
    const bool closes =
        picture_of(job) && judge_seams(measure_layout(job, QX_LAYOUT_EQUIRECT)) == SEAMS_JOIN;
    const double width = closes ? 360 : fmax(likely_sweep_width(geometry), 1);
    const double height = fmin(width * geometry->height / qx_display_width(geometry), 180);
    set_span(geometry, (qx_span){-width / 2, height / 2, width, height});
    /* A first view of 16:9 that it fills. */
    job->place->view.fov = fmin(fmax(round(1.35 * height), 20), 90);
    notify(job->notices, "guessing a sweep of %.0f degrees, as %s (see --span)", width,
           closes ? "its ends meet" : "it is wide, and no whole sphere");
}

bool place_anyhow(placing *job, const app_error *error) {
    if (!job->flags->any_picture || job->forced || job->flags->faces || error->kind != ERROR_SHAPE)
        return false;
    const qx_geometry *geometry = &job->place->geometry;
    take_as_flat(job);
    if (qx_display_width(geometry) > SWEEP_ASPECT * geometry->height)
        take_as_sweep(job);
    else
        notify(job->notices, "it seems to be no panorama, so it is shown flat (see --from)");
    return true;
}
