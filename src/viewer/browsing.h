/* Going from file to file: the list, which follows its folders, and the neighbours that are made
 * ready. */
#pragma once

#include <stdatomic.h>

#include "viewer/scene/playlist.h"
#include "viewer/scene/thumbnails.h"

struct app;

typedef struct browsing {
    playlist list;
    thumbnails thumbnails;
    folder_watch *watch;
    atomic_bool has_changed; /* a folder has */
    double relist_at;        /* 0 for never */
    bool has_preloaded;      /* the current file's neighbours are in hand */
    bool has_shown_float;
    struct chosen_reading *choices; /* of how to read files, for as long as the window is open */
} browsing;

void browsing_open(struct app *a, const char *const *paths, int count);
void browsing_go_to(struct app *a, int index);

/* Reads the current file again with these flags, or if null, with those of the command line. */
void browsing_choose(struct app *a, const placement_flags *choice);

void browsing_update(struct app *a);
void browsing_stop(browsing *files);
