/* Stands in for video.c in a build without libmpv's headers. No video is ever open. */
#include "viewer/video.h"

bool video_load_library(app_error *error) {
    return fail(error, ERROR_UNSUPPORTED,
                "this build plays no video; build it again with libmpv-dev installed");
}

video *video_open(const char *path, const video_options *options, app_error *error) {
    (void)path, (void)options;
    video_load_library(error);
    return NULL;
}

bool video_update(video *v, bool *changed, app_error *error) {
    (void)v, (void)changed;
    return video_load_library(error);
}

const surface *video_surface(const video *v) {
    (void)v;
    return NULL;
}

video_status video_get_status(const video *v) {
    (void)v;
    return (video_status){0};
}

void video_send(video *v, video_command command) {
    (void)v, (void)command;
}

void video_close(video *v) {
    (void)v;
}
