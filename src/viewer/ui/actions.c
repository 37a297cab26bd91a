#include "viewer/ui/actions.h"

#include <stdio.h>
#include <string.h>

const char *const menu_names[MENU_COUNT] = {[IN_FILES] = "Files",
                                            [IN_VIEW] = "View",
                                            [IN_MODES] = "Mode",
                                            [IN_HDR] = "HDR",
                                            [IN_VIDEO] = "Video"};

#define LENS "A10.5 10.5 6.5 0 360 M15.5 15.5 L21 21 M7.5 10.5 L13.5 10.5 "

/* clang-format off */
const action actions[ACTION_COUNT] = {
    [ACTION_OPEN] = {"Open…", IN_TOP_MENU, NEEDS_NOTHING, .keys = {'o'}, .rank = 2,
        .icon = "M3 5 L9 5 L11 8 L21 8 L21 19 L3 19 Z"},
    [ACTION_OPEN_FOLDER] = {"Open a folder…", IN_TOP_MENU, NEEDS_NOTHING, .keys = {'O'}},
    [ACTION_EXPORT] = {"Export…", IN_TOP_MENU, NEEDS_PICTURE, .keys = {'c'}, .rank = 9,
        .icon = "M12 3 L12 15 M7 10.5 L12 15.5 L17 10.5 M4 16 L4 20 L20 20 L20 16"},
    [ACTION_SAVE_VIEW] = {"Save the view", IN_TOP_MENU, NEEDS_PICTURE, .keys = {'v'}},
    [ACTION_SAVE_SQUARE] = {"Save the square", IN_TOP_MENU, NEEDS_SPHERE, .keys = {'x'}},

    [ACTION_PREVIOUS] = {"Previous file", IN_TOP_MENU, NEEDS_OTHER_FILES,
        .keys = {'p', KEY_PAGE_UP}, "back button", "M15 5 L8 12 L15 19", 4,
        .repeats = true, .starts_group = true},
    [ACTION_NEXT] = {"Next file", IN_TOP_MENU, NEEDS_OTHER_FILES, .keys = {'n', KEY_PAGE_DOWN},
        "forward button", "M9 5 L16 12 L9 19", 4, .repeats = true},
    [ACTION_THUMBNAILS] = {"Thumbnails", IN_FILES, NEEDS_NOTHING, .keys = {'b'}, .rank = 15,
        .icon = "M8 7 L16 7 L16 17 L8 17 Z M2 9 L4.5 9 L4.5 15 L2 15 "
                "M22 9 L19.5 9 L19.5 15 L22 15"},
    [ACTION_KEEP_VIEW] = {"Keep the view between files", IN_FILES, NEEDS_NOTHING, .keys = {'k'}},
    [ACTION_RELOAD] = {"Reload", IN_FILES, NEEDS_FILE_AGAIN, .keys = {KEY_F5}},

    [ACTION_LOOK] = {"Look around", .gesture = "Drag, arrows, W A S D"},
    [ACTION_ZOOM_OUT] = {"Zoom out", IN_VIEW, NEEDS_FILE, .keys = {'-', 0, '_'}, "wheel", LENS,
        8, .repeats = true, .starts_group = true},
    [ACTION_ZOOM_IN] = {"Zoom in", IN_VIEW, NEEDS_FILE, .keys = {'+', 0, '='}, "wheel",
        LENS "M10.5 7.5 L10.5 13.5", 8, .repeats = true},
    [ACTION_ACTUAL_SIZE] = {"Actual size", IN_VIEW, NEEDS_PICTURE, .keys = {'1'}, .rank = 12,
        .icon = "A12 9.5 1.2 0 360 A12 15 1.2 0 360 F M3.5 8 L6.5 6 L6.5 18 M16 8 L19 6 L19 18"},
    [ACTION_RESET] = {"Reset the view", IN_VIEW, NEEDS_FILE, .keys = {'0', KEY_HOME}, .rank = 10,
        .icon = "A12 12 8 205 520 M4 3.5 L4.6 8.8 L10 8.4"},
    [ACTION_ROTATE] = {"Rotate by itself", IN_VIEW, NEEDS_SPHERE, .keys = {'r'}},
    [ACTION_GRATICULE] = {"Graticule", IN_VIEW, NEEDS_SPHERE, .keys = {'g'}},

    [ACTION_MODES] = {"Choose the mode", IN_NO_MENU, NEEDS_SPHERE, .rank = 6, .starts_group = true,
        .icon = "A12 12 9 0 360 A20.1 12 12.1 132 228 A3.9 12 12.1 -48 48 M3 12 L21 12"},
    [ACTION_MODE + MODE_RECTILINEAR] = {"Rectilinear", IN_MODES, .need = NEEDS_SPHERE},
    [ACTION_MODE + MODE_PLANET] = {"Little planet", IN_MODES, .need = NEEDS_SPHERE},
    [ACTION_MODE + MODE_SQUARE] = {"Flat square", IN_MODES, .need = NEEDS_SPHERE},
    [ACTION_MODE + MODE_TILED] = {"Tiled square", IN_MODES, .need = NEEDS_SPHERE},
    [ACTION_MODE + MODE_EQUIRECT] = {"Flat equirect", IN_MODES, .need = NEEDS_SPHERE},
    [ACTION_MODE + MODE_GLOBE] = {"Globe", IN_MODES, .need = NEEDS_SPHERE},
    [ACTION_MODE + MODE_SPHERES] = {"Lit spheres", IN_MODES, .need = NEEDS_SPHERE},
    [ACTION_NEXT_MODE] = {"Next mode", IN_MODES, NEEDS_SPHERE, .keys = {'m'}},
    [ACTION_PREVIOUS_MODE] = {"Previous mode", IN_MODES, NEEDS_SPHERE, .keys = {'M'}},

    [ACTION_DARKER] = {"Darker", IN_HDR, NEEDS_HDR, .keys = {'E'}, .repeats = true},
    [ACTION_BRIGHTER] = {"Brighter", IN_HDR, NEEDS_HDR, .keys = {'e'}, .repeats = true},
    [ACTION_CURVE] = {"Next tone curve", IN_HDR, NEEDS_HDR, .keys = {'t'},
        .icon = "M4 4 L4 20 L20 20 A20 20 12 180 270"},

    [ACTION_PAUSE] = {"Pause or play", IN_VIDEO, NEEDS_VIDEO, .keys = {' '},
        .icon = "M6 5 L10 5 L10 19 L6 19 Z M14 5 L18 5 L18 19 L14 19 Z F"},
    [ACTION_FRAME_BACK] = {"Previous frame", IN_VIDEO, NEEDS_VIDEO, .keys = {','},
        .repeats = true, .icon = "M18 6 L9 12 L18 18 Z F M6 6.5 L6 17.5"},
    [ACTION_FRAME_AHEAD] = {"Next frame", IN_VIDEO, NEEDS_VIDEO, .keys = {'.'},
        .repeats = true, .icon = "M6 6 L15 12 L6 18 Z F M18 6.5 L18 17.5"},
    [ACTION_SEEK_BACK] = {"Back 5 seconds", IN_VIDEO, NEEDS_VIDEO, .keys = {'j'}, .repeats = true},
    [ACTION_SEEK_AHEAD] = {"Ahead 5 seconds", IN_VIDEO, NEEDS_VIDEO, .keys = {'l'},
        .repeats = true},
    [ACTION_MUTE] = {"Mute", IN_VIDEO, NEEDS_VIDEO, .keys = {'u'},
        .icon = SPEAKER "A12 12 4.5 -40 40 A12 12 8.5 -45 45"},
    [ACTION_QUIETER] = {"Quieter", IN_VIDEO, NEEDS_VIDEO, .keys = {'['}, .repeats = true},
    [ACTION_LOUDER] = {"Louder", IN_VIDEO, NEEDS_VIDEO, .keys = {']'}, .repeats = true},

    [ACTION_LAYOUT] = {"Layout…", IN_TOP_MENU, NEEDS_FILE_AGAIN, .keys = {'y'}, .rank = 11,
        .icon = "M12 3 L20 7.5 L20 16.5 L12 21 L4 16.5 L4 7.5 Z "
                "M4 7.5 L12 12 L20 7.5 M12 12 L12 21"},
    [ACTION_LEVEL] = {"Level the horizon…", IN_TOP_MENU, NEEDS_SPHERE, .keys = {'h'}, .rank = 14,
        .icon = "M2 12 L5 12 M9.5 12 L14.5 12 M19 12 L22 12 M4.5 7.5 L17 4 L19.5 16.5 L7 20 Z"},

    [ACTION_DETAILS] = {"Details", IN_TOP_MENU, NEEDS_NOTHING, .keys = {'i'}, .rank = 13,
        .starts_group = true, .icon = "A12 7.8 1.2 0 360 F A12 12 9 0 360 M12 11.5 L12 16.5"},
    [ACTION_FULLSCREEN] = {"Full screen", IN_TOP_MENU, NEEDS_NOTHING, .keys = {'f', KEY_F11},
        "double click",
        "M4 9 L4 4 L9 4 M15 4 L20 4 L20 9 M20 15 L20 20 L15 20 M9 20 L4 20 L4 15", 5},
    [ACTION_HELP] = {"Help", IN_TOP_MENU, NEEDS_NOTHING, .keys = {'?', KEY_F1}},
    [ACTION_MENU] = {"Menu", .gesture = "Right click", .rank = 1,
        .icon = "M4 6 L20 6 M4 12 L20 12 M4 18 L20 18"},
    [ACTION_BACK] = {"Close, or leave full screen", .keys = {KEY_ESCAPE}},
    [ACTION_QUIT] = {"Quit", IN_TOP_MENU, NEEDS_NOTHING, .keys = {'q'}},
};
/* clang-format on */

action_id action_for_key(int key) {
    for (int id = 0; key && id < ACTION_COUNT; id++)
        for (int i = 0; i < 3; i++)
            if (actions[id].keys[i] == key)
                return (action_id)id;
    return key >= 'A' && key <= 'Z' ? action_for_key(key - 'A' + 'a') : ACTION_NONE;
}

static void add_name(key_names *names, const char *start, char letter) {
    const size_t used = strlen(names->text);
    snprintf(names->text + used, sizeof names->text - used, "%s%s%.1s", used ? ", " : "", start,
             &letter);
}

key_names action_key_names(action_id id, bool all) {
    static const char *const special[] = {"Home", "Page Up", "Page Down", "Esc", "F1", "F5", "F11"};
    key_names names = {""};
    for (int i = 0; i < 1 + all; i++) {
        const int key = actions[id].keys[i];
        if (key >= KEY_HOME || key == ' ')
            add_name(&names, key == ' ' ? "Space" : special[key - KEY_HOME], 0);
        else if (key >= 'a' && key <= 'z')
            add_name(&names, "", (char)(key - 'a' + 'A'));
        else if (key)
            add_name(&names, key >= 'A' && key <= 'Z' ? "Shift+" : "", (char)key);
    }
    if (all && actions[id].gesture)
        add_name(&names, actions[id].gesture, 0);
    return names;
}
