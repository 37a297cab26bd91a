/* What the window looks at. Pixels count from its top left corner; angles are in degrees. */
#pragma once

#include "projection/layout.h"

/* shaders/viewer/lens.glsl has the same numbers. */
typedef enum view_mode {
    MODE_RECTILINEAR,
    MODE_PLANET,
    MODE_SQUARE,
    MODE_TILED,
    MODE_EQUIRECT,
    MODE_GLOBE,
    MODE_SPHERES, /* rectilinear, behind a row of spheres that the panorama lights */
    MODE_COUNT,   /* of those that show a sphere */
    MODE_PHOTO = MODE_COUNT,
    POSE_COUNT
} view_mode;

static inline bool mode_is_rectilinear(view_mode mode) {
    return mode == MODE_RECTILINEAR || mode == MODE_SPHERES;
}

typedef struct point2 {
    double x, y;
} point2;

typedef struct camera_pose {
    double yaw, pitch, roll;
    point2 centre; /* of the window, on a flat map whose height runs from -1 to 1 */
    double zoom;   /* 1 fits a map or the globe to the window */
} camera_pose;

/* What the camera must know of the picture, to stay on it. Zeroed, it is a whole sphere. */
typedef struct camera_subject {
    qx_geometry geometry;
    qx_rotation to_picture; /* from the level panorama */
} camera_subject;

/* Each mode keeps a pose of its own. */
typedef struct camera {
    view_mode mode;
    int width, height;
    camera_pose poses[POSE_COUNT];
    camera_subject subject;
} camera;

/* A movement in the mode's own terms: yaw and pitch, a shift of the map, or the planet's rotation
 * vector. Two parts of a movement add up to the whole, whatever their sizes. */
typedef struct camera_move {
    double by[3];
} camera_move;

/* Gives every mode its default pose. The mode, the size and the subject stay. */
void camera_reset(camera *cam);

static inline camera_pose *camera_pose_of(camera *cam) {
    return &cam->poses[cam->mode];
}

/* The horizontal field. Modes that have none give 0, and ignore a new one. */
double camera_fov(const camera *cam);
void camera_set_fov(camera *cam, double fov);

/* From the camera to the level panorama. */
qx_rotation camera_rotation(const camera *cam);

/* The side of a pixel, and a pixel's place, on the plane of the lens, where y is up. */
double camera_pixel_size(const camera *cam);
point2 camera_plane_point(const camera *cam, point2 pixel);

/* In MODE_PHOTO, a pixel's place in the picture, from 0 to 1 where it is on it. */
point2 camera_photo_point(const camera *cam, point2 pixel);

/* A photo's width over its height. */
static inline double camera_photo_aspect(const camera *cam) {
    const qx_geometry *photo = &cam->subject.geometry;
    return (double)photo->width * qx_pixel_aspect(photo) / photo->height;
}

/* The window's pixels to one of the picture's, at the centre. Of a sphere it counts the pixels
 * round the horizon. */
double camera_magnification(const camera *cam);
void camera_set_actual_size(camera *cam);

/* The unit direction that a pixel shows. Returns false beside the map or the globe, and for a
 * photo. */
bool camera_direction(const camera *cam, point2 pixel, double dir[3]);

/* The movement that carries what is at `from` to `to`. A view that keeps its horizon level cannot
 * always do so beside a pole, and then comes as near as it can. */
camera_move camera_drag(const camera *cam, point2 from, point2 to);

/* The movement that looks so many pixels further right and down. */
camera_move camera_step(const camera *cam, point2 pixels);

/* This and the zoom keep to the picture, as confine.h says. */
void camera_apply(camera *cam, camera_move move, double share);

/* Magnifies, within the mode's limits, and keeps what is at `anchor` there. */
void camera_zoom(camera *cam, double factor, point2 anchor);

static inline point2 camera_middle(const camera *cam) {
    return (point2){cam->width / 2.0, cam->height / 2.0};
}
