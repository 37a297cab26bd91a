/* Reads and decodes files on a thread of its own, a quick preview first. Only the latest request
 * gives results. */
#pragma once

#include "viewer/scene/preloader.h"
#include "viewer/ui/inbox.h"
#include "viewer/video/player.h"
#include "viewer/viewer.h"

typedef enum load_kind {
    LOAD_NOTHING,
    LOAD_PREVIEW,
    LOAD_FULL,
    LOAD_VIDEO, /* the file is one, and the player's library is ready */
    LOAD_FAILED
} load_kind;

typedef struct load_result {
    load_kind kind;
    scene scene;     /* the taker's to free */
    footage footage; /* of a video */
    app_error error;
} load_result;

typedef struct loader {
    const viewer_options *options;
    inbox *inbox;
    qx_thread thread;
    qx_monitor monitor;
    preloader neighbours;
    struct load_request {
        char *path; /* null once the thread has begun */
        bool has_choice, wants_preview;
        placement_flags choice;
    } request;
    bool held, stopping;
    load_result result;
} loader;

/* The struct must stay in place until it is stopped. */
bool loader_start(loader *l, const viewer_options *options, inbox *box, app_error *error);

/* `choice` is as for options_to_view. */
bool loader_request(loader *l, const char *path, const placement_flags *choice, bool preview,
                    app_error *error);

/* Returns false if there is no result yet. The inbox wakes the window when there is. */
bool loader_take(loader *l, load_result *result);

/* After a preview the thread waits for this, so that the full decode does not take the processors
 * from the drawing of the first picture. */
void loader_proceed(loader *l);

/* Waits for a decode that is under way. */
void loader_stop(loader *l);
