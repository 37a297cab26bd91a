/* The controls that fade: the toolbar, a video's or an HDR picture's bar, the thumbnails and the
 * compass. */
#include <math.h>

#include "platform/paths.h"
#include "viewer/render/confine.h"
#include "viewer/ui/details.h"
#include "viewer/ui/panels.h"

enum {
    BUTTON_STEP = BUTTON_SIDE + WIDGET_GAP,
    GROUP_GAP = 16,
    EXPOSURE_REACH = 12 /* stops on either side of the first exposure */
};

static void begin_bar(const app *a, const char *name, float bottom) {
    a->ui.kit->begin_panel((panel_spec){name, window_extent(a).width / 2, bottom - MARGIN, 0.5f, 1,
                                        .faded = a->ui.faded});
}

static float end_bar(const app *a, float bottom) {
    return bottom - MARGIN - a->ui.kit->end_panel().height;
}

static float room_in_bar(const app *a) {
    return window_extent(a).width - 2 * (MARGIN + PANEL_PADDING);
}

/* `icon_when_on` takes the place of the highlight, if it is not null. */
static void action_button(app *a, action_id id, const char *icon_when_on) {
    const int look = action_look(a, id);
    const bool swaps = icon_when_on && look & LOOK_ON;
    const key_names keys = action_key_names(id, false);
    if (a->ui.kit->button(actions[id].label, swaps ? icon_when_on : actions[id].icon, keys.text,
                          swaps ? look & ~LOOK_ON : look))
        command_run(a, id);
}

static float show_toolbar(app *a, float bottom) {
    const int most = (int)fmaxf((room_in_bar(a) - 4 * GROUP_GAP) / BUTTON_STEP, 1);
    begin_bar(a, "toolbar", bottom);
    float gap = 0;
    for (action_id id = 0; id < ACTION_COUNT; id++) {
        gap = gap > 0 && actions[id].starts_group ? GROUP_GAP : gap;
        if (actions[id].rank == 0 || actions[id].rank > most)
            continue;
        if (gap > 0)
            a->ui.kit->beside(gap);
        action_button(a, id, NULL);
        gap = WIDGET_GAP;
    }
    return end_bar(a, bottom);
}

static float show_video_bar(app *a, float bottom) {
    const toolkit *kit = a->ui.kit;
    const player_status status = player_get_status(a->stage.player);
    const float room = fminf(room_in_bar(a), 900), volume_width = room > 380 ? 80 : 0;
    char text[64];
    begin_bar(a, "video", bottom);
    for (action_id id = ACTION_PAUSE; id <= ACTION_FRAME_AHEAD; id++) {
        action_button(a, id, ICON_PLAY);
        kit->beside(WIDGET_GAP);
    }
    describe_time(&status, text, sizeof text);
    double share = status.duration > 0 ? status.position / status.duration : 0;
    if (kit->slider("Timeline", text, &share,
                    fmaxf(room - 4 * BUTTON_STEP - volume_width - WIDGET_GAP, 30)))
        player_seek(a->stage.player, fmin(share, 0.999) * status.duration);
    kit->beside(WIDGET_GAP);
    action_button(a, ACTION_MUTE, ICON_MUTED);
    if (volume_width > 0) {
        kit->beside(WIDGET_GAP);
        snprintf(text, sizeof text, "%d%%", a->settings.volume);
        share = a->settings.volume / 100.0;
        if (kit->slider("Volume", text, &share, volume_width))
            command_set_volume(a, (int)lround(100 * share));
    }
    return end_bar(a, bottom);
}

static float show_hdr_bar(app *a, float bottom) {
    const toolkit *kit = a->ui.kit;
    tonemap *tones = &a->controls.view.tones;
    const double middle = a->controls.home.tones.exposure;
    char text[64];
    snprintf(text, sizeof text, "Exposure %+.1f, %s", tones->exposure + 0.0,
             curve_name(tones->curve));
    double share = 0.5 + (tones->exposure - middle) / (2 * EXPOSURE_REACH);
    begin_bar(a, "hdr", bottom);
    if (kit->slider("Exposure", text, &share,
                    fmaxf(fminf(room_in_bar(a) - BUTTON_STEP, 380), 30))) {
        const double stops = round(10 * (middle + (2 * share - 1) * EXPOSURE_REACH)) / 10;
        tones->exposure = fmin(fmax(stops, -64), 64);
        app_note_motion(a);
    }
    kit->beside(WIDGET_GAP);
    action_button(a, ACTION_CURVE, NULL);
    /* Its line is always there, so that the slider stays under the pointer. */
    if (!a->settings.details)
        kit->text(*a->ui.light ? a->ui.light : "Point at the picture for its value",
                  fminf(room_in_bar(a), 380), LOOK_ONE_LINE | (*a->ui.light ? 0 : LOOK_DIM));
    return end_bar(a, bottom);
}

static bool strip_arrow(const app *a, const char *label, action_id like, bool can) {
    return a->ui.kit->button(label, actions[like].icon, NULL,
                             LOOK_TALL | (can ? 0 : LOOK_DISABLED));
}

static float show_strip(app *a, float bottom) {
    const toolkit *kit = a->ui.kit;
    const playlist *list = &a->files.list;
    const float room = (room_in_bar(a) - 2 * BUTTON_STEP) / (TILE_WIDTH + WIDGET_GAP);
    const int count = (int)fmin(fmin(fmax(room, 1), THUMBNAILS_AT_ONCE - 1), list->count);
    const int centred = list->current - count / 2, last_first = list->count - count;
    const int first = (int)fmin(fmax(centred + a->ui.strip_shift, 0), last_first);
    int chosen = -1, shift = 0;
    begin_bar(a, "strip", bottom);
    if (last_first > 0) {
        shift -= count * strip_arrow(a, "Earlier files", ACTION_PREVIOUS, first > 0);
        kit->beside(WIDGET_GAP);
    }
    for (int i = first; i < first + count; i++) {
        if (i > first)
            kit->beside(WIDGET_GAP);
        if (kit->tile(file_name_of(list->paths[i]),
                      thumbnails_get(&a->files.thumbnails, list->paths[i]),
                      i == list->current ? LOOK_ON : 0))
            chosen = i;
    }
    if (last_first > 0) {
        kit->beside(WIDGET_GAP);
        shift += count * strip_arrow(a, "Later files", ACTION_NEXT, first < last_first);
    }
    const float top = end_bar(a, bottom), pointer = a->ui.input.y / a->scale;
    if (a->ui.input.wheel != 0 && !a->ui.state.has_menu && pointer > top && pointer < bottom)
        shift += a->ui.input.wheel > 0 ? -1 : 1;
    if (shift)
        a->ui.strip_shift = first + shift - centred;
    /* The strip stays where it is under the pointer. */
    if (chosen >= 0 && chosen != list->current) {
        browsing_go_to(a, chosen);
        a->ui.strip_shift = first - (list->current - count / 2);
    }
    return top;
}

float bars_show(app *a) {
    const float height = window_extent(a).height;
    float top = show_toolbar(a, height);
    /* It is next to the toolbar, so that it does not jump from one kind of file to another. */
    if (a->settings.thumbnails && a->files.list.count > 1 && !a->ui.sheet && height >= 320)
        top = show_strip(a, top);
    if (a->stage.player)
        top = show_video_bar(a, top);
    else if (command_is_possible(a, ACTION_CURVE))
        top = show_hdr_bar(a, top);
    return top;
}

void compass_show(app *a) {
    const toolkit *kit = a->ui.kit;
    camera *cam = &a->controls.view.camera;
    if (!app_picture(a) || (camera_fov(cam) == 0 && cam->mode != MODE_GLOBE))
        return;
    const bool has_north = a->facts.place.has_heading;
    const double front = has_north ? a->facts.place.heading + a->controls.view.level.yaw : 0;
    camera_pose *pose = camera_pose_of(cam);
    kit->begin_panel((panel_spec){"compass", window_extent(a).width - MARGIN, MARGIN, 1, 0,
                                  .faded = a->ui.faded});
    if (kit->compass(has_north ? "Face north" : "Face the front", has_north ? "N" : "•",
                     remainder(front + pose->yaw, 360), camera_fov(cam))) {
        const camera_pose before = *pose;
        motion_stop(&a->controls.motion);
        pose->yaw = remainder(-front, 360);
        camera_confine(cam, before);
        app_note_motion(a);
    }
    kit->end_panel();
}
