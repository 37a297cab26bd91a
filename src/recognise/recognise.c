#include "recognise/recognise.h"

#include <math.h>

#include "recognise/face_order.h"
#include "recognise/placing.h"

const char *const stereo_names[] = {[STEREO_MONO] = "mono",
                                    [STEREO_TOP_BOTTOM] = "top-bottom",
                                    [STEREO_SIDE_BY_SIDE] = "side-by-side",
                                    NULL};

static bool apply_span_flag(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    qx_span span = job->flags->span;
    if (job->flags->has_layout && job->flags->layout != QX_LAYOUT_EQUIRECT)
        return fail(error, ERROR_USAGE,
                    "--span is for equirect and cylindrical, not %s; leave it out",
                    qx_layout_info(job->flags->layout)->name);
    if (span.height == 0) {
        span.height = span.width * geometry->height / qx_display_width(geometry);
        span.north += span.height / 2;
    }
    if (span.north > 90 + 1e-9 || span.north - span.height < -90 - 1e-9)
        return fail(error, ERROR_SHAPE,
                    "with square pixels it is %.4g degrees high, and passes a pole; give --span a "
                    "height too",
                    span.height);
    set_span(geometry, span);
    return true;
}

static bool apply_flags(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    if (job->flags->span.width > 0 &&
        !(job->flags->has_layout && job->flags->layout == QX_LAYOUT_CYLINDRICAL))
        return apply_span_flag(job, error);
    geometry->layout = job->flags->layout;
    if (take_layout(geometry, geometry->layout))
        return true;
    const qx_layout_class *info = qx_layout_info(geometry->layout);
    return fail(error, ERROR_SHAPE, "%d x %d does not suit %s, which is %s; %s", geometry->width,
                geometry->height, info->name, info->shape,
                geometry->layout == QX_LAYOUT_CUBE_FACES ? "put %s in the path for the face's name"
                                                         : "check --from");
}

static bool has_six_cells(qx_layout layout) {
    return layout == QX_LAYOUT_CUBE_3X2 || layout == QX_LAYOUT_CUBE_6X1 ||
           layout == QX_LAYOUT_CUBE_1X6;
}

static bool apply_faces_flag(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    if (job->forced ? !has_six_cells(geometry->layout)
                    : !take_layout(geometry, QX_LAYOUT_CUBE_6X1) &&
                          !take_layout(geometry, QX_LAYOUT_CUBE_1X6) &&
                          !take_layout(geometry, QX_LAYOUT_CUBE_3X2))
        return fail(
            error, job->forced ? ERROR_USAGE : ERROR_SHAPE,
            "--faces is for six square faces in one picture, 6:1, 1:6 or 3:2; leave it out");
    geometry->order = face_order_of(job->flags->faces, NULL);
    return true;
}

/* What the flags leave open about the layout that they name. */
static bool complete_layout(placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    const double aspect = (double)qx_display_width(geometry) / geometry->height;
    char reason[160];
    if (!qx_is_whole_layout(geometry->layout))
        return place_lens(job, NULL, error);
    if (has_six_cells(geometry->layout) &&
        find_cube_faces(job, reason, sizeof reason) == SEAMS_JOIN && geometry->order.given)
        notify(job->notices, "%s", reason);
    if (geometry->layout == QX_LAYOUT_EQUIRECT && !job->knows_stereo &&
        job->flags->span.width == 0 && (aspect == 1 || aspect == 4))
        find_stereo_pair(job);
    return true;
}

/* An equirect that is stored as 2:1 has square pixels, whatever they are said to be. */
static void take_pixel_aspect(const placing *job) {
    qx_geometry *geometry = &job->place->geometry;
    const bool is_equirect = !has_tag(job->tags, TAG_LAYOUT) &&
                             (!job->flags->has_layout || job->flags->layout == QX_LAYOUT_EQUIRECT);
    if (!(is_equirect && is_two_to_one(geometry)) &&
        (float)geometry->width * job->found.pixel_aspect >= 1)
        geometry->pixel_aspect = job->found.pixel_aspect;
}

static bool place_picture(placing *job, app_error *error) {
    const placement_flags *flags = job->flags;
    placement *place = job->place;
    if (flags->has_stereo)
        take_eye(job, flags->stereo, false, NULL);
    else if (!apply_stereo_tags(job, error))
        return false;
    take_pixel_aspect(job);
    if (flags->flat) {
        take_as_flat(job);
        return true;
    }
    if (job->forced && !apply_flags(job, error))
        return false;
    if (flags->faces) {
        if (!apply_faces_flag(job, error))
            return false;
        const qx_face_order order = place->geometry.order;
        job->forced = true;
        const bool ok = apply_layout_tags(job, error);
        place->geometry.order = order;
        return ok;
    }
    if (!apply_layout_tags(job, error))
        return false;
    if (job->placed || job->forced)
        return job->placed || complete_layout(job, error);
    place->unseen = job->found.may_wait && !place->stereo && is_two_to_one(&place->geometry) &&
                    flags->fov == 0 && flags->eye == EYE_UNSTATED;
    return place->unseen ? apply_shape(job, error) : apply_content(job, error);
}

bool recognise(evidence found, const placement_flags *flags, notice_sink notices, placement *place,
               app_error *error) {
    placing job = {found,   found.tags, flags,
                   notices, place,      .forced = flags->has_layout || flags->span.width > 0};
    *place = (placement){.geometry = {.width = found.width, .height = found.height},
                         .stored = QX_NO_ROTATION};
    const bool placed = place_picture(&job, error) || place_anyhow(&job, error);
    if (job.out_of_memory)
        return fail_memory(error);
    if (placed && flags->fov > 0 && qx_is_whole_layout(place->geometry.layout))
        notify(notices, "--in-fov has no effect on %s; it is for a photo, a cylinder or a fisheye",
               qx_layout_info(place->geometry.layout)->name);
    if (placed && flags->eye > EYE_LEFT && !place->stereo)
        notify(notices, "--eye has no effect, as it is not known to be stereo (see --stereo)");
    return placed;
}

bool recognise_content(evidence found, const placement_flags *flags, notice_sink notices,
                       placement *place, app_error *error) {
    placing job = {found, found.tags,
                   flags, notices,
                   place, .knows_stereo = flags->has_stereo || has_tag(found.tags, TAG_STEREO)};
    place->unseen = false;
    const bool placed = apply_content(&job, error) || place_anyhow(&job, error);
    return job.out_of_memory ? fail_memory(error) : placed;
}
