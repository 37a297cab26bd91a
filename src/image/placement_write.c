#include <math.h>
#include <string.h>

#include "image/placement.h"

static void set_text(tag_set *tags, tag_id id, const char *text) {
    snprintf(tags->text[id], sizeof tags->text[id], "%s", text);
}

/* From 0 up to 360, even once it is rounded for printing. */
static void set_bearing(tag_set *tags, tag_id id, double degrees) {
    const double bearing = fmod(fmod(degrees, 360) + 360, 360);
    tag_set_number(tags, id, bearing < 360 - 1e-8 ? bearing : 0);
}

static void set_gpano(tag_set *tags, const qx_image *image) {
    set_text(tags, TAG_PROJECTION_TYPE, "equirectangular");
    set_text(tags, TAG_USE_VIEWER, "True");
    tag_set_number(tags, TAG_CROP_WIDTH, image->width);
    tag_set_number(tags, TAG_CROP_HEIGHT, image->height);
    tag_set_number(tags, TAG_CROP_LEFT, 0);
    tag_set_number(tags, TAG_CROP_TOP, 0);
    tag_set_number(tags, TAG_FULL_WIDTH, image->width);
    tag_set_number(tags, TAG_FULL_HEIGHT, image->height);
}

static void set_ours(tag_set *tags, const qx_image *image, const save_options *options) {
    set_text(tags, TAG_LAYOUT, qx_layout_info(image->layout)->name);
    tag_set_number(tags, TAG_VERSION, TAGS_VERSION);
    if (options->border > 0)
        tag_set_number(tags, TAG_BORDER, options->border);
    const double *first_row = options->stored.m[0];
    if (first_row[0] == 0 && first_row[1] == 0 && first_row[2] == 0)
        return;
    double yaw, pitch, roll;
    qx_rotation_to_angles(options->stored, &yaw, &pitch, &roll);
    if (yaw == 0 && pitch == 0 && roll == 0)
        return;
    tag_set_number(tags, TAG_YAW, yaw);
    tag_set_number(tags, TAG_PITCH, pitch);
    tag_set_number(tags, TAG_ROLL, roll);
}

tag_set tags_for_output(const qx_image *image, const save_options *options) {
    tag_set tags = {0};
    if (!qx_layout_info(image->layout)->from_dir)
        return tags;
    const bool equirect = image->layout == QX_LAYOUT_EQUIRECT;
    if (equirect)
        set_gpano(&tags, image);
    else
        set_ours(&tags, image, options);
    const double heading = options->has_heading ? options->heading : 0;
    if (options->has_heading)
        set_bearing(&tags, equirect ? TAG_POSE_HEADING : TAG_HEADING, heading);
    if (options->view.has_direction) {
        set_bearing(&tags, TAG_VIEW_HEADING, heading + options->view.yaw);
        tag_set_number(&tags, TAG_VIEW_PITCH, options->view.pitch);
        tag_set_number(&tags, TAG_VIEW_ROLL, options->view.roll);
    }
    if (options->view.fov > 0)
        tag_set_number(&tags, TAG_VIEW_FOV, options->view.fov);
    return tags;
}
