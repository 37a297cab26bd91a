/* How the pointer, the keys and time move the camera. Times are in seconds, on any one clock. */
#pragma once

#include "viewer/render/camera.h"

typedef enum turn_key {
    TURN_LEFT,
    TURN_RIGHT,
    TURN_UP,
    TURN_DOWN,
    TURN_COUNT
} turn_key;

enum {
    DRAG_HISTORY = 128 /* a tenth of a second from the fastest mice */
};

/* Zeroed, it is at rest. */
typedef struct motion {
    double now;
    point2 pointer;

    bool dragging;
    struct drag_sample {
        camera_move move;
        double start, end;
    } history[DRAG_HISTORY];
    unsigned samples;
    double last_drag_time;

    camera_move glide; /* a second */
    double glide_left;

    double zoom_left; /* the logarithm of the factor still to come */
    point2 zoom_anchor;

    bool held[TURN_COUNT];
    double owed[TURN_COUNT]; /* so that a tap between two frames still turns */
    bool auto_rotate, rotates_back;
} motion;

/* Brings the camera up to `now`. Call it before each input and each frame. Returns whether the
 * camera moved. */
bool motion_advance(motion *m, camera *cam, double now);

/* Whether the camera will move with no more input. */
bool motion_is_active(const motion *m);

void motion_press(motion *m);
void motion_point(motion *m, camera *cam, point2 pixel);
void motion_release(motion *m);

/* Eases in by so many notches of the wheel; negative ones zoom out. */
void motion_zoom(motion *m, double notches, point2 anchor);

void motion_hold(motion *m, turn_key key, bool down);

/* Ends any glide, zoom or tap's turn, as when the pose is replaced. */
void motion_stop(motion *m);
