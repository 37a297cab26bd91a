/* The parameters of flat photos, cylinders and discs: from the flags, the tags or the picture. */
#include <math.h>
#include <stdio.h>

#include "recognise/discs.h"
#include "recognise/gpano.h"
#include "recognise/lens_fit.h"
#include "recognise/placing.h"
#include "recognise/seams.h"

static bool take_field(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    const qx_layout_class *layout = qx_layout_info(geometry->layout);
    geometry->fov = job->flags->fov;
    if (qx_parameters_are_valid(geometry))
        return true;
    if (layout->narrowest_fov == layout->widest_fov)
        return fail(error, ERROR_USAGE, "%s always holds the whole sphere; leave --in-fov out",
                    layout->name);
    return fail(error, ERROR_USAGE, "--in-fov for %s is from %g %s %g degrees, not %g",
                layout->name, layout->narrowest_fov, layout->is_disc ? "to" : "to below",
                layout->widest_fov, geometry->fov);
}

/* The equivalent length is the one that gives the same diagonal field on 36 x 24 mm. */
static bool place_photo(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    double focal = 0;
    if (job->flags->fov > 0)
        return take_field(job, error);
    if (!tag_get_number(job->tags, TAG_FOCAL_LENGTH, &focal) || focal < 1 || focal > 1e5)
        return fail(error, ERROR_SHAPE,
                    "it does not state its focal length; give the degrees across it with --in-fov "
                    "(a phone's are about 65)");
    const double width = qx_display_width(geometry);
    geometry->fov = 2 * atan(hypot(36, 24) * width / hypot(width, geometry->height) / 2 / focal) /
                    QX_RADIANS_PER_DEGREE;
    return true;
}

static bool place_cylinder(placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    qx_span span = job->flags->span;
    if (span.width == 0) {
        span.width = job->flags->fov > 0 ? job->flags->fov
                     : judge_seams(measure_layout(job, QX_LAYOUT_EQUIRECT)) == SEAMS_JOIN ? 360
                                                                                          : 0;
        span.west = -span.width / 2;
        if (span.width == 0)
            return fail(error, ERROR_SHAPE,
                        "it is cylindrical, and its ends do not meet; give the degrees across it "
                        "with --in-fov");
    }
    const double middle = tan((span.north - span.height / 2) * QX_RADIANS_PER_DEGREE);
    geometry->span =
        span.height > 0 ? span : cylinder_span(span.west, span.width, middle, geometry);
    return qx_parameters_are_valid(geometry) ||
           fail(error, ERROR_USAGE, "a cylinder cannot reach a pole; check --span");
}

/* Without a disc, a face's circle is the largest that fits. */
static void find_circles(placing *job) {
    qx_geometry *geometry = &job->place->geometry;
    const int count = qx_layout_info(geometry->layout)->face_count;
    const float width = (float)qx_display_width(geometry), height = (float)geometry->height;
    const float radius = fminf(width / (float)count, height) / 2;
    sketch small;
    const bool seen = sketch_of(job, 384 * count, count, 1, &small);
    for (int i = 0; i < count; i++) {
        qx_lens *lens = &geometry->lenses[i];
        *lens = (qx_lens){((float)i + 0.5f) / (float)count, 0.5f, radius / width, radius / height,
                          .aim = qx_rotation_from_angles(180 * i, 0, 0)};
        if (seen)
            find_disc(&small,
                      (qx_rect){i * small.width / count, 0, small.width / count, small.height},
                      lens);
    }
    sketch_free(&small);
}

/* Whether the front lens's right side is brighter than its left. */
static bool is_brighter_on_the_right(placing *job) {
    const qx_lens *lens = job->place->geometry.lenses;
    sketch small;
    double sum = 0;
    for (int i = sketch_of(job, 96, 1, 1, &small) ? 0 : 64; i < 64; i++) {
        const int column = i % 8, row = i / 8;
        const float x = (float)column / 5 - 0.7f, y = (float)row / 5 - 0.7f;
        sum += x * sketch_between(&small, (lens->x + x * lens->radius_x) * (float)small.width,
                                  (lens->y + y * lens->radius_y) * (float)small.height);
    }
    sketch_free(&small);
    return sum > 0;
}

/* A Ricoh Theta lays its circles on their sides, above a blank band. A camera that stores one
 * upside down against the other has done so too. Nothing says which side is up, but the sky is
 * bright. */
static bool stand_upright(placing *job, lens_fit fit) {
    qx_lens *lenses = job->place->geometry.lenses;
    if (lenses->y > 0.47f && fabs(fit.roll) < 90)
        return false;
    const qx_rotation turn =
        qx_rotation_from_angles(0, 0, is_brighter_on_the_right(job) ? -90 : 90);
    for (int i = 0; i < 2; i++)
        lenses[i].aim = qx_rotation_multiply(turn, lenses[i].aim);
    return true;
}

/* With no sign on zero. */
static double tenths(double degrees) {
    return round(degrees * 10) / 10 + 0.0;
}

static bool place_two_lenses(placing *job, const char *guess, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    lens_fit fit = {0};
    if (picture_of(job) && geometry->width >= 64 &&
        !fit_lenses(job->pic, region_of(job), geometry, &fit))
        return fail_memory(error);
    const char *upright =
        stand_upright(job, fit)
            ? "; they lie on their sides, and the brighter one is taken as up (see --roll)"
            : "";
    if (fit.matched)
        notify(job->notices,
               "%sits lenses cover %.1f degrees, and the back one is off by yaw %.1f, pitch %.1f, "
               "roll %.1f%s",
               guess, geometry->fov, tenths(fit.yaw), tenths(fit.pitch), tenths(fit.roll), upright);
    else
        notify(job->notices,
               "%sits lenses show nothing to match, so they are taken as %g degrees and back to "
               "back (see --in-fov)%s",
               guess, qx_field_of_view(geometry), upright);
    return true;
}

bool place_lens(placing *job, const char *reason, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    char guess[256] = "";
    if (reason)
        snprintf(guess, sizeof guess, "guessing %s, as %s (see --from); ",
                 qx_layout_info(geometry->layout)->name, reason);
    if (!qx_layout_info(geometry->layout)->is_disc) {
        if (reason)
            notify(job->notices, "%s--in-fov gives its width", guess);
        return geometry->layout == QX_LAYOUT_RECTILINEAR ? place_photo(job, error)
                                                         : place_cylinder(job, error);
    }
    find_circles(job);
    if (!take_field(job, error))
        return false;
    if (geometry->layout == QX_LAYOUT_DUAL_FISHEYE)
        return place_two_lenses(job, guess, error);
    if (geometry->layout == QX_LAYOUT_FISHEYE && geometry->fov == 0)
        notify(job->notices, "%sits circle is taken as 180 degrees across (see --in-fov)", guess);
    else if (reason)
        notify(job->notices, "%sfisheye, mirror-ball and angular look much alike", guess);
    return true;
}
