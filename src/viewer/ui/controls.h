/* What the user can change, and the keys that change it. Nothing here needs a window. */
#pragma once

#include "pixels/tonemap.h"
#include "viewer/ui/motion.h"

/* Everything that decides how a panorama is drawn. */
typedef struct view_settings {
    camera camera;
    tonemap tones;
    bool graticule;
    float background[3]; /* sRGB */
} view_settings;

typedef struct controls {
    view_settings view;
    view_settings home; /* what the reset key brings back */
    motion motion;
    bool show_info, show_help;
} controls;

/* A key is the character that it types, or one of these. */
enum {
    KEY_LEFT = 0x110000, /* past Unicode */
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_HOME,
    KEY_PAGE_UP,
    KEY_PAGE_DOWN,
    KEY_ESCAPE,
    KEY_F1,
    KEY_F5,
    KEY_F11
};

/* What a key asks of the program around the controls. */
typedef enum request {
    REQUEST_NONE,
    REQUEST_REDRAW,
    REQUEST_RETONE, /* the exposure or the curve has changed */
    REQUEST_NEXT,
    REQUEST_PREVIOUS,
    REQUEST_RELOAD,
    REQUEST_SAVE_VIEW,
    REQUEST_SAVE_SQUARE,
    REQUEST_PAUSE,
    REQUEST_SEEK_BACK,
    REQUEST_SEEK_AHEAD,
    REQUEST_MUTE,
    REQUEST_FULLSCREEN,
    REQUEST_LEAVE_FULLSCREEN,
    REQUEST_QUIT
} request;

/* A key was typed, or repeats. */
request controls_type(controls *c, int key);

/* Whether holding the key should type it again. Switches would flicker, and saves pile up. */
bool controls_key_repeats(int key);

/* A key went down or up. Only those that turn the view matter here; letters are lower case. */
void controls_hold(controls *c, int key, bool down);

/* One line to a row, with a tab between the keys and what they do. */
extern const char controls_help[];
