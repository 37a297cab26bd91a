#include "viewer/ui/controls.h"

#include <math.h>

static void choose_mode(controls *c, int mode) {
    motion_stop(&c->motion);
    c->view.camera.mode = c->mode = (view_mode)((mode + MODE_COUNT) % MODE_COUNT);
}

static void reset(controls *c) {
    motion_stop(&c->motion);
    c->motion.auto_rotate = false;
    *camera_pose_of(&c->view.camera) = c->home.camera.poses[c->view.camera.mode];
    c->view.tones = c->home.tones;
}

bool controls_act(controls *c, action_id id) {
    tonemap *tones = &c->view.tones;
    switch (id) {
    case ACTION_ZOOM_IN:
    case ACTION_ZOOM_OUT:
        motion_zoom(&c->motion, id == ACTION_ZOOM_IN ? 1 : -1, camera_middle(&c->view.camera));
        return true;
    case ACTION_ACTUAL_SIZE:
        motion_stop(&c->motion);
        camera_set_actual_size(&c->view.camera);
        return true;
    case ACTION_RESET:
        reset(c);
        return true;
    case ACTION_ROTATE:
        c->motion.auto_rotate = !c->motion.auto_rotate;
        return true;
    case ACTION_NEXT_MODE:
    case ACTION_PREVIOUS_MODE:
        choose_mode(c, (int)c->mode + (id == ACTION_NEXT_MODE ? 1 : -1));
        return true;
    case ACTION_GRATICULE:
        c->view.graticule = !c->view.graticule;
        return true;
    case ACTION_BRIGHTER:
    case ACTION_DARKER:
        tones->exposure = fmin(fmax(tones->exposure + (id == ACTION_DARKER ? -0.5 : 0.5), -64), 64);
        return true;
    case ACTION_CURVE:
        tones->curve = (tonemap_curve)((tones->curve + 1) % TONEMAP_COUNT);
        return true;
    default:
        if (id < ACTION_MODE || id >= ACTION_NEXT_MODE)
            return false;
        choose_mode(c, (int)id - ACTION_MODE);
        return true;
    }
}

void controls_hold(controls *c, int key, bool down) {
    static const int keys[TURN_COUNT][2] = {
        {KEY_LEFT, 'a'}, {KEY_RIGHT, 'd'}, {KEY_UP, 'w'}, {KEY_DOWN, 's'}};
    for (int turn = 0; turn < TURN_COUNT; turn++)
        if (key == keys[turn][0] || key == keys[turn][1])
            motion_hold(&c->motion, (turn_key)turn, down);
}
