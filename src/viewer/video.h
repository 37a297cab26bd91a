/* Plays a video into a texture, with its sound, through libmpv. The library is opened only when a
 * video is, and a build without its headers has video_absent.c instead. */
#pragma once

#include "viewer/surface.h"

typedef struct video video;

typedef void (*gl_function)(void);

typedef struct video_options {
    const open_options *open; /* the layout and span, if they are given, and where notices go */
    int texture_limit;
    bool first_frame_only; /* stay paused and silent */
    gl_function (*find_gl_function)(const char *name);
    /* Called from any thread when video_update has something to do. */
    void (*wake)(void *context);
    void *wake_context;
} video_options;

typedef struct video_status {
    double position, duration; /* seconds */
    bool paused, muted;
} video_status;

typedef enum video_command {
    VIDEO_TOGGLE_PAUSE,
    VIDEO_TOGGLE_MUTE,
    VIDEO_SEEK_BACK,
    VIDEO_SEEK_AHEAD
} video_command;

/* Whether the file's first bytes are those of a video container. */
bool file_is_video(const char *path);

/* Slow the first time, and safe on any thread. It must succeed before video_open. */
bool video_load_library(app_error *error);

/* The rest need the OpenGL context. Their errors do not name the file. Returns null on failure. */
video *video_open(const char *path, const video_options *options, app_error *error);

/* Takes in any new frame or status, and sets `changed` if there was one. It may bind another
 * framebuffer. */
bool video_update(video *v, bool *changed, app_error *error);

/* Null until the first frame. */
const surface *video_surface(const video *v);
video_status video_get_status(const video *v);
void video_send(video *v, video_command command);

/* Null is ignored. */
void video_close(video *v);
