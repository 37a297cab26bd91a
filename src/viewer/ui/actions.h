/* All that the user can ask for. This one table feeds the keys, the bars, the menu and the help. */
#pragma once

#include <stddef.h>

#include "viewer/render/camera.h"

/* In the order of the menu and the toolbar. */
typedef enum action_id {
    ACTION_NONE,
    ACTION_OPEN,
    ACTION_OPEN_FOLDER,
    ACTION_EXPORT,
    ACTION_SAVE_VIEW,
    ACTION_SAVE_SQUARE,
    ACTION_PREVIOUS,
    ACTION_NEXT,
    ACTION_THUMBNAILS,
    ACTION_KEEP_VIEW,
    ACTION_RELOAD,
    ACTION_LOOK, /* only for the help: these keys act while they are held */
    ACTION_ZOOM_OUT,
    ACTION_ZOOM_IN,
    ACTION_ACTUAL_SIZE,
    ACTION_RESET,
    ACTION_ROTATE,
    ACTION_GRATICULE,
    ACTION_MODES,
    ACTION_MODE, /* plus a view_mode */
    ACTION_NEXT_MODE = ACTION_MODE + MODE_COUNT,
    ACTION_PREVIOUS_MODE,
    ACTION_DARKER,
    ACTION_BRIGHTER,
    ACTION_CURVE,
    ACTION_PAUSE,
    ACTION_FRAME_BACK,
    ACTION_FRAME_AHEAD,
    ACTION_SEEK_BACK,
    ACTION_SEEK_AHEAD,
    ACTION_MUTE,
    ACTION_QUIETER,
    ACTION_LOUDER,
    ACTION_LAYOUT,
    ACTION_LEVEL,
    ACTION_DETAILS,
    ACTION_FULLSCREEN,
    ACTION_HELP,
    ACTION_MENU,
    ACTION_BACK,
    ACTION_QUIT,
    ACTION_COUNT
} action_id;

typedef enum action_menu {
    IN_NO_MENU,
    IN_TOP_MENU,
    IN_FILES,
    IN_VIEW,
    IN_MODES,
    IN_HDR,
    IN_VIDEO,
    MENU_COUNT
} action_menu;

typedef enum action_need {
    NEEDS_NOTHING,
    NEEDS_FILE,
    NEEDS_FILE_AGAIN, /* one that can be read twice */
    NEEDS_OTHER_FILES,
    NEEDS_PICTURE,
    NEEDS_SPHERE,
    NEEDS_HDR,
    NEEDS_VIDEO,
    NEED_COUNT
} action_need;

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

typedef struct action {
    const char *label;
    action_menu menu;
    action_need need;
    int keys[3];         /* the third is a spare, which the help leaves out */
    const char *gesture; /* what else does it */
    const char *icon;    /* as toolkit/lettering.h draws them */
    int rank;            /* a narrow toolbar keeps the lowest; 0 is not on it */
    bool repeats;        /* while its key is held; switches would flicker, and saves pile up */
    bool starts_group;
} action;

/* What the icons of the Pause and Mute buttons become while they are on. */
#define SPEAKER "M3 9 L7 9 L12 4.5 L12 19.5 L7 15 L3 15 Z F "
#define ICON_PLAY "M7 4.5 L19 12 L7 19.5 Z F"
#define ICON_MUTED SPEAKER "M16 9.5 L21 14.5 M21 9.5 L16 14.5"

extern const action actions[ACTION_COUNT];
extern const char *const menu_names[MENU_COUNT];

/* A capital that has no action of its own has that of its small letter. */
action_id action_for_key(int key);

typedef struct key_names {
    char text[80];
} key_names;

/* As in "N, Page Down": the first key alone, or else all of them and the gesture. */
key_names action_key_names(action_id id, bool all);
