#include "viewer/ui/panels.h"

#include <math.h>
#include <string.h>

#include "viewer/ui/advice.h"
#include "viewer/ui/details.h"

/* A tab in a line goes on to a second column. */
static void show_lines(const toolkit *kit, char *text, float width) {
    const float column = kit->text_width("Field of view") + WIDGET_GAP;
    for (char *line = text, *end; line; line = end) {
        end = strchr(line, '\n');
        if (end)
            *end++ = 0;
        char *tab = strchr(line, '\t');
        if (tab)
            *tab = 0;
        kit->text(line, width, LOOK_ONE_LINE | (tab ? LOOK_DIM : 0));
        if (tab) {
            kit->beside_at(column);
            kit->text(tab + 1, width - column, LOOK_ONE_LINE);
        }
    }
}

static void show_details(app *a, float bottom) {
    const stage *s = &a->stage;
    const player_status playing = s->player ? player_get_status(s->player) : (player_status){0};
    char text[1024];
    if (app_picture(a))
        describe_scene(&a->files.list, &a->facts, &a->controls.view, s->player ? &playing : NULL,
                       text, sizeof text);
    else
        describe_file(&a->files.list, text, sizeof text);
    if (*a->ui.light)
        snprintf(text + strlen(text), sizeof text - strlen(text), "\nPointer\t%s", a->ui.light);
    a->ui.kit->begin_panel((panel_spec){
        "details", MARGIN, MARGIN, .max_height = fmaxf(bottom - 2 * MARGIN, 30), .passive = true});
    show_lines(a->ui.kit, text, fminf(window_extent(a).width - 100, 460));
    a->ui.kit->end_panel();
}

/* In place of a picture. */
static void show_message(app *a, float bottom) {
    const toolkit *kit = a->ui.kit;
    const extent window = window_extent(a);
    const float width = fminf(window.width - 40, 520);
    const bool has_failed = a->stage.error.kind != ERROR_NONE;
    char text[NOTICE_SIZE] = "Click to open a panorama, or drop one here.";
    if (has_failed)
        advice_for_window(a->stage.error.message, a->stage.path, text, sizeof text);
    kit->begin_panel(
        (panel_spec){"message", window.width / 2, fminf(window.height, bottom + 40) / 2, 0.5f, 0.5f,
                     .max_height = fmaxf(bottom - 2 * MARGIN, 30), .passive = !has_failed});
    kit->text(text, width, 0);
    const bool may_be_misread = a->stage.error.kind == ERROR_SHAPE ||
                                a->stage.error.kind == ERROR_USAGE ||
                                a->stage.error.kind == ERROR_UNSUPPORTED;
    static const action_id offers[] = {ACTION_OPEN, ACTION_NEXT, ACTION_LAYOUT};
    for (size_t i = 0; has_failed && i < sizeof offers / sizeof *offers; i++) {
        const action_id id = offers[i];
        if (!command_is_possible(a, id) || (id == ACTION_LAYOUT && !may_be_misread))
            continue;
        if (i > 0)
            kit->beside(WIDGET_GAP);
        if (kit->button(actions[id].label, NULL, NULL, 0))
            command_run(a, id);
    }
    kit->end_panel();
}

/* Returns its top. */
static float show_notice(app *a, float bottom) {
    const extent window = window_extent(a);
    char progress[32] = "Saving…";
    if (a->ui.saving_percent > 0)
        snprintf(progress, sizeof progress, "Saving… %d%%", a->ui.saving_percent);
    const bool saves = a->saving.is_capturing || atomic_load(&a->saving.exporter.running) > 0;
    const char *text = a->notice[0]       ? a->notice
                       : saves            ? progress
                       : a->stage.loading ? "Loading…"
                                          : NULL;
    if (!text)
        return bottom;
    a->ui.kit->begin_panel(
        (panel_spec){"notice", window.width / 2, bottom - MARGIN, 0.5f, 1, .passive = true});
    a->ui.kit->text(text, fminf(window.width - 40, 720), 0);
    return bottom - MARGIN - a->ui.kit->end_panel().height;
}

void panels_show(app *a) {
    const stage *s = &a->stage;
    const extent window = window_extent(a);
    if (a->dialog.is_open) {
        dialog_panel(a);
        return;
    }
    /* In a small window, a sheet takes the place of all else. */
    const bool is_crowded = a->ui.sheet && (window.width < 720 || a->ui.sheet == SHEET_HELP);
    const bool has_bars = a->ui.faded < 1 && !(a->ui.sheet && window.height < 400);
    const float above_bars = has_bars ? bars_show(a) : window.height;
    const float bottom = show_notice(a, above_bars);
    if (a->settings.details && s->path && !is_crowded && !s->error.kind)
        show_details(a, bottom);
    if ((s->error.kind || !s->path) && !is_crowded)
        show_message(a, bottom);
    sheet_show(a, above_bars);
    if (has_bars && !a->ui.sheet)
        compass_show(a);
    menus_show(a);
}
