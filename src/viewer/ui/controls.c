#include "viewer/ui/controls.h"

#include <math.h>
#include <string.h>

const char controls_help[] = "Drag, arrows, W A S D\tLook around\n"
                             "Wheel, + -\tZoom\n"
                             "0, Home\tReset the view\n"
                             "R\tRotate by itself\n"
                             "M, Shift+M\tNext or previous mode\n"
                             "G\tGraticule\n"
                             "E, Shift+E\tHDR exposure up or down\n"
                             "T\tHDR tone curve\n"
                             "N, Page Down\tNext file\n"
                             "P, Page Up\tPrevious file\n"
                             "F5\tReload\n"
                             "V\tSave the view\n"
                             "X\tSave the square\n"
                             "Space\tPause or play a video\n"
                             "J, L\tSeek 5 seconds back or ahead\n"
                             "U\tMute\n"
                             "F, F11, double click\tFull screen\n"
                             "I\tShow or hide the details\n"
                             "?, F1\tShow or hide these keys\n"
                             "Esc\tClose the keys, or leave full screen\n"
                             "Q\tQuit";

static const struct {
    int key;
    request wish;
} requests[] = {
    {'n', REQUEST_NEXT},           {KEY_PAGE_DOWN, REQUEST_NEXT},
    {'p', REQUEST_PREVIOUS},       {KEY_PAGE_UP, REQUEST_PREVIOUS},
    {KEY_F5, REQUEST_RELOAD},      {'v', REQUEST_SAVE_VIEW},
    {'x', REQUEST_SAVE_SQUARE},    {' ', REQUEST_PAUSE},
    {'j', REQUEST_SEEK_BACK},      {'l', REQUEST_SEEK_AHEAD},
    {'u', REQUEST_MUTE},           {'f', REQUEST_FULLSCREEN},
    {KEY_F11, REQUEST_FULLSCREEN}, {KEY_ESCAPE, REQUEST_LEAVE_FULLSCREEN},
    {'q', REQUEST_QUIT},
};

static void change_mode(controls *c, int step) {
    camera *cam = &c->view.camera;
    motion_stop(&c->motion);
    cam->mode = (view_mode)(((int)cam->mode + step + MODE_COUNT) % MODE_COUNT);
}

static void reset(controls *c) {
    motion_stop(&c->motion);
    c->motion.auto_rotate = false;
    *camera_pose_of(&c->view.camera) = c->home.camera.poses[c->view.camera.mode];
    c->view.tones = c->home.tones;
}

/* Returns false for a key that is not the controls' own. */
static bool change_setting(controls *c, int key, bool shifted) {
    tonemap *tones = &c->view.tones;
    switch (key) {
    case '+':
    case '=':
        motion_zoom(&c->motion, 1, camera_middle(&c->view.camera));
        return true;
    case '-':
    case '_':
        motion_zoom(&c->motion, -1, camera_middle(&c->view.camera));
        return true;
    case '0':
    case KEY_HOME:
        reset(c);
        return true;
    case 'r':
        c->motion.auto_rotate = !c->motion.auto_rotate;
        return true;
    case 'm':
        change_mode(c, shifted ? -1 : 1);
        return true;
    case 'g':
        c->view.graticule = !c->view.graticule;
        return true;
    case 'e':
        tones->exposure = fmin(fmax(tones->exposure + (shifted ? -0.5 : 0.5), -64), 64);
        return true;
    case 't':
        tones->curve = (tonemap_curve)((tones->curve + 1) % TONEMAP_COUNT);
        return true;
    case 'i':
        c->show_info = !c->show_info;
        return true;
    case '?':
    case KEY_F1:
        c->show_help = !c->show_help;
        return true;
    default:
        return false;
    }
}

request controls_type(controls *c, int key) {
    const bool shifted = key >= 'A' && key <= 'Z';
    if (shifted)
        key += 'a' - 'A';
    if (key == KEY_ESCAPE && c->show_help)
        key = '?';
    if (change_setting(c, key, shifted))
        return key == 'e' || key == 't' ? REQUEST_RETONE : REQUEST_REDRAW;
    for (size_t i = 0; i < sizeof requests / sizeof *requests; i++)
        if (requests[i].key == key)
            return requests[i].wish;
    return REQUEST_NONE;
}

void controls_hold(controls *c, int key, bool down) {
    static const int keys[TURN_COUNT][2] = {
        {KEY_LEFT, 'a'}, {KEY_RIGHT, 'd'}, {KEY_UP, 'w'}, {KEY_DOWN, 's'}};
    for (int turn = 0; turn < TURN_COUNT; turn++)
        if (key == keys[turn][0] || key == keys[turn][1])
            motion_hold(&c->motion, (turn_key)turn, down);
}

bool controls_key_repeats(int key) {
    return key == KEY_PAGE_UP || key == KEY_PAGE_DOWN ||
           (key > 0 && key < 0x80 && strchr("+=-_eEnpjl", key));
}
