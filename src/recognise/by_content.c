/* What an untagged picture shows. Each test needs clear evidence, and where none finds any, the
 * shape decides. Only an equirect of the usual shape is taken without a notice. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "recognise/discs.h"
#include "recognise/face_order.h"
#include "recognise/placing.h"
#include "recognise/seams.h"

typedef enum finding {
    FOUND_NOTHING,
    FOUND,
    FOUND_LENS,  /* a layout that place_lens completes */
    FOUND_BREAKS /* the layout that the shape suggests has broken seams */
} finding;

typedef struct guessing {
    placing *job;
    qx_geometry *geometry;
    sketch rough; /* enough to clear an ordinary equirect */
    char reason[160];
} guessing;

static double aspect_of(const qx_geometry *geometry) {
    return (double)qx_display_width(geometry) / geometry->height;
}

static finding found_because(guessing *work, finding what, const char *reason) {
    snprintf(work->reason, sizeof work->reason, "%s", reason);
    return what;
}

static qx_rect half_of(const sketch *small, bool beside, int which) {
    const int width = small->width / (beside ? 2 : 1), height = small->height / (beside ? 1 : 2);
    return (qx_rect){which * (small->width - width), which * (small->height - height), width,
                     height};
}

/* The square inside a circle. */
static qx_rect middle_of(const sketch *small, const qx_lens *lens, int side) {
    return (qx_rect){
        (int)fmax(fmin(lens->x * (float)small->width - (float)side / 2, small->width - side), 0),
        (int)fmax(fmin(lens->y * (float)small->height - (float)side / 2, small->height - side), 0),
        side, side};
}

/* In the dark, a camera that only makes such pictures stands in for the circles. */
static finding find_two_discs(guessing *work) {
    placing *job = work->job;
    const sketch *rough = &work->rough;
    if (aspect_of(work->geometry) < 1.7 || aspect_of(work->geometry) > 2.3 ||
        work->geometry->width % 2 || !has_blank_corners(rough, half_of(rough, true, 0)) ||
        !has_blank_corners(rough, half_of(rough, true, 1)))
        return FOUND_NOTHING;
    sketch small;
    qx_lens lenses[2];
    const bool found = sketch_of(job, 384, 2, 1, &small) &&
                       find_disc(&small, half_of(&small, true, 0), &lenses[0]) &&
                       find_disc(&small, half_of(&small, true, 1), &lenses[1]);
    sketch_free(&small);
    const char *camera = job->tags->text[TAG_CAMERA];
    if (!found && strcmp(camera, "SM-C200") != 0 && strcmp(camera, "SM-R210") != 0)
        return FOUND_NOTHING;
    const int side = rough->height / 2;
    if (found && !job->knows_stereo &&
        likeness(rough, middle_of(rough, &lenses[0], side), middle_of(rough, &lenses[1], side)) >
            0.8) {
        take_eye(job, STEREO_SIDE_BY_SIDE, false, "its two circles are alike");
        work->geometry->layout = QX_LAYOUT_FISHEYE;
        return found_because(work, FOUND_LENS, "each eye is a circle");
    }
    work->geometry->layout = QX_LAYOUT_DUAL_FISHEYE;
    return found_because(work, FOUND_LENS,
                         found ? "it has two circles" : "it is a Gear 360's, with blank corners");
}

static finding find_one_disc(guessing *work) {
    const sketch *rough = &work->rough;
    if (aspect_of(work->geometry) < 0.5 || aspect_of(work->geometry) > 1.9 ||
        !has_blank_corners(rough, (qx_rect){0, 0, rough->width, rough->height}))
        return FOUND_NOTHING;
    sketch small;
    qx_lens lens;
    const bool found = sketch_of(work->job, 384, 1, 1, &small) &&
                       find_disc(&small, (qx_rect){0, 0, small.width, small.height}, &lens) &&
                       fminf(lens.radius_x, lens.radius_y) < 0.53f;
    /* A program makes a probe's circle fill its square, and a camera leaves a tag. */
    if (found)
        work->geometry->layout = fminf(lens.radius_x, lens.radius_y) < 0.48f ||
                                         work->job->flags->fov > 0 ||
                                         has_tag(work->job->tags, TAG_FOCAL_LENGTH)
                                     ? QX_LAYOUT_FISHEYE
                                     : kind_of_disc(&small, &lens);
    sketch_free(&small);
    return found ? found_because(work, FOUND_LENS, "it is one circle") : FOUND_NOTHING;
}

/* A square eye is far more often 180 degrees of an equirect, so its edges must fold without a
 * doubt. */
static finding find_square(guessing *work) {
    if (!take_layout(work->geometry, QX_LAYOUT_QUINCUNX))
        return FOUND_NOTHING;
    const seam_steps steps = measure_layout(work->job, QX_LAYOUT_QUINCUNX);
    const seam_verdict verdict = work->job->place->stereo && steps.across > 1.5 * steps.inward
                                     ? SEAMS_BREAK
                                     : judge_seams(steps);
    return verdict == SEAMS_JOIN    ? found_because(work, FOUND, "it is a square whose edges fold")
           : verdict == SEAMS_BREAK ? FOUND_BREAKS
                                    : FOUND_NOTHING;
}

static finding find_cube(guessing *work) {
    static const qx_layout cubes[] = {QX_LAYOUT_CUBE_CROSS, QX_LAYOUT_CUBE_6X1, QX_LAYOUT_CUBE_1X6,
                                      QX_LAYOUT_CUBE_3X2};
    const qx_geometry before = *work->geometry;
    finding found = FOUND_NOTHING;
    if (aspect_of(&before) > 1.4 && aspect_of(&before) < 1.9 &&
        take_layout(work->geometry, QX_LAYOUT_EAC) && is_eac(work->job))
        return found_because(work, FOUND, "its faces join in that layout's order");
    for (size_t i = 0; i < sizeof cubes / sizeof *cubes && found != FOUND; i++) {
        *work->geometry = before;
        if (!take_layout(work->geometry, cubes[i]))
            continue;
        const seam_verdict verdict = find_cube_faces(work->job, work->reason, sizeof work->reason);
        found = verdict == SEAMS_JOIN ? FOUND : verdict == SEAMS_BREAK ? FOUND_BREAKS : found;
    }
    return found;
}

/* A test pattern may well repeat, so its halves must also be 2:1, and meet at a break. A photo's
 * need that break only where a flag or the usual shape speaks against a pair. */
static bool find_pair(placing *job, const sketch *rough) {
    const bool is_unlikely = is_two_to_one(&job->place->geometry) || job->forced;
    for (int beside = 0; beside < 2 && !job->knows_stereo; beside++) {
        if (likeness(rough, half_of(rough, beside, 0), half_of(rough, beside, 1)) < 0.7)
            continue;
        const seam_steps between =
            measure_line(rough, beside, (beside ? rough->width : rough->height) / 2);
        const bool breaks = between.across > 1.5 * between.inward + 1e-3;
        if (looks_like_a_photo(rough)
                ? breaks || !is_unlikely
                : breaks && !is_unlikely &&
                      fabs(aspect_of(&job->place->geometry) - (beside ? 4 : 1)) < 0.01) {
            take_eye(job, beside ? STEREO_SIDE_BY_SIDE : STEREO_TOP_BOTTOM, false,
                     "its halves are alike");
            return true;
        }
    }
    return false;
}

void find_stereo_pair(placing *job) {
    sketch rough;
    if (sketch_of(job, 96, 2, 2, &rough))
        find_pair(job, &rough);
    sketch_free(&rough);
}

static finding find_equirect(guessing *work) {
    placing *job = work->job;
    qx_geometry *geometry = work->geometry;
    const double aspect = aspect_of(geometry);
    geometry->layout = QX_LAYOUT_EQUIRECT;
    if (is_two_to_one(geometry)) {
        const bool doubtful = judge_seams(measure_seams(&work->rough, *geometry)) == SEAMS_BREAK &&
                              !has_poles(&work->rough) && looks_like_a_photo(&work->rough) &&
                              judge_seams(measure_layout(job, QX_LAYOUT_EQUIRECT)) == SEAMS_BREAK;
        return found_because(work, FOUND, doubtful ? "it is 2:1, though its ends do not meet" : "");
    }
    if (fabs(aspect - 2) < 0.03)
        return found_because(work, FOUND, "it is within a few rows of 2:1");
    if (aspect >= 1 && aspect < 4.1 && has_poles(&work->rough) &&
        judge_seams(measure_layout(job, QX_LAYOUT_EQUIRECT)) == SEAMS_JOIN)
        return found_because(work, FOUND, "its ends meet, and its first and last rows are poles");
    if (job->place->stereo && fabs(aspect - 1) < 0.01 && job->flags->fov == 0) {
        geometry->span = (qx_span){-90, 90, 180, 180};
        return found_because(
            work, FOUND,
            "a square eye whose ends do not meet is most often 180 degrees, which --span changes");
    }
    return FOUND_NOTHING;
}

/* A find changes the geometry, and anything else leaves it as it was. */
static finding run_test(guessing *work, finding (*test)(guessing *), bool *breaks) {
    const qx_geometry before = *work->geometry;
    const finding found = test(work);
    if (found == FOUND || found == FOUND_LENS)
        return found;
    *work->geometry = before;
    *breaks |= found == FOUND_BREAKS;
    return FOUND_NOTHING;
}

/* Gives FOUND_BREAKS only for a picture that looks like a photo. */
static finding examine(guessing *work) {
    static finding (*const tests[])(guessing *) = {find_two_discs, find_one_disc, find_square,
                                                   find_cube};
    placing *job = work->job;
    sketch_free(&work->rough);
    if (!sketch_of(job, 96, 2, 2, &work->rough) && !sketch_of(job, 192, 2, 2, &work->rough))
        return FOUND_NOTHING;
    bool breaks = false;
    finding found = FOUND_NOTHING;
    for (size_t i = 0; i < sizeof tests / sizeof *tests && !found; i++)
        found = run_test(work, tests[i], &breaks);
    if (!found && find_pair(job, &work->rough))
        return examine(work);
    if (found || (found = run_test(work, find_equirect, &breaks)))
        return found;
    qx_geometry by_shape = *work->geometry;
    const bool is_photo = looks_like_a_photo(&work->rough) || has_tag(job->tags, TAG_FOCAL_LENGTH);
    return is_photo && (breaks || !take_shape(&by_shape)) ? FOUND_BREAKS : FOUND_NOTHING;
}

/* Neither can be put on the sphere without its field, so this fails unless --in-fov gives that. */
static bool place_photo_or_sweep(placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    const bool is_sweep = aspect_of(geometry) > SWEEP_ASPECT || job->flags->fov >= 180;
    geometry->layout = is_sweep ? QX_LAYOUT_CYLINDRICAL : QX_LAYOUT_RECTILINEAR;
    const char *seems = is_sweep ? "a sweep of part of the sphere" : "an ordinary photo";
    if (job->flags->fov > 0)
        return place_lens(
            job, is_sweep ? "it is wide, and no whole sphere" : "it is no whole sphere", error);
    job->place->seems = seems;
    return fail(error, ERROR_SHAPE,
                "it seems to be %s, as at %d x %d its edges join in no layout; give %s, or its "
                "layout with --from",
                seems, qx_display_width(geometry), geometry->height,
                is_sweep ? "the degrees across it with --span DEG, or for a phone's, --from "
                           "cylindrical --in-fov DEG"
                : has_tag(job->tags, TAG_FOCAL_LENGTH)
                    ? "--from rectilinear to place it by its focal length"
                    : "--from rectilinear --in-fov DEG (a phone's is about 65)");
}

bool apply_content(placing *job, app_error *error) {
    guessing work = {.job = job, .geometry = &job->place->geometry};
    const finding found = examine(&work);
    sketch_free(&work.rough);
    if (found == FOUND && *work.reason)
        notify(job->notices, "guessing %s, as %s (see --from)",
               qx_layout_info(work.geometry->layout)->name, work.reason);
    return found == FOUND          ? true
           : found == FOUND_LENS   ? place_lens(job, work.reason, error)
           : found == FOUND_BREAKS ? place_photo_or_sweep(job, error)
                                   : apply_shape(job, error);
}
