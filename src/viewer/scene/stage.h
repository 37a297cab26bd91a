/* What the window shows: it takes a file from the loader to the GPU, and follows changes to it. */
#pragma once

#include <stdatomic.h>

#include "platform/file_watch.h"
#include "viewer/render/atlas.h"
#include "viewer/scene/loader.h"
#include "viewer/video/player.h"

typedef struct stage {
    inbox *inbox;
    loader loader;
    player_options player_options; /* the texture limit is the stills' too */

    char *path; /* null for none */
    bool is_pipe, has_choice;
    placement_flags choice; /* the user's, of how to read it */
    file_watch *watch;
    atomic_bool file_changed;

    atlas shown, incoming;
    player *player;
    bool loading;    /* the full picture is still to come */
    bool outdated;   /* what is shown, if anything, is of an earlier file */
    bool previewing; /* the loader waits for the preview to be drawn */
    bool answered;   /* the latest request has given a picture or an error */
    bool choice_waits;
    app_error error; /* of kind ERROR_NONE unless the file failed */
} stage;

typedef enum stage_news {
    STAGE_SAME,
    STAGE_CHANGED,
    STAGE_NEW_SCENE /* the first picture of a file is ready */
} stage_news;

/* These two need no OpenGL, so that loading can begin before there is a window. The struct must
 * stay in place. `choice` is as for options_to_view. */
bool stage_start(stage *s, const viewer_options *options, inbox *box, app_error *error);
void stage_show(stage *s, const char *path, const placement_flags *choice);

bool stage_can_read_again(const stage *s);

/* Reads the file again, and keeps the view. */
void stage_reload(stage *s);

/* The same with another choice. One that follows hard on another waits for its picture, so that the
 * picture keeps changing while a slider moves. */
void stage_choose(stage *s, const placement_flags *choice);

/* The flags with which the file is read. */
const placement_flags *stage_flags(const stage *s);

/* Shows an error in place of the picture. */
void stage_fail(stage *s, const app_error *error);

/* Does a small piece of any work that waits. Call it again at once while the stage is busy. */
stage_news stage_update(stage *s);
bool stage_is_busy(const stage *s);

/* Null if there is nothing to draw. */
const surface *stage_surface(const stage *s);

/* Frees what is on the GPU, while the context is still current. */
void stage_clear(stage *s);
void stage_stop(stage *s);
