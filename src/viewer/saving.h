/* From what the window shows to a job for the exporter. */
#pragma once

#include "viewer/render/renderer.h"
#include "viewer/scene/export.h"

struct app;

typedef enum save_kind {
    SAVE_VIEW,
    SAVE_SQUARE,
    SAVE_EXPORT,  /* as the settings and `export_width` say */
    SAVE_LEVELLED /* a copy, in the file's own layout if that can be written */
} save_kind;

typedef struct saving {
    exporter exporter;
    int export_width; /* 0 for the window's, or for that which keeps the sphere's detail */

    /* A view is drawn a tile at a time, and the window answers between them. */
    bool is_capturing;
    capture capture;
    export_job waiting;
} saving;

/* What an export would be now. */
typedef struct export_plan {
    bool is_view;
    qx_geometry shape; /* its layout matters only for a sphere */
    const char *extension;
} export_plan;

bool saving_can_write(qx_layout layout);
export_plan saving_plan(const struct app *a);

/* The extensions that it may have, in turn, and then null. */
const char *saving_format(const struct app *a, int index);

/* The first width that the export's layout can have, from `width` on in steps of `step`. */
int saving_fit_width(const struct app *a, int width, int step);

/* The name of the file, as a dialog offers it. */
void saving_name(const struct app *a, save_kind kind, char *name, size_t size);

/* With a null path, the file goes beside its source. The rest is as for export_job_send_to. */
void saving_start(struct app *a, save_kind kind, const char *path, bool may_replace);

/* Returns false if there was none to draw. */
bool saving_draw_tile(struct app *a);
void saving_finish_drawing(struct app *a);
