/* Everything that decides how a panorama is drawn. */
#pragma once

#include "pixels/tonemap.h"
#include "recognise/placement.h"
#include "viewer/render/camera.h"

/* The user's own turn of the sphere, after the file's: where the new front lies, as convert's
 * angles would say it. */
typedef struct levelling {
    double yaw, pitch, roll;
} levelling;

typedef struct view_settings {
    camera camera;
    levelling level;
    tonemap tones;
    bool graticule;
    bool dither;         /* a picture of more than 8 bits */
    float background[3]; /* sRGB */
} view_settings;

static inline qx_rotation levelled(qx_rotation stored, levelling level) {
    return qx_rotation_multiply(stored,
                                qx_rotation_from_angles(level.yaw, level.pitch, level.roll));
}

/* Tells the camera what it shows. A flat photo has a mode of its own, and the rest get `mode`. */
static inline void view_aim_at(view_settings *view, const placement *place, view_mode mode) {
    view->camera.subject = (camera_subject){place->geometry, levelled(place->stored, view->level)};
    view->camera.mode = is_flat_picture(&place->geometry) ? MODE_PHOTO : mode;
}
