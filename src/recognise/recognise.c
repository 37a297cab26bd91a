/* The flags come first, then our tags, then GPano's, then the shape. Tags about some other layout
 * than the one that wins are ignored. */
#include "recognise/recognise.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "recognise/gpano.h"

typedef struct placing {
    placement *place;
    const tag_set *tags;
    const placement_flags *flags;
    notice_sink notices;
    bool forced; /* the flags give the layout */
    bool placed;
} placing;

static bool fits(qx_geometry geometry, qx_layout layout) {
    geometry.layout = layout;
    return qx_shape_fits(&geometry);
}

/* An odd width has no exact half. */
static bool is_two_to_one(const qx_geometry *geometry) {
    const int width = qx_display_width(geometry);
    return width > geometry->height && abs(width - 2 * geometry->height) <= 1;
}

static qx_geometry with_square_pixels(qx_geometry geometry) {
    geometry.pixel_aspect = 0;
    return geometry;
}

/* Scaling a video changes its pixel aspect to keep the old shape, so a stated aspect may be only a
 * trace of that. It gives way if the layout fits without it, and not with it. */
static bool take_layout(qx_geometry *geometry, qx_layout layout) {
    if (!fits(*geometry, layout) && fits(with_square_pixels(*geometry), layout))
        geometry->pixel_aspect = 0;
    const bool suits = fits(*geometry, layout);
    geometry->layout = suits ? layout : geometry->layout;
    return suits;
}

static bool has_any(const tag_set *tags, tag_family family) {
    for (int id = 0; id < TAG_COUNT; id++)
        if (tag_kinds[id].family == family && has_tag(tags, (tag_id)id))
            return true;
    return false;
}

static void note_bad_numbers(const placing *job) {
    double value;
    for (int id = 0; id < TAG_COUNT; id++)
        if (tag_kinds[id].is_number && has_tag(job->tags, (tag_id)id) &&
            !tag_get_number(job->tags, (tag_id)id, &value))
            notify(job->notices, "its tag %s is '%s', which is no usable number; ignored",
                   tag_kinds[id].name, job->tags->text[id]);
}

static double number_or_zero(const tag_set *tags, tag_id id) {
    double value = 0;
    tag_get_number(tags, id, &value);
    return value;
}

/* The view's tags count from north and the true horizon, not from the picture's centre. */
static void set_pose(const placing *job, qx_rotation stored, tag_id heading_tag) {
    placement *place = job->place;
    const tag_set *tags = job->tags;
    place->has_heading = tag_get_number(tags, heading_tag, &place->heading);
    place->heading = fmod(fmod(place->heading, 360) + 360, 360);
    initial_view *view = &place->view;
    double bearing = place->heading;
    const int given = tag_get_number(tags, TAG_VIEW_HEADING, &bearing) +
                      tag_get_number(tags, TAG_VIEW_PITCH, &view->pitch) +
                      tag_get_number(tags, TAG_VIEW_ROLL, &view->roll);
    view->has_direction = given > 0;
    view->yaw = remainder(bearing - place->heading, 360);
    const double fov = number_or_zero(tags, TAG_VIEW_FOV);
    view->fov = fov > 0 && fov < 180 ? fov : 0;
    if (!job->flags->no_level)
        place->stored = stored;
    else if (view->has_direction)
        qx_rotation_to_angles(qx_rotation_multiply(stored, qx_rotation_from_angles(
                                                               view->yaw, view->pitch, view->roll)),
                              &view->yaw, &view->pitch, &view->roll);
}

static bool set_span(qx_geometry *geometry, qx_span span) {
    span.west = remainder(span.west + span.width / 2, 360) - span.width / 2;
    const bool whole =
        span.width > 360 - 1e-9 && span.height > 180 - 1e-9 && fabs(span.west + 180) < 1e-9;
    geometry->layout = QX_LAYOUT_EQUIRECT;
    geometry->span = whole ? (qx_span){0} : span;
    return true;
}

static bool apply_span_flag(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    qx_span span = job->flags->span;
    if (job->flags->has_layout && job->flags->layout != QX_LAYOUT_EQUIRECT)
        return fail(error, ERROR_USAGE, "--span is for an equirect, not %s; leave it out",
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
    return set_span(geometry, span);
}

static bool apply_flags(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    if (job->flags->span.width > 0)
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

static bool apply_border(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    const double border = number_or_zero(job->tags, TAG_BORDER);
    if (border == 0 || geometry->width != geometry->height)
        return true;
    if (border < 0 || border != floor(border) || 2 * border >= geometry->width)
        return fail(error, ERROR_SHAPE,
                    "its BorderPixels tag, %g, does not fit a side of %d; correct it with exiftool",
                    border, geometry->width);
    job->place->border = (int)border;
    job->place->left += (int)border;
    job->place->top += (int)border;
    geometry->height = geometry->width -= 2 * job->place->border;
    return true;
}

static bool apply_our_tags(placing *job, app_error *error) {
    const tag_set *tags = job->tags;
    qx_geometry *geometry = &job->place->geometry;
    qx_layout layout = QX_LAYOUT_QUINCUNX;
    const bool known =
        qx_layout_from_name(tags->text[TAG_LAYOUT], &layout) && qx_layout_info(layout)->from_dir;
    const bool newer = number_or_zero(tags, TAG_VERSION) > TAGS_VERSION;
    if (job->forced && (newer || !known || layout != geometry->layout))
        return true;
    if (newer)
        return fail(error, ERROR_UNSUPPORTED,
                    "its tags are of version %s, and this release reads version %d; upgrade "
                    "quincunx, or ignore them with --from",
                    tags->text[TAG_VERSION], TAGS_VERSION);
    if (!known)
        return fail(error, ERROR_UNSUPPORTED,
                    "its tags name the layout '%s', which this release does not read; upgrade "
                    "quincunx, or ignore them with --from",
                    tags->text[TAG_LAYOUT]);
    const bool suits = take_layout(geometry, layout);
    if (!suits && layout == QX_LAYOUT_CUBE_FACES)
        return fail(error, ERROR_SHAPE,
                    "it is one of six cube faces; put %%s in the path for the face's name");
    if (!suits) {
        notify(job->notices, "its tags say %s, and no longer fit %d x %d; ignored",
               tags->text[TAG_LAYOUT], geometry->width, geometry->height);
        return true;
    }
    job->placed = true;
    set_pose(job,
             qx_rotation_from_angles(number_or_zero(tags, TAG_YAW), number_or_zero(tags, TAG_PITCH),
                                     number_or_zero(tags, TAG_ROLL)),
             TAG_HEADING);
    return apply_border(job, error);
}

static bool apply_gpano_span(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry;
    qx_span span;
    if (gpano_span(job->tags, geometry->width, geometry->height, &span, error))
        return set_span(geometry, span);
    if (!job->forced && !is_two_to_one(geometry))
        return fail(error, ERROR_SHAPE,
                    "%s; give its layout with --from, or its degrees with --span", error->message);
    notify(job->notices, "%s; taking it as the whole sphere (see --span)", error->message);
    geometry->layout = QX_LAYOUT_EQUIRECT;
    return true;
}

static bool apply_gpano(placing *job, app_error *error) {
    const tag_set *tags = job->tags;
    if (job->forced && job->place->geometry.layout != QX_LAYOUT_EQUIRECT)
        return true;
    const char *projection = tags->text[TAG_PROJECTION_TYPE];
    if (!job->forced && *projection && strcasecmp(projection, "equirectangular") != 0)
        return fail(error, ERROR_UNSUPPORTED,
                    "its tags give the projection '%s', which quincunx does not read; make it "
                    "equirectangular first, or ignore them with --from",
                    projection);
    job->placed = true;
    /* The pose takes the picture to the world. Its heading stays a number. */
    const qx_rotation tilt = qx_rotation_from_angles(number_or_zero(tags, TAG_POSE_YAW),
                                                     number_or_zero(tags, TAG_POSE_PITCH),
                                                     number_or_zero(tags, TAG_POSE_ROLL));
    set_pose(job, qx_rotation_inverse(tilt), TAG_POSE_HEADING);
    return job->flags->span.width > 0 || apply_gpano_span(job, error);
}

static bool refuse_shape(const qx_geometry *geometry, app_error *error) {
    char choices[256] = "";
    size_t used = 0;
    for (int i = 0; i < QX_LAYOUT_COUNT && used < sizeof choices; i++)
        if (qx_layout_info((qx_layout)i)->from_dir)
            used += (size_t)snprintf(choices + used, sizeof choices - used, "%s%s",
                                     used ? ", " : "", qx_layout_info((qx_layout)i)->name);
    return fail(error, ERROR_SHAPE,
                "its shape, %d x %d, does not tell its layout as 2:1, 1:1, 4:3, 3:4, 6:1 or 1:6 "
                "would; give --from (%s), or --span for a partial panorama",
                qx_display_width(geometry), geometry->height, choices);
}

static bool take_shape(qx_geometry *geometry) {
    static const qx_layout by_shape[] = {QX_LAYOUT_QUINCUNX, QX_LAYOUT_CUBE_CROSS,
                                         QX_LAYOUT_CUBE_6X1, QX_LAYOUT_CUBE_1X6};
    geometry->layout = QX_LAYOUT_EQUIRECT;
    for (size_t i = 0; i < sizeof by_shape / sizeof *by_shape; i++)
        if (fits(*geometry, by_shape[i]))
            geometry->layout = by_shape[i];
    return geometry->layout != QX_LAYOUT_EQUIRECT || is_two_to_one(geometry);
}

static bool apply_shape(const placing *job, app_error *error) {
    qx_geometry *geometry = &job->place->geometry, stored = with_square_pixels(*geometry);
    if (!take_shape(geometry)) {
        if (!take_shape(&stored))
            return refuse_shape(geometry, error);
        *geometry = stored;
    }
    if (geometry->layout == QX_LAYOUT_QUINCUNX)
        notify(job->notices,
               "a square with no layout tag; guessing quincunx from its shape (see --from)");
    return true;
}

/* Narrows the picture to its left eye. */
static bool apply_stereo_tag(const placing *job, app_error *error) {
    static const char *const modes[] = {"top-bottom", "left-right", "bottom-top", "right-left"};
    const char *mode = job->tags->text[TAG_STEREO];
    if (!*mode || strcasecmp(mode, "mono") == 0)
        return true;
    int found = 0;
    while (found < 4 && strcasecmp(mode, modes[found]) != 0)
        found++;
    placement *place = job->place;
    int *side = found % 2 ? &place->geometry.width : &place->geometry.height;
    if (found == 4 || *side < 2)
        return job->forced ||
               fail(error, ERROR_UNSUPPORTED,
                    "its tags give the stereo mode '%s', which quincunx does not read; cut out one "
                    "eye first, or ignore them with --from",
                    mode);
    place->stereo = found % 2 ? STEREO_SIDE_BY_SIDE : STEREO_TOP_BOTTOM;
    *side /= 2;
    *(found % 2 ? &place->left : &place->top) = found < 2 ? 0 : *side;
    notify(job->notices, "its tags say that it is %s stereo; using the left eye", modes[found]);
    return true;
}

bool recognise(evidence found, const placement_flags *flags, notice_sink notices, placement *place,
               app_error *error) {
    placing job = {place, found.tags, flags, notices,
                   .forced = flags->has_layout || flags->span.width > 0};
    *place = (placement){.geometry = {.width = found.width, .height = found.height},
                         .stored = QX_NO_ROTATION};
    note_bad_numbers(&job);
    if (!apply_stereo_tag(&job, error))
        return false;
    /* An equirect that is stored as 2:1 has square pixels, whatever they are said to be. */
    const bool is_equirect = !has_tag(job.tags, TAG_LAYOUT) &&
                             (!flags->has_layout || flags->layout == QX_LAYOUT_EQUIRECT);
    if (!(is_equirect && is_two_to_one(&place->geometry)) &&
        (float)place->geometry.width * found.pixel_aspect >= 1)
        place->geometry.pixel_aspect = found.pixel_aspect;
    if (job.forced && !apply_flags(&job, error))
        return false;
    if (has_tag(job.tags, TAG_LAYOUT) && !apply_our_tags(&job, error))
        return false;
    if (!job.placed && has_any(job.tags, FAMILY_GPANO) && !apply_gpano(&job, error))
        return false;
    return job.placed || job.forced || apply_shape(&job, error);
}
