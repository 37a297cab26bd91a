/* The interactive viewer, apart from its window: window.c brings the events, and shows the frames.
 * Times are in seconds. */
#pragma once

#include "viewer/render/renderer.h"
#include "viewer/scene/export.h"
#include "viewer/scene/playlist.h"
#include "viewer/scene/stage.h"
#include "viewer/ui/overlay.h"

typedef struct app {
    const viewer_options *options;
    inbox inbox;
    playlist playlist;
    stage stage;
    exporter exporter;
    controls controls;
    renderer renderer;
    overlay overlay;
    float scale; /* the screen's density, where 1 is usual */

    double now;
    bool dirty;       /* the window needs a new frame */
    double refine_at; /* when to draw the view finely, if nothing moves by then; 0 = it is fine */
    char notice[NOTICE_SIZE];
    double notice_until;
    bool greeted;
} app;

/* Begins to load the first file. It needs no OpenGL. The struct must stay in place. */
bool app_start(app *a, const viewer_options *options, app_error *error);

/* The context is now current, and `wake` ends a wait for events from any thread. */
void app_attach(app *a, void (*wake)(void), gl_function (*find_gl_function)(const char *name));

/* Moves the camera on to `now`. Call it before each input. */
void app_set_time(app *a, double now);

/* The view is in motion: draw it quickly now, and finely once it rests. */
void app_note_motion(app *a);

/* Carries out any request but those that concern the window itself. */
void app_request(app *a, request wish);
void app_open(app *a, const char *const *paths, int count);

/* Takes in what other threads have finished, and what time has brought. */
void app_update(app *a);

/* How long to wait for events before the next update; infinite if only an event can matter. */
double app_patience(const app *a);

bool app_draw(app *a, app_error *error);
void app_title(const app *a, char *title, size_t size);

/* Call the first while the context is still current. The second waits for files to be saved. */
void app_detach(app *a);
void app_stop(app *a);
