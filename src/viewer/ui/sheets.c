/* The frame of a sheet, and the rows that they share. */
#include <math.h>

#include "viewer/ui/panels.h"

enum {
    LABEL_WIDTH = 78
};

const char *layout_label(qx_layout layout) {
    static const char *const labels[QX_LAYOUT_COUNT] = {
        [QX_LAYOUT_QUINCUNX] = "Quincunx square",
        [QX_LAYOUT_EQUIRECT] = "Equirect",
        [QX_LAYOUT_RECTILINEAR] = "Photo with a known lens",
        [QX_LAYOUT_CUBE_3X2] = "Cube, 3 × 2",
        [QX_LAYOUT_CUBE_6X1] = "Cube, 6 × 1",
        [QX_LAYOUT_CUBE_1X6] = "Cube, 1 × 6",
        [QX_LAYOUT_CUBE_CROSS] = "Cube, as a cross",
        [QX_LAYOUT_CUBE_FACES] = "Cube, as six files",
        [QX_LAYOUT_EAC] = "Equi-angular cube",
        [QX_LAYOUT_COLLIGNON] = "Collignon square",
        [QX_LAYOUT_GRINGORTEN] = "Gringorten square",
        [QX_LAYOUT_HEALPIX] = "HEALPix",
        [QX_LAYOUT_OCTAHEDRAL] = "Octahedral square",
        [QX_LAYOUT_CYLINDRICAL] = "Cylinder",
        [QX_LAYOUT_FISHEYE] = "Fisheye",
        [QX_LAYOUT_DUAL_FISHEYE] = "Dual fisheye",
        [QX_LAYOUT_MIRROR_BALL] = "Mirror ball",
        [QX_LAYOUT_ANGULAR] = "Angular map"};
    return labels[layout] ? labels[layout] : qx_layout_info(layout)->name;
}

static float field_width(const app *a) {
    return fmaxf(fminf(window_extent(a).width - LABEL_WIDTH - 44, 250), 100);
}

static void begin_row(const app *a, const char *label) {
    a->ui.kit->caption(label, LOOK_DIM);
    a->ui.kit->beside_at(LABEL_WIDTH);
}

bool sheet_choice(const app *a, const char *label, const char *shown) {
    begin_row(a, label);
    return a->ui.kit->begin_choice(label, shown, field_width(a));
}

static bool step_button(const app *a, const char *label, const char *way, const char *icon) {
    char name[64];
    snprintf(name, sizeof name, "%s %s", label, way);
    return a->ui.kit->button(name, icon, NULL, LOOK_REPEATS);
}

bool sheet_slider(const app *a, const char *label, const char *shown, double *share, int *step) {
    const toolkit *kit = a->ui.kit;
    begin_row(a, label);
    *step = -step_button(a, label, "down", "M7 12 L17 12");
    kit->beside(0);
    const bool moved = kit->slider(label, shown, share, field_width(a) - 2 * BUTTON_SIDE);
    kit->beside(0);
    *step += step_button(a, label, "up", "M7 12 L17 12 M12 7 L12 17");
    return moved || *step;
}

void sheet_remark(const app *a, const char *text) {
    a->ui.kit->text(text, LABEL_WIDTH + field_width(a), LOOK_DIM);
}

void sheet_show(app *a, float bottom) {
    static const struct {
        const char *title;
        void (*fill)(app *a);
    } sheets[] = {[SHEET_HELP] = {"Keys and gestures", help_sheet},
                  [SHEET_LAYOUT] = {"How the file is read", layout_sheet},
                  [SHEET_LEVEL] = {"The horizon and the front", level_sheet},
                  [SHEET_EXPORT] = {"Export", export_sheet}};
    const toolkit *kit = a->ui.kit;
    const sheet which = a->ui.sheet;
    if (!sheets[which].fill)
        return;
    const float width = window_extent(a).width;
    const bool is_centred = which == SHEET_HELP;
    kit->begin_panel((panel_spec){sheets[which].title, is_centred ? width / 2 : width - MARGIN,
                                  is_centred ? bottom / 2 : MARGIN, is_centred ? 0.5f : 1,
                                  is_centred ? 0.5f : 0,
                                  .max_height = fmaxf(bottom - 2 * MARGIN, 40)});
    const bool closes = kit->button("Close", "M6 6 L18 18 M18 6 L6 18", "Esc", 0);
    kit->beside(0);
    kit->caption(sheets[which].title, 0);
    sheets[which].fill(a);
    kit->end_panel();
    if (closes)
        interface_show_sheet(a, SHEET_NONE);
}
