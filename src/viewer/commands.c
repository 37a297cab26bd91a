#include "viewer/commands.h"

#include <stdio.h>

static const char *const obstacles[NEED_COUNT] = {
    [NEEDS_FILE] = "Open a file first",
    [NEEDS_FILE_AGAIN] = "There is no file that can be read again",
    [NEEDS_OTHER_FILES] = "There is no other file to show",
    [NEEDS_PICTURE] = "There is no picture yet",
    [NEEDS_SPHERE] = "That is for panoramas. Choose “Layout…” in the menu to show a photo as one.",
    [NEEDS_HDR] = "Exposure and tone curves are for HDR pictures",
    [NEEDS_VIDEO] = "That is for videos"};

static action_need unmet_need(const app *a, action_need need) {
    const surface *shown = app_picture(a);
    const bool has_file = a->stage.path;
    const bool met[NEED_COUNT] = {[NEEDS_NOTHING] = true,
                                  [NEEDS_FILE] = has_file,
                                  [NEEDS_FILE_AGAIN] = stage_can_read_again(&a->stage),
                                  [NEEDS_OTHER_FILES] = a->files.list.count > 1,
                                  [NEEDS_PICTURE] = shown,
                                  [NEEDS_SPHERE] =
                                      has_file && a->controls.view.camera.mode != MODE_PHOTO,
                                  [NEEDS_HDR] = shown && shown->facts.is_float,
                                  [NEEDS_VIDEO] = a->stage.player};
    return met[need] ? NEEDS_NOTHING : has_file ? need : NEEDS_FILE;
}

bool command_is_possible(const app *a, action_id id) {
    return unmet_need(a, actions[id].need) == NEEDS_NOTHING;
}

static sheet sheet_of(action_id id) {
    return id == ACTION_EXPORT   ? SHEET_EXPORT
           : id == ACTION_LAYOUT ? SHEET_LAYOUT
           : id == ACTION_LEVEL  ? SHEET_LEVEL
           : id == ACTION_HELP   ? SHEET_HELP
                                 : SHEET_NONE;
}

bool command_is_on(const app *a, action_id id) {
    const player *video = a->stage.player;
    const player_status status = video ? player_get_status(video) : (player_status){0};
    const bool switches[ACTION_COUNT] = {[ACTION_THUMBNAILS] = a->settings.thumbnails,
                                         [ACTION_KEEP_VIEW] = a->settings.keep_view,
                                         [ACTION_ROTATE] = a->controls.motion.auto_rotate,
                                         [ACTION_GRATICULE] = a->controls.view.graticule,
                                         [ACTION_PAUSE] = status.paused,
                                         [ACTION_MUTE] = status.muted,
                                         [ACTION_DETAILS] = a->settings.details,
                                         [ACTION_FULLSCREEN] = a->fullscreen};
    return switches[id] || (int)id == ACTION_MODE + (int)a->controls.mode ||
           (sheet_of(id) && sheet_of(id) == a->ui.sheet);
}

void command_set_volume(app *a, int volume) {
    a->settings.volume = volume < 0 ? 0 : volume > 100 ? 100 : volume;
    a->stage.player_options.quietness = 1 - a->settings.volume / 100.0;
    if (a->stage.player)
        player_set_quietness(a->stage.player, a->stage.player_options.quietness);
}

static void run_on_video(app *a, action_id id) {
    static const player_command commands[ACTION_COUNT] = {
        [ACTION_PAUSE] = PLAYER_TOGGLE_PAUSE,    [ACTION_MUTE] = PLAYER_TOGGLE_MUTE,
        [ACTION_SEEK_BACK] = PLAYER_SEEK_BACK,   [ACTION_SEEK_AHEAD] = PLAYER_SEEK_AHEAD,
        [ACTION_FRAME_BACK] = PLAYER_FRAME_BACK, [ACTION_FRAME_AHEAD] = PLAYER_FRAME_AHEAD};
    if (id != ACTION_QUIETER && id != ACTION_LOUDER) {
        player_send(a->stage.player, commands[id]);
        return;
    }
    char text[32];
    command_set_volume(a, a->settings.volume + (id == ACTION_LOUDER ? 5 : -5));
    snprintf(text, sizeof text, "Volume %d%%", a->settings.volume);
    app_say(a, text);
}

/* Only what the user chooses here is remembered, and not what a flag gave. */
static void note_view_change(app *a, action_id id) {
    if (actions[id].menu == IN_MODES)
        snprintf(a->settings.mode, sizeof a->settings.mode, "%s", mode_names[a->controls.mode]);
    if (id == ACTION_GRATICULE)
        a->settings.graticule = a->controls.view.graticule;
    app_note_motion(a);
}

static void go_back(app *a) {
    if (a->ui.state.has_menu)
        a->ui.kit->close_menus();
    else if (a->dialog.is_open)
        dialog_close(a);
    else if (a->ui.sheet)
        interface_show_sheet(a, SHEET_NONE);
    else
        a->fullscreen = false;
}

static void run_on_app(app *a, action_id id) {
    settings *kept = &a->settings;
    switch (id) {
    case ACTION_OPEN:
    case ACTION_OPEN_FOLDER:
        dialog_open(a, id == ACTION_OPEN ? CHOOSE_FILES : CHOOSE_FOLDER);
        break;
    case ACTION_SAVE_VIEW:
    case ACTION_SAVE_SQUARE:
        saving_start(a, id == ACTION_SAVE_VIEW ? SAVE_VIEW : SAVE_SQUARE, NULL, false);
        break;
    case ACTION_PREVIOUS:
    case ACTION_NEXT:
        browsing_go_to(a, playlist_index(&a->files.list, id == ACTION_NEXT ? 1 : -1));
        break;
    case ACTION_RELOAD:
        saving_finish_drawing(a);
        stage_reload(&a->stage);
        break;
    case ACTION_THUMBNAILS:
        kept->thumbnails = !kept->thumbnails;
        break;
    case ACTION_KEEP_VIEW:
        kept->keep_view = !kept->keep_view;
        app_say(a, kept->keep_view ? "Other files will keep this direction and zoom"
                                   : "Each file will open at its own view");
        break;
    case ACTION_DETAILS:
        kept->details = !kept->details;
        break;
    case ACTION_FULLSCREEN:
        a->fullscreen = !a->fullscreen;
        break;
    case ACTION_MENU:
    case ACTION_MODES:
        interface_need_toolkit(a);
        a->ui.menu_to_open = id == ACTION_MENU ? IN_TOP_MENU : IN_MODES;
        break;
    case ACTION_BACK:
        go_back(a);
        break;
    case ACTION_QUIT:
        a->quitting = true;
        break;
    default:
        break;
    }
}

void command_run(app *a, action_id id) {
    const action_need unmet = unmet_need(a, actions[id].need);
    a->dirty = true;
    /* The dialog is about the file and the view as they were when it opened. */
    if (a->dialog.is_open && id != ACTION_BACK && id != ACTION_QUIT)
        return;
    if (unmet)
        app_say(a, obstacles[unmet]);
    else if (controls_act(&a->controls, id))
        note_view_change(a, id);
    else if (sheet_of(id))
        interface_show_sheet(a, a->ui.sheet == sheet_of(id) ? SHEET_NONE : sheet_of(id));
    else if (actions[id].need == NEEDS_VIDEO)
        run_on_video(a, id);
    else
        run_on_app(a, id);
}
