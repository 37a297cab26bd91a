/* Stands in for player.c in a build without libmpv's headers. No video is ever open. */
#include "viewer/video/player.h"

bool player_load_library(app_error *error) {
    return fail(error, ERROR_UNSUPPORTED,
                "this build plays no video; build it again with libmpv-dev installed");
}

player *player_open(const char *path, const footage *source, const player_options *options,
                    app_error *error) {
    (void)path, (void)source, (void)options;
    player_load_library(error);
    return NULL;
}

bool player_update(player *v, bool *changed, app_error *error) {
    (void)v, (void)changed;
    return player_load_library(error);
}

const surface *player_surface(const player *v) {
    (void)v;
    return NULL;
}

player_status player_get_status(const player *v) {
    (void)v;
    return (player_status){0};
}

void player_send(player *v, player_command command) {
    (void)v, (void)command;
}

void player_seek(player *v, double seconds) {
    (void)v, (void)seconds;
}

void player_set_quietness(player *v, double quietness) {
    (void)v, (void)quietness;
}

void player_close(player *v) {
    (void)v;
}
