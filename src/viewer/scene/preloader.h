/* Decodes the files on either side of the one that is shown, before they are asked for. */
#pragma once

#include "platform/file_stamp.h"
#include "platform/threads.h"
#include "support/text.h"
#include "viewer/scene/scene.h"
#include "viewer/viewer.h"

enum {
    NEIGHBOURS = 2
};

typedef struct preloaded {
    char *path; /* null in an empty place */
    bool tried;
    scene scene; /* zeroed unless that went well */
    file_stamp stamp;
    text_buffer notices; /* a line each, kept until it is shown */
} preloaded;

typedef struct preloader {
    const viewer_options *options;
    qx_thread thread;
    qx_monitor monitor;
    preloaded files[NEIGHBOURS];
    const char *decoding; /* a path, or null */
    bool started, stopping;
} preloader;

/* The struct must stay in place until it is stopped. */
void preloader_init(preloader *p, const viewer_options *options);

/* Forgets all other files. The first comes first, and either may be null. */
void preloader_want(preloader *p, const char *const paths[NEIGHBOURS]);

/* Hands over the file's scene and sends its notices, after waiting for it if it is under way.
 * Returns false if there is none, or the file has changed since. For any thread. */
bool preloader_take(preloader *p, const char *path, scene *out, notice_sink notices);

void preloader_stop(preloader *p);
