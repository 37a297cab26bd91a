/* Plays a video into a texture, with its sound, through libmpv. The library is opened only when a
 * video is, and a build without its headers has player_absent.c instead. */
#pragma once

#include "pixels/ycbcr.h"
#include "viewer/render/surface.h"

typedef struct player player;

typedef void (*gl_function)(void);

/* What the player needs to know of a file. It does not trust libmpv's own view of the tags, so that
 * a video is the same here as in every other command. */
typedef struct footage {
    placement place;
    int orientation; /* as in EXIF */
    int matrix;      /* a guess, if the file states none; otherwise CODE_UNSTATED */
} footage;

static inline footage footage_of(const panorama *pano) {
    const media_header *header = &pano->file.files->header;
    return (footage){pano->place, header->orientation,
                     header->colour.matrix ? CODE_UNSTATED : ycbcr_usual_matrix(header->height)};
}

typedef struct player_status {
    double position, duration; /* seconds */
    bool paused, muted;
} player_status;

typedef struct player_options {
    player_status start; /* its duration does not matter */
    double quietness;    /* from 0, the full volume, to 1 */
    notice_sink notices;
    int texture_limit;
    gl_function (*find_gl_function)(const char *name);
    /* Called from any thread when player_update has something to do. */
    void (*wake)(void *context);
    void *wake_context;
} player_options;

typedef enum player_command {
    PLAYER_TOGGLE_PAUSE,
    PLAYER_TOGGLE_MUTE,
    PLAYER_SEEK_BACK,
    PLAYER_SEEK_AHEAD,
    PLAYER_FRAME_BACK, /* these two pause */
    PLAYER_FRAME_AHEAD
} player_command;

/* Slow the first time, and safe on any thread. It must succeed before player_open. */
bool player_load_library(app_error *error);

/* The rest need the OpenGL context. Their errors do not name the file. Returns null on failure. */
player *player_open(const char *path, const footage *source, const player_options *options,
                    app_error *error);

/* Takes in any new frame or status, and sets `changed` if there was one. It may bind another
 * framebuffer. */
bool player_update(player *v, bool *changed, app_error *error);

/* Null until the first frame. */
const surface *player_surface(const player *v);
player_status player_get_status(const player *v);
void player_send(player *v, player_command command);
void player_seek(player *v, double seconds);
void player_set_quietness(player *v, double quietness);

/* Null is ignored. */
void player_close(player *v);
