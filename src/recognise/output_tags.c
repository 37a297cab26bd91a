#include <math.h>
#include <stdio.h>

#include "recognise/recognise.h"

/* From 0 up to 360, even once it is rounded for printing. */
static void set_bearing(tag_set *tags, tag_id id, double degrees) {
    const double bearing = fmod(fmod(degrees, 360) + 360, 360);
    tag_set_number(tags, id, bearing < 360 - 1e-8 ? bearing : 0);
}

static void set_gpano(tag_set *tags, const qx_geometry *geometry) {
    tag_set_text(tags, TAG_PROJECTION_TYPE, "equirectangular");
    tag_set_text(tags, TAG_USE_VIEWER, "True");
    tag_set_number(tags, TAG_CROP_WIDTH, geometry->width);
    tag_set_number(tags, TAG_CROP_HEIGHT, geometry->height);
    tag_set_number(tags, TAG_CROP_LEFT, 0);
    tag_set_number(tags, TAG_CROP_TOP, 0);
    tag_set_number(tags, TAG_FULL_WIDTH, geometry->width);
    tag_set_number(tags, TAG_FULL_HEIGHT, geometry->height);
}

static void set_ours(tag_set *tags, const placement *place) {
    snprintf(tags->text[TAG_LAYOUT], sizeof tags->text[TAG_LAYOUT], "%s%s%s",
             qx_layout_info(place->geometry.layout)->name, place->stereo ? "-" : "",
             place->stereo ? stereo_names[place->stereo] : "");
    if (place->stereo && place->geometry.layout == QX_LAYOUT_EQUIRECT) /* for a video's own tags */
        tag_set_text(tags, TAG_STEREO,
                     place->stereo == STEREO_TOP_BOTTOM ? "top-bottom" : "left-right");
    tag_set_number(tags, TAG_VERSION, TAGS_VERSION);
    if (place->border > 0)
        tag_set_number(tags, TAG_BORDER, place->border);
    double yaw, pitch, roll;
    qx_rotation_to_angles(place->stored, &yaw, &pitch, &roll);
    if (yaw == 0 && pitch == 0 && roll == 0)
        return;
    tag_set_number(tags, TAG_YAW, yaw);
    tag_set_number(tags, TAG_PITCH, pitch);
    tag_set_number(tags, TAG_ROLL, roll);
}

tag_set tags_for_output(const placement *place) {
    tag_set tags = {0};
    if (!qx_is_whole_layout(place->geometry.layout))
        return tags;
    const bool equirect =
        place->geometry.layout == QX_LAYOUT_EQUIRECT && !place->stereo; /* GPano has no stereo */
    if (equirect)
        set_gpano(&tags, &place->geometry);
    else
        set_ours(&tags, place);
    const double heading = place->has_heading ? place->heading : 0;
    if (place->has_heading)
        set_bearing(&tags, equirect ? TAG_POSE_HEADING : TAG_HEADING, heading);
    if (place->view.has_direction) {
        const double angles[3] = {heading + place->view.yaw, place->view.pitch, place->view.roll};
        for (int i = 0; i < 3; i++) /* GPano's are integers */
            (i ? tag_set_number : set_bearing)(&tags, (tag_id)(TAG_VIEW_HEADING + i),
                                               equirect ? round(angles[i]) : angles[i]);
    }
    if (place->view.fov > 0)
        tag_set_number(&tags, TAG_VIEW_FOV, place->view.fov);
    return tags;
}
