/* The interactive viewer, apart from its window: ui/window.c brings the events, and shows the
 * frames. Times are in seconds. */
#pragma once

#include "gpu/target.h"
#include "viewer/browsing.h"
#include "viewer/saving.h"
#include "viewer/scene/stage.h"
#include "viewer/settings.h"
#include "viewer/ui/controls.h"
#include "viewer/ui/dialog.h"
#include "viewer/ui/interface.h"

typedef struct app {
    const viewer_options *options;
    settings settings, loaded_settings;
    inbox inbox;
    browsing files;
    stage stage;
    scene_facts facts; /* the latest of the current file; zeroed if it has had none */
    saving saving;
    controls controls;
    renderer renderer;
    interface ui;
    dialog dialog;
    float scale; /* the screen's density, where 1 is usual */

    /* What the window is to become. */
    bool fullscreen, quitting;

    double now;
    bool dirty;        /* the window needs a new frame */
    double refine_at;  /* when to draw the view finely, if nothing moves by then; 0 = it is fine */
    gpu_target rested; /* the fine view, so that controls can change over it at little cost */
    bool has_rested;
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

/* The view has changed: draw it quickly now, and finely once it rests. */
void app_note_motion(app *a);

/* Call this after changing the levelling. */
void app_note_level(app *a);

/* Shows a notice in the window alone. */
void app_say(app *a, const char *text);

/* Null unless the current file's picture is up. */
const surface *app_picture(const app *a);

/* Takes in what other threads have finished, and what time has brought. */
void app_update(app *a);

/* Whether there is work to go on with at once, even in a hidden window. */
bool app_is_busy(const app *a);

/* How long to wait for events before the next update; infinite if only an event can matter. */
double app_patience(const app *a);

bool app_draw(app *a, app_error *error);
void app_title(const app *a, char *title, size_t size);

/* Call the first while the context is still current. The second waits for files to be saved. */
void app_detach(app *a);
void app_stop(app *a);
