/* Our tags come first, then OpenEXR's, then GPano's and Spherical Video's. Tags about some other
 * layout than the one that wins are ignored. */
#include <math.h>
#include <string.h>
#include <strings.h>

#include "recognise/face_order.h"
#include "recognise/gpano.h"
#include "recognise/placing.h"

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
    place->has_heading = tag_get_number(tags, heading_tag, &place->heading) ||
                         tag_get_number(tags, TAG_DIRECTION, &place->heading);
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

/* A pair's layout ends with its packing, so that a reader that knows no stereo refuses it. */
static bool read_layout_tag(const tag_set *tags, qx_layout *layout, stereo_packing *packing) {
    char name[sizeof tags->text[0]];
    memcpy(name, tags->text[TAG_LAYOUT], sizeof name);
    for (stereo_packing each = STEREO_TOP_BOTTOM; each <= STEREO_SIDE_BY_SIDE; each++) {
        char *ending = strstr(name, stereo_names[each]);
        if (ending && ending > name && ending[-1] == '-' &&
            strcmp(ending, stereo_names[each]) == 0) {
            ending[-1] = '\0';
            *packing = each;
        }
    }
    return qx_layout_from_name(name, layout) && qx_is_whole_layout(*layout);
}

static bool apply_our_tags(placing *job, app_error *error) {
    const tag_set *tags = job->tags;
    qx_geometry *geometry = &job->place->geometry;
    qx_layout layout = QX_LAYOUT_QUINCUNX;
    const bool known = read_layout_tag(tags, &layout, &(stereo_packing){0});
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
    if (gpano_span(job->tags, geometry->width, geometry->height, &span, error)) {
        set_span(geometry, span);
        return true;
    }
    if (!job->forced && !is_two_to_one(geometry))
        return fail(error, ERROR_SHAPE,
                    "%s; give its layout with --from, or its degrees with --span", error->message);
    notify(job->notices, "%s; taking it as the whole sphere (see --span)", error->message);
    geometry->layout = QX_LAYOUT_EQUIRECT;
    return true;
}

static bool apply_gpano(placing *job, app_error *error) {
    const tag_set *tags = job->tags;
    qx_geometry *geometry = &job->place->geometry;
    const char *projection = tags->text[TAG_PROJECTION_TYPE];
    const qx_layout layout = strcasecmp(projection, "cylindrical") == 0 ? QX_LAYOUT_CYLINDRICAL
                             : strcasecmp(projection, "cubemap") == 0   ? QX_LAYOUT_CUBE_3X2
                                                                        : QX_LAYOUT_EQUIRECT;
    if (job->forced && geometry->layout != layout && geometry->layout != QX_LAYOUT_EQUIRECT)
        return true;
    const bool is_known = layout == QX_LAYOUT_CUBE_3X2
                              ? job->forced || take_layout(geometry, layout)
                              : layout == QX_LAYOUT_CYLINDRICAL || !*projection ||
                                    strcasecmp(projection, "equirectangular") == 0;
    if (!job->forced && !is_known)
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
    if (!job->forced)
        geometry->layout = layout;
    if (geometry->layout ==
        QX_LAYOUT_CUBE_3X2) /* Spherical Video has the top of up toward the front */
        geometry->order = face_order_of("rludfb", "002200");
    else if (geometry->layout == QX_LAYOUT_CYLINDRICAL)
        return (job->flags->span.width == 0 && job->flags->fov == 0 &&
                gpano_cylinder(tags, geometry)) ||
               place_lens(job, NULL, error);
    return geometry->layout != QX_LAYOUT_EQUIRECT || job->flags->span.width > 0 ||
           apply_gpano_span(job, error);
}

/* OpenEXR puts its outermost pixels on the edges. The middle of its lat-long map is +Z, which is
 * therefore the front of its cube too. A map of some other shape than 2:1 is still the whole
 * sphere. */
static void apply_envmap(placing *job) {
    qx_geometry *geometry = &job->place->geometry;
    const bool is_cube = strcmp(job->tags->text[TAG_ENVMAP], "cube") == 0;
    if ((job->forced && !(is_cube && geometry->layout == QX_LAYOUT_CUBE_1X6)) ||
        !take_layout(geometry, is_cube ? QX_LAYOUT_CUBE_1X6 : QX_LAYOUT_EQUIRECT))
        return;
    const qx_rect face = qx_face_rect(geometry, 0);
    if (face.width > 1 && face.height > 1) {
        geometry->overlap_x = 1 / (float)face.width;
        geometry->overlap_y = 1 / (float)face.height;
    }
    if (is_cube)
        geometry->order = face_order_of("lrudfb", "002200");
    job->placed = true;
}

bool apply_layout_tags(placing *job, app_error *error) {
    note_bad_numbers(job);
    job->place->has_heading = tag_get_number(job->tags, TAG_DIRECTION, &job->place->heading);
    job->place->heading = fmod(job->place->heading + 720, 360);
    if (has_tag(job->tags, TAG_LAYOUT) && !apply_our_tags(job, error))
        return false;
    if (!job->placed && has_tag(job->tags, TAG_ENVMAP))
        apply_envmap(job);
    return job->placed || !has_any(job->tags, FAMILY_GPANO) || apply_gpano(job, error);
}

bool apply_stereo_tags(placing *job, app_error *error) {
    static const char *const modes[] = {"top-bottom", "left-right", "bottom-top", "right-left",
                                        "mono"};
    const char *mode = job->tags->text[TAG_STEREO];
    stereo_packing packing = STEREO_MONO;
    int found = 0;
    if (read_layout_tag(job->tags, &(qx_layout){0}, &packing) && packing)
        mode = modes[packing - 1];
    while (found < 5 && strcasecmp(mode, modes[found]) != 0)
        found++;
    if (found < 5)
        take_eye(job,
                 found == 4  ? STEREO_MONO
                 : found % 2 ? STEREO_SIDE_BY_SIDE
                             : STEREO_TOP_BOTTOM,
                 found >= 2, "its tags say");
    return found < 5 || !*mode || job->forced ||
           fail(error, ERROR_UNSUPPORTED,
                "its tags give the stereo mode '%s', which quincunx does not read; cut out one eye "
                "first, or ignore them with --stereo",
                mode);
}
