/* Choosing what to export, and its layout, size and format. */
#include <math.h>
#include <string.h>

#include "viewer/ui/panels.h"

static void subject_row(app *a, const export_plan *plan) {
    static const char *const names[] = {"The whole sphere", "This view"};
    if (!sheet_choice(a, "Save", names[plan->is_view]))
        return;
    for (int view = 0; view < 2; view++) {
        const int look = (view == plan->is_view ? LOOK_ON : 0) |
                         (view || command_is_possible(a, ACTION_SAVE_SQUARE) ? 0 : LOOK_DISABLED);
        if (a->ui.kit->item(names[view], NULL, look)) {
            a->settings.export_view = view;
            a->saving.export_width = 0;
        }
    }
    a->ui.kit->end_menu();
}

static void layout_row(app *a, const export_plan *plan) {
    if (!sheet_choice(a, "Layout", layout_label(plan->shape.layout)))
        return;
    for (int i = 0; i < QX_LAYOUT_COUNT; i++) {
        const qx_layout layout = (qx_layout)i;
        if (saving_can_write(layout) &&
            a->ui.kit->item(layout_label(layout), NULL,
                            layout == plan->shape.layout ? LOOK_ON : 0)) {
            snprintf(a->settings.export_layout, sizeof a->settings.export_layout, "%s",
                     qx_layout_info(layout)->name);
            a->saving.export_width = 0;
        }
    }
    a->ui.kit->end_menu();
}

static void size_rows(app *a, const export_plan *plan) {
    static const int usual[] = {512, 1024, 1280, 1920, 2048, 3840, 4096, 7680, 8192, 16384};
    const toolkit *kit = a->ui.kit;
    const char *own = plan->is_view ? "The window's" : "As much detail as the file";
    int *width = &a->saving.export_width;
    char text[64];
    if (sheet_choice(a, "Size", *width ? "Chosen" : own)) {
        if (kit->item(own, NULL, *width ? 0 : LOOK_ON))
            *width = 0;
        for (size_t i = 0; i < sizeof usual / sizeof *usual; i++) {
            const int fitted = saving_fit_width(a, usual[i], 1);
            snprintf(text, sizeof text, "%d wide", fitted);
            if (kit->item(text, NULL, *width == fitted ? LOOK_ON : 0))
                *width = fitted;
        }
        kit->end_menu();
    }
    const bool has_faces = !plan->is_view && plan->shape.layout == QX_LAYOUT_CUBE_FACES;
    snprintf(text, sizeof text, "%s%d × %d", has_faces ? "6 of " : "", plan->shape.width,
             plan->shape.height / (has_faces ? FACE_COUNT : 1));
    /* From 64 to 32768, in sixteenths of an octave. */
    double share = (log2(plan->shape.width) - 6) / 9;
    int step = 0;
    if (sheet_slider(a, "Pixels", text, &share, &step))
        *width = step ? saving_fit_width(a, plan->shape.width + step, step)
                      : saving_fit_width(a, 2 * (int)lround(exp2(5 + round(144 * share) / 16)), 1);
}

static void format_row(app *a, const export_plan *plan) {
    if (!sheet_choice(a, "Format", format_with_extension(plan->extension)->name))
        return;
    const char *each;
    for (int i = 0; (each = saving_format(a, i)); i++)
        if (a->ui.kit->item(format_with_extension(each)->name, each,
                            strcmp(each, plan->extension) == 0 ? LOOK_ON : 0))
            snprintf(a->settings.export_format, sizeof a->settings.export_format, "%s", each);
    a->ui.kit->end_menu();
}

static void metadata_row(app *a) {
    static const char *const names[] = {"Leave it out", "Keep it, with any location"};
    if (!sheet_choice(a, "Metadata", names[a->settings.export_metadata]))
        return;
    for (int keeps = 1; keeps >= 0; keeps--)
        if (a->ui.kit->item(names[keeps], NULL, keeps == a->settings.export_metadata ? LOOK_ON : 0))
            a->settings.export_metadata = keeps;
    a->ui.kit->end_menu();
}

void export_sheet(app *a) {
    if (!app_picture(a)) {
        sheet_remark(a, "There is no picture to export.");
        return;
    }
    const export_plan plan = saving_plan(a);
    subject_row(a, &plan);
    if (!plan.is_view)
        layout_row(a, &plan);
    size_rows(a, &plan);
    format_row(a, &plan);
    metadata_row(a);
    if (a->stage.player)
        sheet_remark(a, format_is_video(format_with_extension(plan.extension))
                            ? "The whole video, with its sound."
                            : "The frame that is shown.");
    if (a->ui.kit->button("Save as…", NULL, NULL, LOOK_ON))
        dialog_save(a, SAVE_EXPORT);
}
