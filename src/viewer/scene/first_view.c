#include "viewer/scene/first_view.h"

#include <math.h>
#include <string.h>

/* A partial panorama that names no view may not reach the front, so look at its middle. */
static camera_pose pose_of_file(const scene_facts *facts) {
    camera_pose pose = {.zoom = 1};
    if (facts->place.view.has_direction) {
        pose.yaw = facts->place.view.yaw;
        pose.pitch = facts->place.view.pitch;
        pose.roll = facts->place.view.roll;
    } else if (qx_is_partial(&facts->place.geometry)) {
        const qx_span span = facts->place.geometry.span;
        const double lon = remainder(span.west + span.width / 2, 360);
        const double lat = span.north - span.height / 2;
        double middle[3];
        qx_lon_lat_to_dir(lon, lat, middle);
        qx_rotate(qx_rotation_inverse(facts->place.stored), middle, middle);
        if (fabs(lon) > span.width / 2 || fabs(lat) > span.height / 2)
            qx_dir_to_lon_lat(middle, &pose.yaw, &pose.pitch);
    }
    return pose;
}

/* A pitch past a pole is the same view as one short of it, turned about and upside down. */
static void normalize(camera_pose *pose) {
    if (fabs(pose->pitch) > 90)
        qx_rotation_to_angles(qx_rotation_from_angles(pose->yaw, pose->pitch, pose->roll),
                              &pose->yaw, &pose->pitch, &pose->roll);
}

view_settings first_view(const viewer_options *options, const scene_facts *facts,
                         int default_width) {
    view_settings view = {.tones = options->tones, .graticule = options->graticule};
    memcpy(view.background, options->background, sizeof view.background);
    camera *cam = &view.camera;
    cam->width = options->width ? options->width : default_width;
    cam->height = options->height ? options->height
                                  : qx_layout_info(QX_LAYOUT_RECTILINEAR)->height_for(cam->width);

    camera_reset(cam);
    *camera_pose_of(cam) = pose_of_file(facts);
    if (facts->place.view.fov > 0)
        camera_set_fov(cam, fmin(fmax(facts->place.view.fov, 1), 150));
    normalize(camera_pose_of(cam));

    cam->mode = options->mode;
    camera_pose *pose = camera_pose_of(cam);
    pose->yaw = options->has_yaw ? options->yaw : pose->yaw;
    pose->pitch = options->has_pitch ? options->pitch : pose->pitch;
    pose->roll = options->has_roll ? options->roll : pose->roll;
    normalize(pose);
    if (options->fov > 0)
        camera_set_fov(cam, options->fov);
    return view;
}
