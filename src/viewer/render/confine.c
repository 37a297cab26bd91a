#include "viewer/render/confine.h"

#include <math.h>

static double within(double value, double reach) {
    return fmin(fmax(value, -fmax(reach, 0)), fmax(reach, 0));
}

static void confine_photo(camera *cam) {
    point2 *centre = &camera_pose_of(cam)->centre;
    const double half_pixel = camera_pixel_size(cam) / 2;
    centre->x = within(centre->x, camera_photo_aspect(cam) - half_pixel * cam->width);
    centre->y = within(centre->y, 1 - half_pixel * cam->height);
}

/* `across` and `up` are the degrees from the window's centre to its edges. */
static void confine_centre(camera *cam, qx_span span, double across, double up) {
    camera_pose *pose = camera_pose_of(cam);
    double dir[3], lon, lat;
    /* Just short of a pole, the direction still has the camera's longitude. */
    qx_lon_lat_to_dir(pose->yaw, within(pose->pitch, 90 - 1e-4), dir);
    qx_rotate(cam->subject.to_picture, dir, dir);
    qx_dir_to_lon_lat(dir, &lon, &lat);

    const double middle = span.west + span.width / 2, off = remainder(lon - middle, 360);
    const double kept_off = span.width < 360 ? within(off, span.width / 2 - across) : off;
    const double south = span.north - span.height;
    double top = span.north < 90 ? span.north - up : 90, bottom = south > -90 ? south + up : -90;
    if (top < bottom)
        top = bottom = (top + bottom) / 2;
    const double kept_lat = fmin(fmax(lat, bottom), top);
    if (kept_off == off && kept_lat == lat)
        return;
    qx_lon_lat_to_dir(middle + kept_off, within(kept_lat, 90 - 1e-4), dir);
    qx_rotate(qx_rotation_inverse(cam->subject.to_picture), dir, dir);
    qx_dir_to_lon_lat(dir, &pose->yaw, &pose->pitch);
}

/* Whether any of a grid of pixels, over the middle of the window, shows the picture. */
static bool sees(const camera *cam, qx_span span) {
    for (int i = 0; i < 81; i++) {
        const int column = i % 9, row = i / 9;
        const point2 pixel = {cam->width * (0.2 + 0.075 * column),
                              cam->height * (0.2 + 0.075 * row)};
        double dir[3], lon, lat;
        if (!camera_direction(cam, pixel, dir))
            continue;
        qx_rotate(cam->subject.to_picture, dir, dir);
        qx_dir_to_lon_lat(dir, &lon, &lat);
        if (fabs(remainder(lon - span.west - span.width / 2, 360)) <= span.width / 2 &&
            lat <= span.north && lat >= span.north - span.height)
            return true;
    }
    return false;
}

void camera_confine(camera *cam, camera_pose before) {
    if (cam->mode == MODE_PHOTO) {
        confine_photo(cam);
        return;
    }
    if (!qx_is_partial(&cam->subject.geometry))
        return;
    const qx_span span = qx_extent(&cam->subject.geometry);
    if (mode_is_rectilinear(cam->mode)) {
        confine_centre(cam, span, camera_fov(cam) / 2,
                       atan(camera_pixel_size(cam) * cam->height / 2) / QX_RADIANS_PER_DEGREE);
    } else if (cam->mode == MODE_GLOBE) {
        confine_centre(cam, span, 0, 0);
    } else if (!sees(cam, span)) {
        camera earlier = *cam;
        *camera_pose_of(&earlier) = before;
        if (sees(&earlier, span))
            *cam = earlier;
    }
}
