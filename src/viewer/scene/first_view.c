#include "viewer/scene/first_view.h"

#include <math.h>
#include <string.h>

/* A partial panorama may not reach the front, or even the view that its tags name. It is then first
 * seen at its middle. */
static camera_pose pose_of_file(const placement *place) {
    const initial_view *view = &place->view;
    camera_pose pose = {.zoom = 1};
    if (view->has_direction) {
        pose.yaw = view->yaw;
        pose.pitch = view->pitch;
        pose.roll = view->roll;
    }
    if (!qx_is_partial(&place->geometry) || is_flat_picture(&place->geometry))
        return pose;
    const qx_span span = qx_extent(&place->geometry);
    const double middle_lon = span.west + span.width / 2, middle_lat = span.north - span.height / 2;
    double dir[3], lon, lat;
    qx_lon_lat_to_dir(pose.yaw, pose.pitch, dir);
    qx_rotate(place->stored, dir, dir);
    qx_dir_to_lon_lat(dir, &lon, &lat);
    if (fabs(remainder(lon - middle_lon, 360)) <= span.width / 2 &&
        fabs(lat - middle_lat) <= span.height / 2)
        return pose;
    pose = (camera_pose){.zoom = 1};
    qx_lon_lat_to_dir(middle_lon, middle_lat, dir);
    qx_rotate(qx_rotation_inverse(place->stored), dir, dir);
    qx_dir_to_lon_lat(dir, &pose.yaw, &pose.pitch);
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
    *camera_pose_of(cam) = pose_of_file(&facts->place);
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
    view_aim_at(&view, &facts->place, options->mode);
    return view;
}
