/* Small pictures of files' first views, made on a thread of their own as they are asked for. */
#pragma once

#include <glad/gl.h>

#include "platform/file_stamp.h"
#include "viewer/ui/inbox.h"
#include "viewer/viewer.h"

enum {
    THUMBNAIL_WIDTH = 192,
    THUMBNAIL_HEIGHT = 108,
    THUMBNAILS_KEPT = 128,
    THUMBNAILS_AT_ONCE = 40 /* the most that may be shown together */
};

typedef struct thumbnail {
    char *path; /* null in an empty place */
    file_stamp stamp;
    enum thumbnail_state {
        THUMBNAIL_WANTED,
        THUMBNAIL_UNDER_WAY,
        THUMBNAIL_DONE
    } state;
    frame pic; /* until it is uploaded */
    GLuint texture;
    long last_asked;
} thumbnail;

typedef struct thumbnails {
    const viewer_options *options;
    inbox *inbox;
    qx_thread thread;
    qx_monitor monitor;
    thumbnail kept[THUMBNAILS_KEPT];
    long askings;
    bool started, stopping, has_news;
} thumbnails;

/* The struct must stay in place until it is stopped. */
void thumbnails_init(thumbnails *t, const viewer_options *options, inbox *box);

/* The file's texture; or 0 while it is being made, or if it cannot be. It needs the context. */
GLuint thumbnails_get(thumbnails *t, const char *path);

/* Whether one has been made since the last call. The inbox wakes the window for it. */
bool thumbnails_have_news(thumbnails *t);

/* Has those made again whose files have changed. */
void thumbnails_check(thumbnails *t);

/* Call it while the context is still current. */
void thumbnails_stop(thumbnails *t);
