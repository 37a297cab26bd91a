/* The viewer, as the command line sees it. */
#pragma once

#include "pipeline/panorama.h"
#include "pixels/tonemap.h"
#include "viewer/render/camera.h"

/* As --mode and the settings spell them; ends with null. */
static const char *const mode_names[MODE_COUNT + 1] = {
    [MODE_RECTILINEAR] = "rectilinear", [MODE_PLANET] = "planet",
    [MODE_SQUARE] = "square",           [MODE_TILED] = "tiled",
    [MODE_EQUIRECT] = "equirect",       [MODE_GLOBE] = "globe",
    [MODE_SPHERES] = "spheres"};

/* Zero is each member's default. */
typedef struct viewer_options {
    char *const *paths; /* files or folders */
    int path_count;
    open_options open; /* its notices also take the errors that the window shows */
    int threads;
    int max_texture_size;
    int quality; /* of the lossy files that it saves */

    /* The first view. What is given here comes before what the file asks for. */
    int width, height;
    view_mode mode;
    bool has_mode;
    double yaw, pitch, roll, fov;
    bool has_yaw, has_pitch, has_roll;
    tonemap tones;
    bool has_exposure;
    bool graticule;
    float background[3];
} viewer_options;

/* How a file is opened to be shown. `choice` is the user's for this file, or null. */
static inline open_options options_to_view(const viewer_options *options,
                                           const placement_flags *choice, notice_sink notices) {
    open_options open = options->open;
    open.flags = choice ? *choice : open.flags;
    open.flags.any_picture = open.may_wait = open.file.to_play = true;
    open.threads = options->threads;
    open.file.threads = 1;
    open.file.notices = notices;
    return open;
}

/* Opens the window, and returns once it is closed. A bad file is shown there, and is no failure. */
bool viewer_run(const viewer_options *options, app_error *error);

/* Saves the first view of the first file, without a window. */
bool viewer_screenshot(const viewer_options *options, const char *path, const media_format *format,
                       app_error *error);
