/* Where a picture lies on the sphere. */
#pragma once

#include "projection/layout.h"

typedef enum stereo_packing {
    STEREO_MONO,
    STEREO_TOP_BOTTOM,
    STEREO_SIDE_BY_SIDE
} stereo_packing;

/* Angles in degrees, in the level panorama. */
typedef struct initial_view {
    bool has_direction;
    double yaw, pitch, roll;
    double fov; /* 0 if not given */
} initial_view;

typedef struct placement {
    qx_geometry geometry; /* of the part that is used, which leaves out a border or another eye */
    int left, top;        /* where in the file's picture that part starts */
    int border;           /* the folded pixels on each side of a square */
    stereo_packing stereo;

    qx_rotation stored; /* picture direction = stored * level direction */
    bool has_heading;
    double heading; /* the compass bearing of the level panorama's front */
    initial_view view;
} placement;
