/* Where a picture lies on the sphere. */
#pragma once

#include "projection/layout.h"

typedef enum stereo_packing {
    STEREO_MONO,
    STEREO_TOP_BOTTOM,
    STEREO_SIDE_BY_SIDE
} stereo_packing;

/* As flags and tags spell them; ends with null. */
extern const char *const stereo_names[];

/* A photo whose lens is not known, and which so has no place on the sphere. */
static inline bool is_flat_picture(const qx_geometry *geometry) {
    return geometry->layout == QX_LAYOUT_RECTILINEAR && geometry->fov == 0;
}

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
    bool both_eyes;             /* that part is the left one's, and the right one is wanted too */
    int to_other_x, to_other_y; /* from the one eye's part to the other's */
    bool unseen;                /* see evidence.may_wait */
    const char *seems; /* what it is, in words, if that is known and yet it cannot be placed */

    qx_rotation stored; /* picture direction = stored * level direction */
    bool has_heading;
    double heading; /* the compass bearing of the level panorama's front */
    initial_view view;
} placement;
