/* Converting one file to another: a still picture, or a video. */
#pragma once

#include "image/save.h"
#include "image/tonemap.h"

typedef enum convert_backend {
    BACKEND_CPU,
    BACKEND_GPU
} convert_backend;

typedef enum orientation {
    ORIENT_UPRIGHT,
    ORIENT_AUTO
} orientation;

/* Zero is each member's default. */
typedef struct convert_request {
    open_options open;

    bool has_layout;
    qx_layout layout;
    int width, height; /* a height of 0 follows from the width */
    double yaw, pitch, roll, fov;
    bool has_pitch;
    int border;
    orientation orient;

    qx_filter filter;
    bool linear_light;
    convert_backend backend;
    int threads;

    const char *format; /* an extension; null for the output's own */
    sample_depth depth;
    int quality;
    tonemap tones;
    bool has_background;
    float background[3]; /* sRGB, 0 to 1 */
    bool strip;

    notice_sink notices;
    /* If not null, called from any thread with the share that is done, or a negative one if that is
     * not known, and the frames that are done. */
    void (*progress)(void *context, double share, long frames);
    void *progress_context;
} convert_request;

/* The output appears whole or not at all. Error messages name the file. */
bool convert_file(const convert_request *request, const char *input, const char *output,
                  app_error *error);

/* Whether the output, by `format` or else by its name, is a video. */
bool is_video_output(const char *format, const char *path);

/* Fails if the request cannot be met whatever the input is, so that a batch can stop at once. */
bool check_request(const convert_request *request, app_error *error);
