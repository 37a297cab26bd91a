/* What one pass of the toolkit shows. Lengths are in points. */
#pragma once

#include "viewer/commands.h"

enum {
    MARGIN = 8 /* between a panel and the window's edge, or another panel */
};

static inline extent window_extent(const app *a) {
    const camera *cam = &a->controls.view.camera;
    return (extent){(float)cam->width / a->scale, (float)cam->height / a->scale};
}

/* panels.c: everything, and the words that are not controls. */
void panels_show(app *a);

/* bars.c. The first stacks them up from the bottom, and returns the top of the highest. */
float bars_show(app *a);
void compass_show(app *a);

/* menus.c */
void menus_show(app *a);
int action_look(const app *a, action_id id);

/* probe.c: sets the interface's `light`. */
void measure_light(app *a);

/* sheets.c: any open sheet, above `bottom`; and the rows that sheets are made of. */
void sheet_show(app *a, float bottom);
bool sheet_choice(const app *a, const char *label, const char *shown);

/* A slider between two small steps. Returns whether it moved; `step` is -1, 0 or 1. */
bool sheet_slider(const app *a, const char *label, const char *shown, double *share, int *step);
void sheet_remark(const app *a, const char *text);

/* The insides of sheets, each in a file of its name. */
void help_sheet(app *a);
void layout_sheet(app *a);
void level_sheet(app *a);
void export_sheet(app *a);

/* As a menu names it. */
const char *layout_label(qx_layout layout);
