#include "viewer/render/camera.h"

#include <cglm/cglm.h>
#include <math.h>

#include "viewer/render/confine.h"

/* A field of 150 degrees, a planet of 340, and maps at half the window. */
static const double min_zoom[POSE_COUNT] = {0.268, 0.0437, 0.5, 0.25, 0.5, 0.5, 0.268, 0.5};
static const double max_zoom = 256;

static double clamp(double value, double low, double high) {
    return fmin(fmax(value, low), high);
}

static bool is_flat(view_mode mode) {
    return mode == MODE_SQUARE || mode == MODE_TILED || mode == MODE_EQUIRECT || mode == MODE_PHOTO;
}

static double planet_zoom(double fov) {
    return 0.5 / tan(fov / 4 * QX_RADIANS_PER_DEGREE);
}

void camera_reset(camera *cam) {
    for (int mode = 0; mode < POSE_COUNT; mode++)
        cam->poses[mode] = (camera_pose){.zoom = 1};
    cam->poses[MODE_PLANET] = (camera_pose){.pitch = -90, .zoom = planet_zoom(270)};
}

double camera_fov(const camera *cam) {
    const double edge = 1 / cam->poses[cam->mode].zoom;
    const double radians = mode_is_rectilinear(cam->mode) ? 2 * atan(edge)
                           : cam->mode == MODE_PLANET     ? 4 * atan(edge / 2)
                                                          : 0;
    return radians / QX_RADIANS_PER_DEGREE;
}

void camera_set_fov(camera *cam, double fov) {
    if (mode_is_rectilinear(cam->mode))
        camera_pose_of(cam)->zoom = 1 / tan(fov / 2 * QX_RADIANS_PER_DEGREE);
    else if (cam->mode == MODE_PLANET)
        camera_pose_of(cam)->zoom = planet_zoom(fov);
}

qx_rotation camera_rotation(const camera *cam) {
    const camera_pose *pose = &cam->poses[cam->mode];
    return qx_rotation_from_angles(pose->yaw, pose->pitch, pose->roll);
}

double camera_pixel_size(const camera *cam) {
    if (cam->mode == MODE_PHOTO)
        return 2 * fmax(camera_photo_aspect(cam) / cam->width, 1.0 / cam->height) /
               cam->poses[MODE_PHOTO].zoom;
    const double shorter = fmin(cam->width, cam->height);
    const double fitted[MODE_COUNT] = {
        [MODE_RECTILINEAR] = 2.0 / cam->width,
        [MODE_PLANET] = 2.0 / cam->width,
        [MODE_SQUARE] = 2 / shorter,
        [MODE_TILED] = 6 / shorter,
        [MODE_EQUIRECT] = fmax(4.0 / cam->width, 2.0 / cam->height),
        [MODE_GLOBE] = 2.2 / shorter,
        [MODE_SPHERES] = 2.0 / cam->width,
    };
    return fitted[cam->mode] / cam->poses[cam->mode].zoom;
}

/* The nearest centre that puts the corner of a map, `half_width` by 1, on the corner of a pixel. */
static point2 centre_on_grid(const camera *cam, double half_width) {
    const point2 centre = cam->poses[cam->mode].centre, middle = camera_middle(cam);
    const double size = camera_pixel_size(cam);
    const double left = round(middle.x - (half_width + centre.x) / size + 1e-6);
    const double top = round(middle.y - (1 - centre.y) / size + 1e-6);
    return (point2){(middle.x - left) * size - half_width, 1 - (middle.y - top) * size};
}

point2 camera_plane_point(const camera *cam, point2 pixel) {
    const point2 middle = camera_middle(cam);
    const point2 centre = cam->mode == MODE_PHOTO ? centre_on_grid(cam, camera_photo_aspect(cam))
                                                  : cam->poses[cam->mode].centre;
    const double size = camera_pixel_size(cam);
    return (point2){centre.x + (pixel.x - middle.x) * size, centre.y - (pixel.y - middle.y) * size};
}

point2 camera_photo_point(const camera *cam, point2 pixel) {
    const point2 at = camera_plane_point(cam, pixel);
    return (point2){(1 + at.x / camera_photo_aspect(cam)) / 2, (1 - at.y) / 2};
}

/* The side of one of the picture's pixels, on the plane of the lens. */
static double texel_size(const camera *cam) {
    const qx_geometry *geometry = &cam->subject.geometry;
    if (cam->mode == MODE_PHOTO)
        return 2.0 / geometry->height;
    if (cam->mode == MODE_SQUARE || cam->mode == MODE_TILED)
        return 2.0 / qx_default_geometry(geometry, QX_LAYOUT_QUINCUNX).height;
    return (cam->mode == MODE_EQUIRECT ? 4 : 2 * QX_PI) /
           qx_layout_info(geometry->layout)->density(geometry);
}

double camera_magnification(const camera *cam) {
    return texel_size(cam) / camera_pixel_size(cam);
}

void camera_set_actual_size(camera *cam) {
    camera_pose *pose = camera_pose_of(cam);
    pose->zoom /= camera_magnification(cam);
    /* A tiny panorama's pixels would need a lens wider than any. */
    if (!is_flat(cam->mode))
        pose->zoom = fmax(pose->zoom, min_zoom[cam->mode]);
    camera_confine(cam, *pose);
    if (is_flat(cam->mode) && cam->mode != MODE_PHOTO)
        pose->centre = centre_on_grid(cam, cam->mode == MODE_EQUIRECT ? 2 : 1);
}

/* A unit direction in the camera. Returns false beside the map or the globe. */
static bool lens_ray(const camera *cam, point2 pixel, double ray[3]) {
    const point2 at = camera_plane_point(cam, pixel);
    if (cam->mode == MODE_EQUIRECT) {
        qx_lon_lat_to_dir(90 * at.x, 90 * at.y, ray);
        return fabs(at.y) <= 1;
    }
    if (is_flat(cam->mode)) {
        qx_uv_to_dir((double[]){(1 + at.x) / 2, (1 - at.y) / 2}, ray);
        return cam->mode == MODE_TILED ||
               (cam->mode == MODE_SQUARE && fmax(fabs(at.x), fabs(at.y)) <= 1);
    }
    const double radius2 = at.x * at.x + at.y * at.y;
    const double z = mode_is_rectilinear(cam->mode) ? -1
                     : cam->mode == MODE_PLANET     ? radius2 / 4 - 1
                                                    : -sqrt(fmax(1 - radius2, 0));
    const double length = sqrt(radius2 + z * z);
    ray[0] = at.x / length, ray[1] = at.y / length, ray[2] = z / length;
    return cam->mode != MODE_GLOBE || radius2 <= 1;
}

bool camera_direction(const camera *cam, point2 pixel, double dir[3]) {
    const bool shown = lens_ray(cam, pixel, dir);
    qx_rotate(camera_rotation(cam), dir, dir);
    return shown;
}

/* The yaw and pitch that bring the camera's `ray` onto the direction `target`. */
static camera_move level_turn(const camera_pose *pose, double ray[3], const double target[3]) {
    /* Pitch swings the ray round a circle of radius `reach`, which meets the target's height twice.
     * The meeting on the ray's present side of the pole is the one without a jump. */
    qx_rotate(qx_rotation_from_angles(0, 0, pose->roll), ray, ray);
    const double reach = fmax(hypot(ray[1], ray[2]), 1e-12);
    const double lift = atan2(ray[1], -ray[2]) / QX_RADIANS_PER_DEGREE;
    double wanted = asin(clamp(target[1] / reach, -1, 1)) / QX_RADIANS_PER_DEGREE;
    if (fabs(pose->pitch + lift) > 90)
        wanted = copysign(180, pose->pitch + lift) - wanted;
    const double pitch = clamp(wanted - lift, -90, 90);

    double ray_lon, target_lon, lat;
    qx_rotate(qx_rotation_from_angles(0, pitch, 0), ray, ray);
    qx_dir_to_lon_lat(ray, &ray_lon, &lat);
    qx_dir_to_lon_lat(target, &target_lon, &lat);
    return (camera_move){{remainder(target_lon - ray_lon - pose->yaw, 360), pitch - pose->pitch}};
}

/* The planet has no horizon to keep level, so it rolls like a ball, by the shortest way. */
static camera_move free_turn(const double from[3], const double to[3]) {
    vec3 a = {(float)to[0], (float)to[1], (float)to[2]}, axis;
    vec3 b = {(float)from[0], (float)from[1], (float)from[2]};
    glm_vec3_cross(a, b, axis);
    glm_vec3_scale_as(axis, atan2f(glm_vec3_norm(axis), glm_vec3_dot(a, b)), axis);
    return (camera_move){{axis[0], axis[1], axis[2]}};
}

camera_move camera_step(const camera *cam, point2 pixels) {
    const double size = camera_pixel_size(cam);
    if (is_flat(cam->mode))
        return (camera_move){{pixels.x * size, -pixels.y * size}};
    /* A wide lens would turn far too fast at the scale of its centre. */
    const double fov = camera_fov(cam);
    const double degrees = fov > 0 ? fmin(fov, 120) / cam->width : size / QX_RADIANS_PER_DEGREE;
    if (cam->mode != MODE_PLANET)
        return (camera_move){{pixels.x * degrees, -pixels.y * degrees}};
    const double radians = degrees * QX_RADIANS_PER_DEGREE;
    return (camera_move){{-pixels.y * radians, -pixels.x * radians}};
}

camera_move camera_drag(const camera *cam, point2 from, point2 to) {
    double held[3], ray[3];
    if (is_flat(cam->mode) || !lens_ray(cam, from, held) || !lens_ray(cam, to, ray))
        return camera_step(cam, (point2){from.x - to.x, from.y - to.y});
    if (cam->mode == MODE_PLANET)
        return free_turn(held, ray);
    qx_rotate(camera_rotation(cam), held, held);
    return level_turn(&cam->poses[cam->mode], ray, held);
}

static void roll_planet(camera *cam, const double by[3]) {
    vec3 axis = {(float)by[0], (float)by[1], (float)by[2]};
    mat4 turn;
    glm_rotate_make(turn, glm_vec3_norm(axis), axis);
    qx_rotation step;
    for (int i = 0; i < 9; i++)
        step.m[i / 3][i % 3] = turn[i % 3][i / 3];
    camera_pose *pose = camera_pose_of(cam);
    qx_rotation_to_angles(qx_rotation_multiply(camera_rotation(cam), step), &pose->yaw,
                          &pose->pitch, &pose->roll);
}

static void move_freely(camera *cam, camera_move move, double share) {
    camera_pose *pose = camera_pose_of(cam);
    const double by[3] = {move.by[0] * share, move.by[1] * share, move.by[2] * share};
    const point2 moved = {pose->centre.x + by[0], pose->centre.y + by[1]};
    if (cam->mode == MODE_TILED) {
        pose->centre = (point2){remainder(moved.x, 4), remainder(moved.y, 4)};
    } else if (cam->mode == MODE_PHOTO) {
        pose->centre = moved;
    } else if (is_flat(cam->mode)) {
        pose->centre.x = cam->mode == MODE_EQUIRECT ? remainder(moved.x, 4) : clamp(moved.x, -1, 1);
        pose->centre.y = clamp(moved.y, -1, 1);
    } else if (cam->mode == MODE_PLANET) {
        roll_planet(cam, by);
    } else {
        pose->yaw = remainder(pose->yaw + by[0], 360);
        pose->pitch = clamp(pose->pitch + by[1], -90, 90);
    }
}

void camera_apply(camera *cam, camera_move move, double share) {
    const camera_pose before = *camera_pose_of(cam);
    move_freely(cam, move, share);
    camera_confine(cam, before);
}

void camera_zoom(camera *cam, double factor, point2 anchor) {
    camera_pose *pose = camera_pose_of(cam);
    const camera_pose start = *pose;
    const double before = pose->zoom;
    double ray[3];
    const bool anchored = is_flat(cam->mode) || lens_ray(cam, anchor, ray);
    /* A field from a flag or a file may start beyond the limits; it can then only come back. */
    pose->zoom = clamp(before * factor, fmin(min_zoom[cam->mode], before), fmax(max_zoom, before));

    const point2 middle = camera_middle(cam);
    const double gain = pose->zoom / before;
    const point2 drifted = {middle.x + (anchor.x - middle.x) * gain,
                            middle.y + (anchor.y - middle.y) * gain};
    if (anchored && (drifted.x != anchor.x || drifted.y != anchor.y))
        move_freely(cam, camera_drag(cam, drifted, anchor), 1);
    camera_confine(cam, start);
}
